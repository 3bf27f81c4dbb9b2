using Cardan.Core.Comparison;

namespace Cardan.Core.Timing;

/// <summary>Counts the damage that the stages find, and tells the sink.</summary>
internal sealed class DamageLog(IAnalysisSink? sink)
{
    // A broken cable must not bury the run's other events; the counts stay complete.
    private const int MaxEvents = 1000;

    private readonly List<string> _notices = [];
    private long _holes;
    private double _holeSeconds;
    private long _reboots;
    private long _jumps;
    private int _events;

    public long LostSamples { get; set; }

    public long WildSamples { get; set; }

    /// <summary>What the output has gained on the input through jumps, in rad.</summary>
    public double Slipped { get; private set; }

    public IReadOnlyList<string> Notices => _notices;

    public DataQuality Quality => new(LostSamples, _holes, _holeSeconds, WildSamples, _jumps, _reboots);

    public void Hole(double time, double seconds, string source)
    {
        _holes++;
        _holeSeconds += seconds;
        Tell(time, "gap", $"No samples from {source} for {seconds:0.####} s.");
    }

    public void Reboot(double time, string source)
    {
        _reboots++;
        Tell(time, "reboot", $"The clock of {source} started again: the device rebooted.");
    }

    public void Jump(double time, double slipped, FormattableString text)
    {
        _jumps++;
        Slipped += slipped;
        Tell(time, "jump", text);
    }

    public void WrongClock(double time, string text)
    {
        Notice(text);
        Tell(time, "clock", $"{text}");
    }

    /// <summary>A warning for the summary, kept once.</summary>
    public void Notice(string text)
    {
        if (!_notices.Contains(text))
        {
            _notices.Add(text);
        }
    }

    private void Tell(double time, string kind, FormattableString text)
    {
        if (_events < MaxEvents)
        {
            var last = ++_events == MaxEvents ? " Further damage is only counted." : "";
            sink?.OnEvent(new(time, kind, FormattableString.Invariant(text) + last));
        }
    }
}
