using Cardan.Core;

namespace Cardan.Rig.Service.Runs;

/// <summary>What a user calls a run.</summary>
internal sealed record RunLabel(string Name = "", string Notes = "")
{
    private const int MaxTags = 20;
    private const int MaxTagLength = 50;

    public IReadOnlyList<string> Tags { get; init; } = [];

    /// <summary>The id of the run that this one goes on from.</summary>
    public string? Continues { get; init; }

    /// <summary>The label of the run that goes on from this one.</summary>
    public static RunLabel After(RunInfo run) => new(run.Name, run.Notes) { Tags = run.Tags, Continues = run.Id };

    /// <summary>Trimmed, and each only once whatever its letter case.</summary>
    /// <exception cref="BadInputException">There are too many, or one is too long.</exception>
    public static IReadOnlyList<string> CleanTags(IEnumerable<string?> tags)
    {
        string[] clean = [.. tags.Select(tag => tag?.Trim() ?? "").Where(tag => tag != "").Distinct(StringComparer.OrdinalIgnoreCase)];
        return clean.Length <= MaxTags && clean.All(tag => tag.Length <= MaxTagLength && !tag.Any(char.IsControl))
            ? clean
            : throw new BadInputException($"A run may have at most {MaxTags} tags, each on one line of at most {MaxTagLength} characters.");
    }
}
