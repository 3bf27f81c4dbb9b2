using Cardan.Core.Comparison;
using Cardan.Rig.Drivers;
using Cardan.Rig.Service.Acquisition;
using Cardan.Rig.Service.Alerts;
using Cardan.Rig.Service.Influx;
using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Web.Api;

/// <summary>What <c>/api/status</c> promises of the <see cref="BenchStatus"/>, with the state of InfluxDB and the webhook.</summary>
internal sealed class ServiceStatus(LiveBench bench, InfluxFeed feed, Webhook webhook)
{
    public string Rig => Bench.Rig;

    public bool Simulated => Bench.Simulated;

    public RunInfo? Run => Bench.Run;

    public double Time => Bench.Time;

    public RecordingStatus Recording => Bench.Recording;

    public IReadOnlyList<DeviceHealth> Devices => Bench.Devices;

    public long LostSamples => Bench.LostSamples;

    public Latency Latency => Bench.Latency;

    public InfluxStatus Influx { get; } = feed.Status;

    public WebhookStatus Webhook { get; } = webhook.Status;

    public double? SpeedRpm => Bench.SpeedRpm;

    public IReadOnlyList<Alarm> Alarms => Bench.Alarms;

    public AnalysisSummary? Recent => Brief(Bench.Recent);

    public AnalysisSummary? Summary => Brief(Bench.Summary);

    public string? AnalysisProblem => Bench.AnalysisProblem;

    internal BenchStatus Bench { get; } = bench.Status();

    /// <summary>What costs data now, gravest first.</summary>
    public IEnumerable<string> Faults() =>
        new[] { Recording.Problem }.Concat(Devices.Select(device => device.Problem)).Append(AnalysisProblem).OfType<string>();

    /// <summary>What will cost data if it is left alone.</summary>
    public IEnumerable<string> Warnings() => new[] { Recording.Warning, Influx.Error, Webhook.Error }.OfType<string>();

    // The order tracking is large, and a status is asked for often.
    private static AnalysisSummary? Brief(AnalysisSummary? summary) => summary is null ? null : summary with { OrderTracking = null };
}

internal enum HealthState
{
    Ok,

    /// <summary>A device, the analysis, the disk, InfluxDB or the webhook needs attention.</summary>
    Degraded,

    /// <summary>Samples are not being stored although they should be.</summary>
    Failed,
}

internal sealed record Health(HealthState Status, IReadOnlyList<string> Problems)
{
    public static Health Of(ServiceStatus status)
    {
        string[] problems = [.. status.Faults(), .. status.Warnings()];
        return new(
            status.Recording.Problem is not null ? HealthState.Failed : problems.Length > 0 ? HealthState.Degraded : HealthState.Ok,
            problems);
    }
}
