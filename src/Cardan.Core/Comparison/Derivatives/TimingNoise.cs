using System.Runtime.CompilerServices;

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
    private const int FewestSteps = 24;

    /// <summary>The stamps' resolution in s, where uneven steps show it. Steps of a whole period are lost rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Resolution(ReadOnlySpan<double> time, double period)
    {
        var least = period;
        for (var i = 2; i < time.Length; i++)
        {
            var change = Math.Abs(time[i] - 2 * time[i - 1] + time[i - 2]);
            least = change > FinestStamp && change < least ? change : least;
        }

        return least < 0.6 * period ? least : 0;
    }

    /// <summary>From fourth differences, which a motor's ripple barely reaches and quantisation keeps within eight counts.</summary>
    /// <param name="step">The angle from one sample to the next.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double RoughnessOf(ReadOnlySpan<double> input, double count, double step)
    {
        // With few samples in a turn, a real ripple of 1 % of the speed gets through.
        var limit = 12 * count + 0.1 * Math.Pow(step, 4);
        var (squares, steps) = (0.0, 0);
        for (var i = 4; i < input.Length; i++)
        {
            var fourth = input[i] - 4 * (input[i - 1] + input[i - 3]) + 6 * input[i - 2] + input[i - 4];
            if (Math.Abs(fourth) > limit)
            {
                (squares, steps) = (squares + fourth * fourth, steps + 1);
            }
        }

        // A step of 1 makes the differences 1, 3, 3 and 1.
        return steps < FewestSteps ? 0 : Math.Sqrt(squares / steps / 5);
    }
}
