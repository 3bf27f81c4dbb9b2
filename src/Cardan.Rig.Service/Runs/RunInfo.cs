using Cardan.Core;
using Cardan.Core.Comparison;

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

    public Verdict? Verdict { get; init; }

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

    public RunInfo With(AnalysisSummary? summary) => summary is null ? this : this with
    {
        MeanSpeedRpm = summary.Revolutions > 0 ? summary.MeanSpeedRpm : null,
        EquivalentAngleDeg = summary.EquivalentAngleDeg,
        Verdict = summary.Verdict,
    };
}

/// <summary>Seconds from a run's start.</summary>
internal readonly record struct TimeRange(double From, double To);

internal sealed class RunNotFoundException(string message) : BadInputException(message);
