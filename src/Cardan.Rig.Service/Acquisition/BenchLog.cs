using Cardan.Core.Comparison;
using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Acquisition;

/// <summary>Puts the bench's events in the service's log.</summary>
internal sealed class BenchLog(ILogger logger)
{
    /// <summary>An event of the service's own: shown, recorded and logged.</summary>
    public BenchEvent Announce(Segment segment, string kind, string text)
    {
        var benchEvent = segment.Announce(kind, text);
        Write(benchEvent);
        return benchEvent;
    }

    public void Write(BenchEvent benchEvent) => Write(
        benchEvent.Kind is EventKind.RunStart or EventKind.RunStop or EventKind.Note or EventKind.DeviceRestored or "alarm-cleared"
            ? LogLevel.Information
            : LogLevel.Warning,
        benchEvent.Text);

    public void Write(LogLevel level, string text) => logger.Log(level, default, text, null, static (line, _) => line);
}
