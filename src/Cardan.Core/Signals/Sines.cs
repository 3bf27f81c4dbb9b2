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
        var x = (angle - Math.Tau * Vector.Round(angle * (1 / Math.Tau))) * 0.25;
        var square = x * x;
        var sin = Step(Step(Step(new(-1.0 / 1307674368000), square, 1.0 / 6227020800), square, -1.0 / 39916800), square, 1.0 / 362880);
        var cos = Step(Step(Step(new(-1.0 / 87178291200), square, 1.0 / 479001600), square, -1.0 / 3628800), square, 1.0 / 40320);
        sin = Step(Step(Step(Step(sin, square, -1.0 / 5040), square, 1.0 / 120), square, -1.0 / 6), square, 1);
        cos = Step(Step(Step(Step(cos, square, -1.0 / 720), square, 1.0 / 24), square, -1.0 / 2), square, 1);
        (sin, cos) = (2 * x * sin * cos, cos * cos - square * sin * sin);
        return (2 * sin * cos, cos * cos - sin * sin);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Step(Vector<double> sum, Vector<double> square, double term) =>
        Vector.MultiplyAddEstimate(sum, square, new Vector<double>(term));
}
