using MathNet.Numerics;

namespace Cardan.Core.Signals;

/// <summary>A zero-phase low-pass filter on a frame's bins: flat, then falling as the normal distribution's tail.</summary>
internal sealed class LowPass
{
    /// <summary>The narrowest fall, as its standard deviation in bins, whose response dies out within a quarter of the frame.</summary>
    public const double Edge = 8 / Math.PI;

    private const double EdgesToNothing = 5;

    private double[] _gains = [];

    /// <summary>The lowest cut-off that leaves the trend alone.</summary>
    public static double Lowest => 4 * Edge;

    public static double Highest(int size, double edge) => size / 2.0 - 4 * edge;

    /// <summary>The gain of each bin, up to the last that passes anything.</summary>
    public ReadOnlySpan<double> Gains(int size, double cutOff, double edge)
    {
        var count = (int)Math.Min(size / 2, cutOff + EdgesToNothing * edge + 1);
        if (_gains.Length < count)
        {
            _gains = new double[2 * count];
        }

        for (var k = 0; k < count; k++)
        {
            _gains[k] = k < cutOff - EdgesToNothing * edge ? 1 : SpecialFunctions.Erfc((k - cutOff) / (edge * Constants.Sqrt2)) / 2;
        }

        return _gains.AsSpan(0, count);
    }
}
