using System.Numerics;
using Cardan.Core.Sampling;

namespace Cardan.Core.Comparison.Revolutions;

/// <summary>
/// Takes slow twist out of each turn's orders, since a drift of d in a turn reads as d/2π in order 2. Within one turn a trend
/// looks much like order 1, so its slope comes from the neighbours, and a turn waits for the next.
/// </summary>
internal sealed class TurnTrend(ZeroTracker zeros, bool shaftsShareSource)
{
    // A slow turn makes do with the one before it.
    private const double LongestWait = 2;

    private Turn? _earlier;
    private FittedTurn? _waiting;
    private double? _firstError;

    public void Add(FittedTurn next, double now)
    {
        Settle(_waiting is not null && next.Turn.Continues(_waiting.Turn) ? next.Turn : null, now);
        _waiting = next;
        if (next.Turn.Duration > LongestWait && _earlier is not null && next.Turn.Continues(_earlier))
        {
            Settle(null, now);
        }
    }

    public void End(double now) => Settle(null, now);

    private void Settle(Turn? later, double now)
    {
        if (_waiting is not var (turn, ramp, windUpPerRad))
        {
            return;
        }

        var (from, to) = (_earlier is not null && turn.Continues(_earlier) ? _earlier : turn, later ?? turn);
        var slope = from == to ? 0 : (to.Mean.Error - from.Mean.Error) / (to.Mean.Input - from.Mean.Input);
        for (var i = 0; i < ramp.Length; i++)
        {
            turn.Measured[i] -= slope * ramp[i];
            if (windUpPerRad > 0)
            {
                turn.WindUp[i] = windUpPerRad * (i + 1) * (i + 1) * (turn.Measured[i] + turn.InputRipple[i]);
            }
        }

        if (!shaftsShareSource)
        {
            UndoSkew(turn);
        }

        turn.State = ramp.Length > 0 ? TurnState.Whole : TurnState.Sparse;
        zeros.Add(turn, now);
        (_earlier, _waiting) = (turn, null);
    }

    /// <summary>
    /// When two devices' samples slide out of step, the input's reading and the mean error move by the same angle. That would
    /// turn the orders from one revolution to the next, and shorten their average.
    /// </summary>
    private void UndoSkew(Turn turn)
    {
        _firstError = turn.Before?.HasFlag(Break.OffsetLost) == true ? turn.Mean.Error : _firstError ?? turn.Mean.Error;
        for (var i = 0; i < turn.Measured.Length; i++)
        {
            var back = Complex.FromPolarCoordinates(1, (i + 1) * (_firstError.Value - turn.Mean.Error));
            turn.Measured[i] *= back;
            if (turn.WindUp.Length > 0)
            {
                turn.WindUp[i] *= back;
            }
        }
    }
}
