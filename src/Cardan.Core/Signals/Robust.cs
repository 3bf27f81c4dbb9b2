namespace Cardan.Core.Signals;

/// <summary>Statistics of a few values that outliers do not move. They may reorder or overwrite the values.</summary>
internal static class Robust
{
    public static double Median(Span<double> values)
    {
        values.Sort();
        return values.IsEmpty ? 0 : (values[values.Length / 2] + values[(values.Length - 1) / 2]) / 2;
    }

    public static double Mean(ReadOnlySpan<double> values)
    {
        var sum = 0.0;
        foreach (var value in values)
        {
            sum += value;
        }

        return values.IsEmpty ? 0 : sum / values.Length;
    }

    /// <summary>The median distance from a centre.</summary>
    public static double Deviation(Span<double> values, double centre)
    {
        foreach (ref var value in values)
        {
            value = Math.Abs(value - centre);
        }

        return Median(values);
    }
}
