using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Cardan.Core.Sampling;

namespace Cardan.Core.Comparison.Derivatives;

/// <summary>
/// Errors of time look like motion of both shafts. Each measure here is the height, in rad, of the sawtooth that they make.
/// </summary>
/// <param name="Rounding">From the stamps' resolution.</param>
/// <param name="Roughness">From steps in the input that no shaft can make: repeated readings, or stamps that are not the
/// sampling instants.</param>
internal readonly record struct TimingNoise(double Rounding, double Roughness)
{
    private const double FinestStamp = 3e-7;

    // Fewer are a shock, which may be real.
    private const int MinSteps = 24;

    /// <summary>The stamps' resolution in s, where uneven steps show it. Steps of a whole period are lost rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Resolution(ReadOnlySpan<double> time, double period)
    {
        var finest = period;
        for (var i = 2; i < time.Length; i++)
        {
            var change = Math.Abs(time[i] - 2 * time[i - 1] + time[i - 2]);
            finest = change > FinestStamp && change < finest ? change : finest;
        }

        return finest < 0.6 * period ? finest : 0;
    }

    /// <summary>From fourth differences, which a motor's ripple barely reaches and quantisation keeps within eight counts.</summary>
    /// <param name="step">The angle from one sample to the next.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double RoughnessOf(Rows rows, double count, double step)
    {
        var time = rows[BenchColumn.Time];
        var input = rows[BenchColumn.Input];

        // With few samples in a turn, a real ripple of 1 % of the speed gets through.
        var limit = 12 * count + 0.1 * Math.Pow(step, 4);
        var (squares, steps) = (0.0, 0);
        for (var i = FirstOver(input, limit); i < input.Length; i++)
        {
            if (Math.Abs(Fourth(input, i)) > limit)
            {
                // Uneven stamps account for uneven steps.
                var speed = (input[i] - input[i - 4]) / (time[i] - time[i - 4]);
                var fourth = Fourth(input, i) - speed * Fourth(time, i);
                var rough = Math.Abs(fourth) > limit + 0.1 * Math.Abs(speed * Fourth(time, i));
                squares += rough ? fourth * fourth : 0;
                steps += rough ? 1 : 0;
            }
        }

        // A step of 1 makes the differences 1, 3, 3 and 1.
        return steps < MinSteps ? 0 : Math.Sqrt(squares / steps / 5);
    }

    /// <summary>A row before which no fourth difference is over a limit. A sound input has none, so this takes four rows at once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int FirstOver(ReadOnlySpan<double> values, double limit)
    {
        var i = 4;
        for (; i + 4 <= values.Length; i += 4)
        {
            var near = values.Slice(i - 4, 8);
            var fourth = Vector256.Create(near) + Vector256.Create(near[4..]) + 6 * Vector256.Create(near[2..])
                - 4 * (Vector256.Create(near[1..]) + Vector256.Create(near[3..]));
            if (Vector256.GreaterThanAny(Vector256.Abs(fourth), Vector256.Create(limit)))
            {
                break;
            }
        }

        return i;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Fourth(ReadOnlySpan<double> values, int i) =>
        values[i] - 4 * (values[i - 1] + values[i - 3]) + 6 * values[i - 2] + values[i - 4];
}
