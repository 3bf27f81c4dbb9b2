namespace Cardan.Rig.Service.Studies;

internal static class Spacing
{
    /// <summary>At most so many indices below <paramref name="count"/>, evenly spread, with the first and the last.</summary>
    public static int[] Indices(int count, int most) =>
        [.. Enumerable.Range(0, Math.Min(count, most)).Select(i => count <= most ? i : (int)Math.Round(i * (count - 1.0) / (most - 1)))];
}
