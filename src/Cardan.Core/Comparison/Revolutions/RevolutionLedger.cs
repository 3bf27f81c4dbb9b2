using Cardan.Core.Comparison.Derivatives;

namespace Cardan.Core.Comparison.Revolutions;

/// <summary>Holds each revolution until both its orders and its extremes are known, since the filter lags the revolutions.</summary>
internal sealed class RevolutionLedger(Action<MeasuredRevolution> onRevolution)
{
    private readonly Queue<MeasuredRevolution> _waiting = new();

    public void Add(MeasuredRevolution revolution) => _waiting.Enqueue(revolution);

    public void Add(FilteredFrame frame)
    {
        foreach (var revolution in _waiting)
        {
            var (start, end) = (Math.Max(frame.From, revolution.Start), Math.Min(frame.Until, revolution.End));
            if (start < end && revolution.State != RevolutionState.Abandoned)
            {
                revolution.Extremes.Add(frame, start, end);
            }
        }
    }

    /// <summary>Passes on, in order, those that ended by a time.</summary>
    public void Release(double until)
    {
        while (_waiting.TryPeek(out var next)
            && (next.State == RevolutionState.Abandoned || (next.State != RevolutionState.Open && next.End <= until)))
        {
            if (_waiting.Dequeue().State != RevolutionState.Abandoned)
            {
                onRevolution(next);
            }
        }
    }
}
