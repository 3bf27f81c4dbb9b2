using Cardan.Core;
using Cardan.Rig.Service.Configuration;
using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Acquisition;

/// <summary>A run to record.</summary>
internal sealed record RunRequest
{
    public const double MaxSeconds = 40 * TimeSpan.SecondsPerDay;

    public string? Name { get; init; }

    public string? Notes { get; init; }

    public IReadOnlyList<string>? Tags { get; init; }

    /// <summary>The geometry of this run and those after it. Null keeps the one that was set.</summary>
    public DrivelineSettings? Driveline { get; init; }

    /// <summary>It ends by itself after this long. Null goes on until it is stopped.</summary>
    public double? Seconds { get; init; }

    /// <exception cref="BadInputException">A text is too long, or the length is impossible.</exception>
    public RunLabel Check()
    {
        RunInfo.CheckLengths(Name, Notes);
        return Seconds is null or (> 0 and <= MaxSeconds)
            ? new(Name ?? "", Notes ?? "") { Tags = RunLabel.CleanTags(Tags ?? []) }
            : throw new BadInputException($"A run's length must be over 0 and at most {MaxSeconds} seconds.");
    }
}
