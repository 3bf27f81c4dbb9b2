using Cardan.Core.Comparison.Derivatives;

namespace Cardan.Core.Comparison.Revolutions;

/// <summary>Holds each turn until both its orders and its peaks are known, since the filter lags the turns.</summary>
internal sealed class TurnLedger(Action<Turn> onTurn, Action<FrameTones> onTones)
{
    private readonly Queue<Turn> _turns = new();

    public void Add(Turn turn) => _turns.Enqueue(turn);

    public void Add(FrameTones tones) => onTones(tones);

    public void Add(Frame frame, Rates rates, double from, double until, double bandwidthHz)
    {
        foreach (var turn in _turns)
        {
            var (start, end) = (Math.Max(from, turn.Start), Math.Min(until, turn.End));
            if (start < end && turn.State != TurnState.Abandoned)
            {
                turn.Peaks.Add(frame, rates, start, end, bandwidthHz);
            }
        }
    }

    /// <summary>Passes on, in order, the turns that ended by a time.</summary>
    public void Release(double until)
    {
        while (_turns.TryPeek(out var turn) && (turn.State == TurnState.Abandoned || (turn.State != TurnState.Open && turn.End <= until)))
        {
            if (_turns.Dequeue().State != TurnState.Abandoned)
            {
                onTurn(turn);
            }
        }
    }
}
