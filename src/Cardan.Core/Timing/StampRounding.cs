using Cardan.Core.Signals;

namespace Cardan.Core.Timing;

/// <summary>Recognises even sampling whose stamps were rounded, as <c>millis()</c> at 300 Hz steps by 3, 3 and 4.</summary>
internal static class StampRounding
{
    // Finer rounding does less harm than taking the rows as even would risk.
    private const double LeastShare = 0.02;

    /// <summary>Whether the steps take just two values, as rounding makes them.</summary>
    public static bool IsPossible(ReadOnlySpan<double> ticks)
    {
        var (least, most) = (double.MaxValue, 0.0);
        for (var i = 1; i < ticks.Length; i++)
        {
            (least, most) = (Math.Min(least, ticks[i] - ticks[i - 1]), Math.Max(most, ticks[i] - ticks[i - 1]));
        }

        for (var i = 1; i < ticks.Length; i++)
        {
            if (ticks[i] - ticks[i - 1] is var step && step != least && step != most)
            {
                return false;
            }
        }

        return least > 0 && most <= 2 * least && most - least >= LeastShare * most;
    }

    /// <summary>Whether a turning shaft's raw values follow the rows' numbers far better than their stamps.</summary>
    /// <param name="ticks">Stamps for which <see cref="IsPossible"/> holds.</param>
    public static bool Shows(ReadOnlySpan<double> ticks, ReadOnlySpan<double> values)
    {
        if (ticks.Length < 4)
        {
            return false;
        }

        Span<double> sorted = stackalloc double[ticks.Length - 1];
        for (var i = 1; i < ticks.Length; i++)
        {
            sorted[i - 1] = values[i] - values[i - 1];
        }

        var usual = Robust.Median(sorted);
        var speed = usual * (ticks.Length - 1) / (ticks[^1] - ticks[0]);
        var (byRow, byStamp) = (0.0, 0.0);
        for (var i = 2; i < ticks.Length; i++)
        {
            // A counter's wrap says nothing either way.
            var (before, after) = (values[i - 1] - values[i - 2], values[i] - values[i - 1]);
            if (Math.Max(Math.Abs(before), Math.Abs(after)) < 3 * Math.Abs(usual))
            {
                byRow += Math.Pow(after - before, 2);
                byStamp += Math.Pow(after - before - speed * (ticks[i] - 2 * ticks[i - 1] + ticks[i - 2]), 2);
            }
        }

        return byStamp > 9 * byRow;
    }
}
