using Cardan.Core;
using Cardan.Core.Comparison;
using Cardan.Rig.Service.Configuration;

namespace Cardan.Rig.Service.Runs;

internal enum RunState
{
    Recording,
    Complete,

    /// <summary>Its service was killed, or could not write. What it had committed is whole.</summary>
    Interrupted,

    /// <summary>The file cannot be opened at all. <see cref="RunInfo.Problem"/> says why.</summary>
    Unreadable,
}

/// <summary>A run's line in a listing.</summary>
internal sealed record RunInfo
{
    public const int MaxNameLength = 200;
    public const int MaxNotesLength = 10_000;

    public required string Id { get; init; }

    public string Name { get; init; } = "";

    public string Notes { get; init; } = "";

    public IReadOnlyList<string> Tags { get; init; } = [];

    /// <summary>A pinned run is never deleted.</summary>
    public bool Pinned { get; init; }

    /// <summary>The id of the run that this one goes on from, after a split or a fault.</summary>
    public string? Continues { get; init; }

    /// <summary>When its set-up was corrected. Its figures are then the corrected ones.</summary>
    public DateTimeOffset? CorrectedAt { get; init; }

    /// <summary>Whether it was a log.</summary>
    public bool Imported { get; init; }

    public string Rig { get; init; } = "";

    /// <summary>The wall clock at time 0. Every other time in the run is on the monotonic clock.</summary>
    public DateTimeOffset StartedAt { get; init; }

    /// <summary>In s.</summary>
    public double Duration { get; init; }

    public RunState State { get; init; }

    /// <summary>Raw rows, over all sources.</summary>
    public long Samples { get; init; }

    public long Revolutions { get; init; }

    /// <summary>The configured break angles.</summary>
    public IReadOnlyList<double> AnglesDeg { get; init; } = [];

    public double? MeanSpeedRpm { get; init; }

    public EquivalentAngle? EquivalentAngleDeg { get; init; }

    /// <summary>The mean over the revolutions of the output's measured peak |ε|, in rad/s².</summary>
    public double? EpsilonPeak { get; init; }

    /// <summary>The mean of half the peak-to-peak inertial torque. Null with no inertia.</summary>
    public double? TorqueAmplitudeNm { get; init; }

    /// <summary>The whole free play, where the data showed any.</summary>
    public Estimate? BacklashDeg { get; init; }

    public Verdict? Verdict { get; init; }

    /// <summary>False while the stored revolutions and summary may stop short of the raw samples.</summary>
    public bool ResultsComplete { get; init; }

    /// <summary>Points that wait for InfluxDB, in a run that has ended.</summary>
    public long Undelivered { get; init; }

    public bool Simulated { get; init; }

    public long SizeBytes { get; init; }

    public string SoftwareVersion { get; init; } = "";

    /// <summary>Why the run ended early, or what is wrong with its file.</summary>
    public string? Problem { get; init; }

    public static void CheckLengths(string? name, string? notes)
    {
        if (name?.Length > MaxNameLength || notes?.Length > MaxNotesLength)
        {
            throw new BadInputException($"A run's name may have at most {MaxNameLength} characters, and a note {MaxNotesLength}.");
        }
    }

    public static double[] AnglesOf(RigConfiguration configuration) => [.. configuration.Driveline.Joints.Select(joint => joint.AngleDeg)];

    public RunInfo With(RunLabel label) =>
        this with { Name = label.Name, Notes = label.Notes, Tags = label.Tags, Continues = label.Continues };

    public RunInfo With(AnalysisSummary? summary) => summary is null ? this : this with
    {
        MeanSpeedRpm = summary.Revolutions > 0 ? summary.MeanSpeedRpm : null,
        EquivalentAngleDeg = summary.EquivalentAngleDeg,
        EpsilonPeak = summary.Typical?.Measured.EpsilonPeak,
        TorqueAmplitudeNm = summary.Typical?.Measured.TorqueAmplitudeNm is > 0 and var torque ? torque : null,
        BacklashDeg = summary.Dynamics.BacklashDeg,
        Verdict = summary.Verdict,
    };
}

/// <summary>Seconds from a run's start.</summary>
internal readonly record struct TimeRange(double From, double To)
{
    public static TimeRange All { get; } = new(double.NegativeInfinity, double.PositiveInfinity);
}

internal sealed class RunNotFoundException(string message) : BadInputException(message);
