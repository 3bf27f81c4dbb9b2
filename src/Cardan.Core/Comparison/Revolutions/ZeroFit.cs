using System.Numerics;
using Cardan.Core.Kinematics;

namespace Cardan.Core.Comparison.Revolutions;

/// <summary>Finds the input's reading at φ = 0: the shift that lays the model's orders 1 and 2 on the measured ones.</summary>
internal sealed class ZeroFit
{
    // Twist of this share of order 2 halves a revolution's say, since taking it out holds only at a steady speed.
    private const double TwistThatHalves = 0.1;

    private readonly (Complex Match, double Theory)[] _orders = new (Complex, double)[2];

    public void Add(MeasuredRevolution revolution)
    {
        var twist = (revolution.Measured[1] - revolution.Rigid(1)).Magnitude / Math.Max(Driveline.NoOrder, revolution.Theory[1].Magnitude);
        var weight = 1 / (1 + Math.Pow(twist / TwistThatHalves, 4));
        Add(0, revolution.Theory[0], weight * revolution.Rigid(0));
        Add(1, revolution.Theory[1], weight * revolution.Rigid(1));
    }

    public void Add(int index, Complex theory, Complex measured) =>
        _orders[index] = (_orders[index].Match + theory * Complex.Conjugate(measured), Math.Max(_orders[index].Theory, theory.Magnitude));

    /// <summary>
    /// Null where the model is uniform. Ideal joints repeat each half turn, so then it is the one nearer to <paramref name="near"/>.
    /// </summary>
    public double? Solve(double near)
    {
        var (first, second) = (_orders[0], _orders[1]);
        var guide = first.Theory > Driveline.NoOrder ? first.Match.Phase : near;
        if (second.Theory > Driveline.NoOrder)
        {
            return guide + Math.IEEERemainder(second.Match.Phase / 2 - guide, Math.PI);
        }

        return first.Theory > Driveline.NoOrder ? guide : null;
    }
}
