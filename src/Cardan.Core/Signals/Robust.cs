using System.Runtime.CompilerServices;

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

    /// <summary>
    /// The value of a rank, by Hoare's selection, which leaves the smaller ones before it. A sort costs several times more.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Select(Span<double> values, int rank)
    {
        for (int first = 0, last = values.Length - 1; first < last;)
        {
            var (pivot, low, high) = (values[rank], first, last);
            while (low <= high)
            {
                if (values[low] < pivot)
                {
                    low++;
                }
                else if (values[high] > pivot)
                {
                    high--;
                }
                else
                {
                    (values[low], values[high]) = (values[high], values[low]);
                    (low, high) = (low + 1, high - 1);
                }
            }

            first = high < rank ? low : first;
            last = rank < low ? high : last;
        }

        return values[rank];
    }
}
