using Cardan.Core.Comparison.Derivatives;
using Cardan.Core.Comparison.Revolutions;

namespace Cardan.Core.Comparison.Tallies;

/// <summary>The revolutions and frames of the last few seconds.</summary>
internal sealed class RecentResults
{
    private const double Seconds = 3;
    private const int MinRevolutions = 8;
    private const int MaxRevolutions = 256;

    // Longer than the filter holds a revolution back.
    private const double Stale = 6;

    private readonly Queue<(MeasuredRevolution Revolution, MotionPeaks? Peaks)> _revolutions = new();
    private readonly Queue<FrameResult> _frames = new();
    private MeasuredRevolution? _newest;
    private double _frameSeconds;

    public void Add(MeasuredRevolution revolution, MotionPeaks? peaks)
    {
        if (IsStale(revolution.Start))
        {
            _revolutions.Clear();
        }

        _revolutions.Enqueue((_newest = revolution, peaks));
        while (_revolutions.Count > MaxRevolutions
            || (_revolutions.Count > MinRevolutions && _revolutions.Peek().Revolution.End < revolution.End - Seconds))
        {
            _revolutions.Dequeue();
        }
    }

    public void Add(FrameResult frame)
    {
        _frames.Enqueue(frame);
        for (_frameSeconds += frame.Seconds; _frameSeconds - _frames.Peek().Seconds > Seconds;)
        {
            _frameSeconds -= _frames.Dequeue().Seconds;
        }
    }

    public void Clear() => _revolutions.Clear();

    public RunTally Fill(RunTally tally, double now)
    {
        foreach (var (revolution, peaks) in IsStale(now) ? [] : _revolutions)
        {
            tally.Add(revolution, peaks);
        }

        foreach (var frame in _frames)
        {
            tally.Frames.Add(frame);
        }

        return tally;
    }

    private bool IsStale(double now) => now - _newest?.End > Stale + 2 * _newest?.Duration;
}
