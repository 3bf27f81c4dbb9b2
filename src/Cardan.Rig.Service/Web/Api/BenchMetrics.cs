using Cardan.Core.Comparison;
using Cardan.Rig.Service.Configuration;
using Prometheus;

namespace Cardan.Rig.Service.Web.Api;

/// <summary>
/// One status as Prometheus metrics. Each scrape has its own registry, so a value that is no longer known is absent, never stale.
/// </summary>
internal sealed class BenchMetrics
{
    private readonly CollectorRegistry _registry = Metrics.NewCustomRegistry();
    private readonly MetricFactory _factory;

    private BenchMetrics(ServiceStatus status)
    {
        _registry.SetStaticLabels(new Dictionary<string, string> { ["rig"] = status.Rig });
        _factory = Metrics.WithCustomRegistry(_registry);
        AddAcquisition(status);
        AddResults(status);
        AddDelivery(status);
    }

    public static CollectorRegistry Of(ServiceStatus status) => new BenchMetrics(status)._registry;

    private void AddAcquisition(ServiceStatus status)
    {
        Gauge("recording", "1 while a run is being recorded.", status.Recording.Active ? 1 : 0);
        Gauge("commit_age_seconds", "How long ago the run's file last held every sample.", status.Recording.CommitAgeSeconds);
        Gauge("disk_free_bytes", "Room left for runs.", status.Recording.FreeBytes);
        Gauge("latency_p99_seconds", "From the port's read to the analysis, since the service started.", status.Latency.P99Ms / 1e3);
        Counter("lost_samples_total", "Samples that were received for a run and that no file has.", status.LostSamples);
        Gauge("missing_samples", "Samples of this run that the time stamps show to be missing.", status.Summary?.Quality.LostSamples);
        foreach (var device in status.Devices)
        {
            Gauge("device_connected", "1 while the port is open and being read.", device.Connected ? 1 : 0, ("port", device.Port));
            Counter("device_received_total", "Rows decoded.", device.Received, ("port", device.Port));
            Counter(
                "device_rejected_total",
                "Lines and frames that could not be decoded, and polls with no reply.",
                device.Rejected,
                ("port", device.Port));
        }
    }

    private void AddResults(ServiceStatus status)
    {
        var recent = status.Bench.Current;
        var angle = recent?.EquivalentAngleDeg is { Detected: true } detected ? detected : null;
        Gauge("speed_rpm", "The input's speed.", status.SpeedRpm);
        Gauge(
            "equivalent_angle_degrees",
            "Measured over the last few seconds. Absent where the encoders' own error could make it.",
            angle?.Value);
        Gauge("epsilon_peak", "The output's measured peak acceleration, in rad/s².", recent?.Typical?.Measured.EpsilonPeak);
        var torque = recent?.Typical?.Measured.TorqueAmplitudeNm;
        Gauge("torque_amplitude_nm", "Half the peak-to-peak inertial torque.", torque > 0 ? torque : null);
        Gauge("alarms", "The number of alarms that are raised.", status.Alarms.Count);
        foreach (var verdict in Enum.GetValues<Verdict>())
        {
            Gauge(
                "verdict",
                "1 for the verdict on the last few seconds.",
                recent?.Verdict == verdict ? 1 : 0,
                ("verdict", SettingKeys.Word(verdict)));
        }
    }

    private void AddDelivery(ServiceStatus status)
    {
        Gauge("influx_pending_points", "Points that wait for InfluxDB.", status.Influx.Pending);
        Counter("influx_delivered_points_total", "Points that InfluxDB took.", status.Influx.Delivered);
        Counter("influx_refused_points_total", "Points that InfluxDB refused for good.", status.Influx.Refused);
        Counter("webhook_sent_total", "Messages that the webhook's receiver took.", status.Webhook.Sent);
        Counter("webhook_given_up_total", "Messages that it refused, or that never reached it.", status.Webhook.GivenUp);
    }

    private void Gauge(string name, string help, double? value, params (string Name, string Value)[] labels)
    {
        if (value is { } known)
        {
            _factory.CreateGauge($"cardan_{name}", help, [.. labels.Select(label => label.Name)]).WithLabels(ValuesOf(labels)).Set(known);
        }
    }

    private void Counter(string name, string help, long value, params (string Name, string Value)[] labels) =>
        _factory.CreateCounter($"cardan_{name}", help, [.. labels.Select(label => label.Name)]).WithLabels(ValuesOf(labels)).IncTo(value);

    private static string[] ValuesOf((string Name, string Value)[] labels) => [.. labels.Select(label => label.Value)];
}
