using System.Numerics;
using Cardan.Core.Comparison.Revolutions;

namespace Cardan.Core.Comparison.Tallies;

/// <summary>
/// Counts turns that are copies of an earlier one. Where a few turns span a whole number of samples, as 7 do at 700 rpm and 2 kHz,
/// the same quantisation errors come round again and again, and averaging them gains nothing.
/// </summary>
internal sealed class RepeatTally
{
    private const int Remembered = 64;

    // In quantisation errors of one turn. Unrelated turns lie 2 apart in each order.
    private const double Likeness = 0.5;

    private readonly (Complex[] Orders, long Copies)[] _seen = new (Complex[], long)[Remembered];
    private long _distinct;

    /// <summary>The ordered pairs of turns that are alike, which is what they add to the variance of a sum.</summary>
    public double Pairs { get; private set; }

    public void Add(MeasuredRevolution revolution, double quantisation)
    {
        var limit = Math.Pow(Likeness * quantisation, 2) * revolution.Measured.Length;
        foreach (ref var seen in _seen.AsSpan(0, (int)Math.Min(_distinct, Remembered)))
        {
            if (AreAlike(seen.Orders, revolution.Measured, limit))
            {
                Pairs += 2.0 * seen.Copies++;
                return;
            }
        }

        _seen[_distinct++ % Remembered] = (revolution.Measured, 1);
    }

    private static bool AreAlike(Complex[] one, Complex[] other, double limit)
    {
        for (var i = 0; i < Math.Min(one.Length, other.Length) && limit > 0; i++)
        {
            var apart = one[i] - other[i];
            limit -= apart.Real * apart.Real + apart.Imaginary * apart.Imaginary;
        }

        return limit > 0;
    }
}
