using Cardan.Core.Comparison;
using Cardan.Rig.Drivers;
using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Acquisition;

/// <summary>The bench at one moment.</summary>
/// <param name="Run">Null while none is recorded.</param>
/// <param name="LostSamples">Rows that never reached the recorder, because its ring was full.</param>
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
    /// <summary>The results of the last few seconds. Null where there are none, or the shaft's state has left them behind.</summary>
    public AnalysisSummary? Current => this is { SpeedRpm: not (null or 0), Recent.Orders.Count: > 0 } ? Recent : null;
}

/// <param name="Warning">The disk is filling up.</param>
/// <param name="Problem">Why recording stopped unasked. It stays until a run starts.</param>
internal sealed record RecordingStatus(bool Active, long? FreeBytes, string? Warning, string? Problem);
