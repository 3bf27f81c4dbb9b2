using Cardan.Core.Comparison;
using Cardan.Rig.Service.Acquisition;
using Cardan.Rig.Service.Influx;
using Cardan.Rig.Service.Pages;
using Cardan.Rig.Service.Runs;
using Cardan.Rig.Service.Web.Api;
using static Cardan.Rig.Service.Pages.Wording;

namespace Cardan.Rig.Service.Web.Views;

/// <summary>The bench now, in words.</summary>
/// <param name="Headline">Stands over the plots while they have nothing current to show.</param>
internal sealed record LiveView(
    string Rig,
    RunInfo? Run,
    string Elapsed,
    string State,
    string Headline,
    IReadOnlyList<Finding> Notices,
    IReadOnlyList<Gauge> Gauges,
    IReadOnlyList<Finding> Findings,
    IReadOnlyList<Fact> Health,
    IReadOnlyList<BenchEvent> Events,
    DateTimeOffset StartedAt,
    string Geometry,
    string NextGeometry,
    SimulatorState? Simulator)
{
    private const int ListedEvents = 50;

    public static LiveView Of(LiveBench bench, ServiceStatus status)
    {
        var (recent, configuration) = (status.Bench.Current, bench.Configuration);
        var (state, headline) = StateOf(status, recent);
        var direction = status.SpeedRpm switch { 0 => "standstill", < 0 => "in reverse", _ => "input shaft" };
        return new(
            RunSetupText.RigName(configuration),
            status.Run,
            status.Run is null ? "" : Duration(status.Time),
            state,
            headline,
            [
                .. status.Faults().Select(text => new Finding(Tone.Bad, text)),
                .. status.Warnings().Select(text => new Finding(Tone.Warning, text)),
            ],
            [
                Gauge.Speed("Speed", status.SpeedRpm, direction),
                .. Gauge.Results(recent, configuration.ToSetup(), ofWholeRun: false),
                AlarmGauge(status.Alarms, recent),
            ],
            [
                .. status.Alarms.Select(Describe),
                .. state is not "standstill" && status.Recent is { } judged ? SummaryText.Findings(judged) : [],
            ],
            [.. HealthOf(status)],
            [.. bench.Events().Reverse().Take(ListedEvents)],
            status.Bench.StartedAt,
            RunSetupText.Geometry(configuration.Driveline),
            RunSetupText.Geometry(bench.NextDriveline),
            bench.Simulator is { } simulator ? SimulatorState.Of(simulator) : null);
    }

    private static (string State, string Headline) StateOf(ServiceStatus status, AnalysisSummary? recent) => status switch
    {
        _ when recent?.Typical is not null => ("running", ""),
        _ when status.Devices.Any(device => !device.Connected) && status.Recent is null => ("no-device", "No device"),
        { AnalysisProblem: not null, Recent: null } => ("failed", "Analysis failed"),
        { Recent: null, Time: > 3 } => ("no-data", "No data"),
        { SpeedRpm: 0 } => ("standstill", "Standstill"),
        _ => ("waiting", "No waveform yet"),
    };

    private static Gauge AlarmGauge(IReadOnlyList<Alarm> alarms, AnalysisSummary? recent) => alarms.Count > 0
        ? new("alarms", "Alarms", $"{alarms.Count}", "raised", string.Join(", ", alarms.Select(alarm => alarm.Name)), Tone.Bad)
        : new("alarms", "Alarms", recent is null ? Unknown : "None");

    private static Finding Describe(Alarm alarm) =>
        new(
            Tone.Bad,
            $"Alarm on {alarm.Name} since {Fixed(alarm.Since, 1)} s: {Digits(alarm.Value, 3)} {alarm.Unit}, limit {alarm.Limit}.");

    private static IEnumerable<Fact> HealthOf(ServiceStatus status)
    {
        foreach (var device in status.Devices)
        {
            var counts = $"{device.Received:N0} read, {device.Rejected:N0} rejected";
            yield return device is { Connected: true, Problem: null }
                ? new(Path.GetFileName(device.Port), counts, Tone.Good)
                : new(Path.GetFileName(device.Port), device.Connected ? "no samples" : "not connected", Tone.Bad);
        }

        if (status.Summary is { Duration: > 0 } summary)
        {
            yield return SummaryText.TimingInUse(summary);
            yield return new(
                "Sampling",
                $"{Digits(summary.SampleRateHz, 3)} Hz"
                    + (status.Recent?.Typical is { } typical ? $", filtered at {Digits(typical.BandwidthHz, 2)} Hz" : ""));
        }

        // A row that the ring dropped shows in the time stamps too, where there are any.
        var lost = Math.Max(status.LostSamples, status.Summary?.Quality.LostSamples ?? 0);
        yield return new("Lost samples", $"{lost:N0}", lost > 0 ? Tone.Warning : Tone.Neutral);
        yield return Delivery(status.Influx);
        if (status.Recording.FreeBytes is { } free)
        {
            yield return new("Disk", $"{Bytes(free)} free", status.Recording.Warning is null ? Tone.Neutral : Tone.Warning);
        }
    }

    private static Fact Delivery(InfluxStatus influx) => !influx.Enabled
        ? new("InfluxDB", "not configured")
        : new(
            "InfluxDB",
            $"{influx.Pending:N0} waiting{(influx.Refused > 0 ? $", {influx.Refused:N0} refused" : "")}",
            influx is { Error: null, Refused: 0 } ? Tone.Good : Tone.Warning);
}
