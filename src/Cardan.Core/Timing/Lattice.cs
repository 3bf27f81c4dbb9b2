namespace Cardan.Core.Timing;

/// <summary>Finds the step that a channel's values come in: the greatest common divisor of their differences, up to rounding.</summary>
internal static class Lattice
{
    // Printing rounds each value by less than this share of a count, or else the printed digits are the step.
    private const double Rounding = 0.25;

    /// <summary>At least one count. Null where the differences do not show it, as when they are all alike.</summary>
    /// <param name="steps">The sizes of successive differences. They are reordered.</param>
    public static double? Find(Span<double> steps, double count)
    {
        steps.Sort();
        var gap = double.MaxValue;
        for (var i = 1; i < steps.Length; i++)
        {
            gap = steps[i] - steps[i - 1] is var apart && apart > Rounding * count ? Math.Min(gap, apart) : gap;
        }

        if (gap == double.MaxValue)
        {
            return null;
        }

        if (gap < 1.1 * count)
        {
            return count;
        }

        // The usual difference holds many steps, so it gives the step more exactly than a gap does.
        var usual = steps[steps.Length / 2];
        var step = usual < gap / 2 ? gap : usual / Math.Round(usual / gap);
        var tolerance = double.IsInteger(gap) && double.IsInteger(usual) && count == 1 ? 0 : Rounding * count;
        var strays = 0;
        foreach (var each in steps)
        {
            strays += Math.Abs(Math.IEEERemainder(each, step)) > tolerance ? 1 : 0;
        }

        // A wrap, or an outlier and its return, may be off the lattice.
        return Math.Abs(step - gap) <= tolerance && strays <= 2 ? step : gap < 1.5 * count ? count : null;
    }
}
