using Cardan.Core.Comparison.Derivatives;
using Cardan.Core.Comparison.Revolutions;

namespace Cardan.Core.Comparison.Tallies;

/// <summary>The turns of the last few seconds.</summary>
internal sealed class RecentTurns
{
    private const double Seconds = 3;
    private const int Fewest = 8;
    private const int Most = 256;

    // Longer than the filter holds a turn back.
    private const double Stale = 6;

    private readonly Queue<(Turn Turn, MotionPeaks? Peaks)> _turns = new();
    private readonly Queue<FrameTones> _frames = new();
    private Turn? _newest;
    private double _frameSeconds;

    public void Add(Turn turn, MotionPeaks? peaks)
    {
        if (IsStale(turn.Start))
        {
            _turns.Clear();
        }

        _turns.Enqueue((_newest = turn, peaks));
        while (_turns.Count > Most || (_turns.Count > Fewest && _turns.Peek().Turn.End < turn.End - Seconds))
        {
            _turns.Dequeue();
        }
    }

    public void Add(FrameTones frame)
    {
        _frames.Enqueue(frame);
        for (_frameSeconds += frame.Seconds; _frameSeconds - _frames.Peek().Seconds > Seconds;)
        {
            _frameSeconds -= _frames.Dequeue().Seconds;
        }
    }

    public void Clear() => _turns.Clear();

    public RunTally Fill(RunTally tally, double now)
    {
        foreach (var (turn, peaks) in IsStale(now) ? [] : _turns)
        {
            tally.Add(turn, peaks);
        }

        foreach (var frame in _frames)
        {
            tally.Vibrations.Add(frame);
        }

        return tally;
    }

    private bool IsStale(double now) => now - _newest?.End > Stale + 2 * _newest?.Duration;
}
