using static System.FormattableString;

namespace Cardan.Core.Timing;

/// <summary>Counts the damage that the stages find, and keeps what they learn of the sensors.</summary>
/// <param name="onEvent">Takes an event's time, kind and text.</param>
internal sealed class DamageLog(Action<double, string, string>? onEvent = null)
{
    // A broken cable must not bury the run's other events; the counts stay complete.
    private const int MaxEvents = 1000;

    private readonly OrderedDictionary<(string Code, string Subject), string> _notices = [];
    private int _events;

    public long LostSamples { get; set; }

    public long Outliers { get; set; }

    public long Holes { get; private set; }

    public double HoleSeconds { get; private set; }

    public long Jumps { get; private set; }

    public long Reboots { get; private set; }

    /// <summary>What the output has gained on the input through jumps, in rad.</summary>
    public double Slipped { get; private set; }

    public IEnumerable<(string Code, string Text)> Notices => _notices.Select(notice => (notice.Key.Code, notice.Value));

    public void Hole(double time, double seconds, string source)
    {
        Holes++;
        HoleSeconds += seconds;
        Tell(time, "gap", $"No samples from {source} for {seconds:0.####} s.");
    }

    public void Reboot(double time, string source)
    {
        Reboots++;
        Tell(time, "reboot", $"The clock of {source} started again: the device rebooted.");
    }

    public void Jump(double time, double slipped, FormattableString text)
    {
        Jumps++;
        Slipped += slipped;
        Tell(time, "jump", text);
    }

    public void WrongClock(double time, string source, FormattableString text)
    {
        Notice(Codes.Clock, source, text);
        Tell(time, "clock", text);
    }

    /// <summary>A finding for the summary. It replaces an earlier one of the same code and subject.</summary>
    public void Notice(string code, string subject, FormattableString text) => _notices[(code, subject)] = Invariant(text);

    public void Retract(string code, string subject) => _notices.Remove((code, subject));

    private void Tell(double time, string kind, FormattableString text)
    {
        if (_events < MaxEvents)
        {
            var last = ++_events == MaxEvents ? " Further damage is only counted." : "";
            onEvent?.Invoke(time, kind, Invariant(text) + last);
        }
    }
}
