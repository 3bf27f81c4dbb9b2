using System.Globalization;
using Cardan.Core;

namespace Cardan.Rig.Service.Runs;

/// <summary>The folder of run files. An id is only ever matched against the names in it, so it cannot name a path.</summary>
internal sealed class RunStore(string directory)
{
    public const string Latest = "latest";

    /// <summary>A run's name or notes were changed.</summary>
    public event Action<RunInfo>? Described;

    public string Directory { get; } = Path.GetFullPath(directory);

    public IReadOnlyList<string> Files() =>
        System.IO.Directory.Exists(Directory) ? System.IO.Directory.GetFiles(Directory, "*" + RunDatabase.Extension) : [];

    public IReadOnlyList<string> Ids() => [.. Files().Select(file => Path.GetFileNameWithoutExtension(file))];

    /// <summary>Newest first.</summary>
    /// <param name="search">Words that must all occur in the id, name, notes, rig, state or verdict, in any letter case.</param>
    public IReadOnlyList<RunInfo> List(string? search = null)
    {
        var words = search?.Split(' ', StringSplitOptions.RemoveEmptyEntries) ?? [];
        bool Matches(RunInfo run) => words.All(word =>
            $"{run.Id} {run.Name} {run.Notes} {run.Rig} {run.State} {run.Verdict}".Contains(word, StringComparison.OrdinalIgnoreCase));
        return [.. Ids().Select(InfoOf).Where(Matches).OrderByDescending(run => run.StartedAt)];
    }

    /// <summary>The ids in a list that a user typed with commas.</summary>
    public static string[] SplitIds(string list) => list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    public bool Has(string idOrLatest) => IsLatest(idOrLatest) ? Ids().Count > 0 : Ids().Contains(idOrLatest);

    /// <exception cref="RunNotFoundException">There is no such run.</exception>
    public string PathOf(string idOrLatest)
    {
        if (!Has(idOrLatest))
        {
            throw new RunNotFoundException(Ids().Count == 0
                ? $"There are no runs in {Directory}. Record one with 'cardan run', or give the --config that it was recorded with."
                : $"There is no run '{idOrLatest}' in {Directory}. 'cardan runs' lists them.");
        }

        return FileOf(IsLatest(idOrLatest) ? List()[0].Id : idOrLatest);
    }

    public RunReader Open(string idOrLatest) => RunReader.Open(PathOf(idOrLatest));

    public RunOutbox OpenOutbox(string id) => new(PathOf(id));

    /// <summary>Changes a run's name or notes. Null keeps what is there.</summary>
    public RunInfo Describe(string id, string? name, string? notes)
    {
        RunInfo.CheckLengths(name, notes);
        var path = PathOf(id);
        using var database = RunDatabase.OpenToWrite(path);
        database.Execute("UPDATE run SET name = coalesce($1, name), notes = coalesce($2, notes)", name, notes);
        using var run = RunReader.Open(path);
        Described?.Invoke(run.Info);
        return run.Info;
    }

    /// <summary>Makes this process the folder's one service, until the result is disposed.</summary>
    public IDisposable Claim()
    {
        try
        {
            System.IO.Directory.CreateDirectory(Directory);
            return FileLock.TryTake(Path.Combine(Directory, "service.lock"))
                ?? throw new BadInputException(
                    $"Another cardan is recording into {Directory}. Stop it, or give this one its own Storage.Directory.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException($"Storage.Directory: runs cannot be written to {Directory}. {error.Message}", error);
        }
    }

    /// <summary>The id is the local time of the start, with a number after it where that is taken.</summary>
    public RunWriter Create(RunSetup setup, string name, string notes)
    {
        System.IO.Directory.CreateDirectory(Directory);
        var stem = setup.StartedAt.ToString("yyyyMMdd-HHmmss", CultureInfo.InvariantCulture);
        var path = Enumerable.Range(1, int.MaxValue - 1).Select(n => FileOf(n == 1 ? stem : $"{stem}-{n}"))
            .First(file => !File.Exists(file) && !File.Exists(file + "-wal"));
        return RunWriter.Create(path, setup, name, notes);
    }

    private RunInfo InfoOf(string id)
    {
        try
        {
            using var run = RunReader.Open(FileOf(id));
            return run.Info;
        }
        catch (BadInputException error)
        {
            var file = new FileInfo(FileOf(id));
            return new()
            {
                Id = id,
                State = RunState.Unreadable,
                Problem = error.Message,
                StartedAt = file.LastWriteTimeUtc,
                SizeBytes = file.Exists ? file.Length : 0,
            };
        }
    }

    private static bool IsLatest(string id) => id.Equals(Latest, StringComparison.OrdinalIgnoreCase);

    private string FileOf(string id) => Path.Combine(Directory, id + RunDatabase.Extension);
}
