namespace Cardan.Rig.Drivers.Tests.Text;

/// <summary>A sink that keeps the rows of one source. Another thread may read <see cref="Count"/> while it fills.</summary>
internal sealed class RowList : ISampleSink
{
    public List<(long Tick, long Arrival, double[] Values)> Rows { get; } = [];

    public int Count => Rows.Count;

    /// <summary>Each row as <c>tick value value</c>.</summary>
    public IEnumerable<string> Texts => Rows.Select(row => Text(row.Tick, row.Values));

    public static string Text(long tick, params IEnumerable<double> values) =>
        string.Join(' ', values.Select(value => FormattableString.Invariant($"{value}")).Prepend(FormattableString.Invariant($"{tick}")));

    public void Add(int source, long tick, long arrival, ReadOnlySpan<double> values) => Rows.Add((tick, arrival, values.ToArray()));

    public void Flush()
    {
    }

    public void Lost(string reason) => Assert.Fail(reason);

    public void Restored() => Assert.Fail("Nothing was lost.");
}
