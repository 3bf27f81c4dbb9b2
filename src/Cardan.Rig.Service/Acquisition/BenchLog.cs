using Cardan.Core.Comparison;
using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Acquisition;

/// <summary>Puts the bench's events in the service's log, and passes them on.</summary>
internal sealed class BenchLog(ILogger logger, Action<Notice>? passOn = null)
{
    /// <summary>An event of the service's own: shown, recorded, logged and passed on.</summary>
    /// <param name="level">Null goes by the kind.</param>
    public BenchEvent Announce(Segment segment, string kind, string text, LogLevel? level = null)
    {
        var benchEvent = segment.Announce(kind, text);
        Write(segment, benchEvent, level);
        return benchEvent;
    }

    public void Write(Segment segment, BenchEvent benchEvent, LogLevel? level = null)
    {
        var (time, kind, text) = benchEvent;
        var isGood = EventKind.IsRoutine(kind) || EventKind.IsAllClear(kind);
        Write(level ?? (isGood ? LogLevel.Information : LogLevel.Warning), text);
        var date = segment.StartedAt.AddSeconds(double.IsFinite(time) ? time : segment.Now);
        passOn?.Invoke(new(segment.Configuration.Rig.Name, segment.Run?.Info.Id, date, kind, text));
    }

    public void Write(LogLevel level, string text) => logger.Log(level, default, text, null, static (line, _) => line);
}
