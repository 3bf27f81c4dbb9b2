using System.Numerics;
using Cardan.Core.Comparison.Tallies;
using Cardan.Core.Signals;

namespace Cardan.Core.Comparison.Identification;

/// <summary>
/// Decides when the shaft is worth identifying, and keeps the result. A fit takes up to some tenths of a second, so while a run goes
/// on it is renewed only as the run grows by a share of itself.
/// </summary>
internal sealed class ShaftSearch(Bench bench, Excerpts excerpts, Transforms transforms)
{
    private const double Growth = 1.25;

    // Beyond this share the turns are miscounted, and the orders mean nothing.
    private const double MaxRatioError = 0.005;

    private Identified _found = Identified.Nothing;
    private (long Version, long Revolutions, bool Complete) _fitted;

    /// <param name="complete">Whether the run has ended. The result then does not depend on earlier calls.</param>
    public Identified Find(RunTally tally, OrderEstimates orders, double accuracy, bool complete)
    {
        var grown = excerpts.Version != _fitted.Version && tally.Revolutions >= Growth * _fitted.Revolutions;
        if (complete ? !_fitted.Complete : grown)
        {
            _fitted = (excerpts.Version, tally.Revolutions, complete);
            _found = IsWorthIt(tally) ? IdentifierOf(excerpts.Kept, orders, accuracy).Identify(bench.Shaft) : Identified.Nothing;
            excerpts.KeepsRecent |= _found != Identified.Nothing;
        }

        return _found;
    }

    /// <summary>The joints' order 2 in the last frames, with the shaft as the whole run gave it.</summary>
    public ShaftFit Recent(ShaftFit whole, OrderEstimates orders, double accuracy) =>
        (excerpts.Recent.Count > 0 ? IdentifierOf(excerpts.Recent, orders, accuracy).Joints(whole.Model) : null) ?? whole;

    private ShaftIdentifier IdentifierOf(IReadOnlyList<Excerpt> some, OrderEstimates orders, double accuracy)
    {
        Complex AgainstReading(int k) => orders.Orders[k - 1].Rigid * Complex.FromPolarCoordinates(1, -k * orders.Zero);
        return new(some, transforms, AgainstReading(1), AgainstReading(2), accuracy);
    }

    /// <summary>At one speed, with no twist but the orders, every shaft fits alike.</summary>
    private bool IsWorthIt(RunTally tally)
    {
        var kept = excerpts.Kept;
        if (kept.Count < 2 || bench.Map.JointsMove || Math.Abs(tally.Track.Ratio - 1) > MaxRatioError)
        {
            return false;
        }

        return bench.Shaft is not null
            || kept[^1].Omega > ShaftIdentifier.RunUp * kept[0].Omega
            || kept.Count(excerpt => excerpt.Activity > 0) >= kept.Count / 4.0;
    }
}
