using Cardan.Core.Comparison;
using Cardan.Rig.Drivers;
using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Acquisition;

/// <summary>The bench at one moment.</summary>
/// <param name="Run">Null while none is recorded.</param>
/// <param name="LostSamples">Rows that were received for a run and that no file has.</param>
/// <param name="Epoch">Changes whenever time and the analysis start again, as at a run's start and end.</param>
/// <param name="Time">Now, in s, on the scale of the results.</param>
/// <param name="SpeedRpm">Null while the input's encoder sends nothing.</param>
/// <param name="Recent">Over the last few seconds. Null while either encoder sends nothing.</param>
/// <param name="Summary">Over the whole epoch.</param>
internal sealed record BenchStatus(
    string Rig,
    bool Simulated,
    RunInfo? Run,
    IReadOnlyList<DeviceHealth> Devices,
    RecordingStatus Recording,
    long LostSamples,
    long Epoch,
    double Time,
    double? SpeedRpm,
    AnalysisSummary? Recent,
    AnalysisSummary? Summary,
    IReadOnlyList<Alarm> Alarms,
    string? AnalysisProblem,
    Latency Latency)
{
    /// <summary>The system's clock at the epoch's time 0.</summary>
    public DateTimeOffset StartedAt { get; init; }

    /// <summary>The results of the last few seconds. Null where there are none, or the shaft's state has left them behind.</summary>
    public AnalysisSummary? Current => this is { SpeedRpm: not (null or 0), Recent.Orders.Count: > 0 } ? Recent : null;
}

/// <param name="Warning">The disk is filling up, or is slow to take samples.</param>
/// <param name="Problem">Why samples are not being stored although they should be.</param>
/// <param name="CommitAgeSeconds">How long ago the run's file last held everything. Null with no run.</param>
/// <param name="SecondsLeft">Of a run of fixed length.</param>
internal sealed record RecordingStatus(
    bool Active, long? FreeBytes, string? Warning, string? Problem, double? CommitAgeSeconds = null, double? SecondsLeft = null);
