using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cardan.Core.Signals;

/// <summary>Sine and cosine of several angles at once.</summary>
internal static class Sines
{
    // Taylor's series of a quarter of the angle, doubled twice: within 10⁻¹⁴. Vector.SinCos is not inlined, and starts unoptimised.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Vector<double> Sin, Vector<double> Cos) Of(Vector<double> angle)
    {
        var one = Vector<double>.One;
        var x = (angle - Math.Tau * Vector.Floor(angle * (1 / Math.Tau) + one * 0.5)) * 0.25;
        var (square, sin, cos) = (x * x, one, one);
        for (var n = 14; n > 0; n -= 2)
        {
            (sin, cos) = (one - sin * square * (1.0 / (n * (n + 1))), one - cos * square * (1.0 / (n * (n - 1))));
        }

        (sin, cos) = (2 * x * sin * cos, cos * cos - square * sin * sin);
        return (2 * sin * cos, cos * cos - sin * sin);
    }
}
