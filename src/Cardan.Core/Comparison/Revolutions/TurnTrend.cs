namespace Cardan.Core.Comparison.Revolutions;

/// <summary>
/// Takes slow twist out of each turn's orders, since a drift of d in a turn reads as d/2π in order 2. Within one turn a trend
/// looks much like order 1, so its slope comes from the neighbours, and a turn waits for the next.
/// </summary>
internal sealed class TurnTrend(ZeroTracker zeros)
{
    // A slow turn makes do with the one before it.
    private const double LongestWait = 2;

    private Turn? _earlier;
    private FittedTurn? _waiting;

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
                turn.WindUp[i] += windUpPerRad * (i + 1) * (i + 1) * turn.Measured[i];
            }
        }

        turn.State = ramp.Length > 0 ? TurnState.Whole : TurnState.Sparse;
        zeros.Add(turn, now);
        (_earlier, _waiting) = (turn, null);
    }
}
