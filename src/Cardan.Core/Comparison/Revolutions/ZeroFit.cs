using System.Numerics;
using Cardan.Core.Kinematics;

namespace Cardan.Core.Comparison.Revolutions;

/// <summary>Finds the input's reading at φ = 0: the shift that lays the model's orders on the measured ones.</summary>
internal sealed class ZeroFit
{
    private (Complex Match, double Theory) _first;
    private (Complex Match, double Theory) _second;

    public void Add(Turn turn)
    {
        _first = (_first.Match + turn.Theory[0] * Complex.Conjugate(turn.Rigid(0)), Math.Max(_first.Theory, turn.Theory[0].Magnitude));
        _second = (_second.Match + turn.Theory[1] * Complex.Conjugate(turn.Rigid(1)), Math.Max(_second.Theory, turn.Theory[1].Magnitude));
    }

    /// <summary>
    /// Null where the model is uniform. Ideal joints repeat each half turn, so then it is the one nearer to <paramref name="near"/>.
    /// </summary>
    public double? Solve(double near)
    {
        var guide = _first.Theory > Driveline.NoOrder ? _first.Match.Phase : near;
        return _second.Theory > Driveline.NoOrder
            ? guide + Math.IEEERemainder(_second.Match.Phase / 2 - guide, Math.PI)
            : _first.Theory > Driveline.NoOrder ? guide : null;
    }
}
