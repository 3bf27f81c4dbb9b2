using System.Globalization;
using Cardan.Core;
using Cardan.Core.Comparison;
using Cardan.Core.Sampling;
using Cardan.Rig.Service.Configuration;

namespace Cardan.Rig.Service.Runs;

/// <summary>The folder of run files. An id is a file's name in it, and can never name a path.</summary>
internal sealed class RunStore(string directory, TimeProvider? time = null)
{
    public const string Latest = "latest";

    private const string ImportDraft = ".importing";

    private readonly TimeProvider _time = time ?? TimeProvider.System;

    /// <summary>A run's name, notes, tags, pin or correction were changed.</summary>
    public event Action<RunInfo>? Changed;

    /// <summary>With the run's id.</summary>
    public event Action<string>? Deleted;

    public string Directory { get; } = Path.GetFullPath(directory);

    public RunIndex Index { get; } = new(Path.GetFullPath(directory));

    public IReadOnlyList<string> Files() =>
        System.IO.Directory.Exists(Directory) ? System.IO.Directory.GetFiles(Directory, "*" + RunDatabase.Extension) : [];

    public IReadOnlyList<string> Ids() => [.. Files().Select(file => Path.GetFileNameWithoutExtension(file))];

    /// <summary>Newest first.</summary>
    /// <param name="search">Words that must all occur in the id, name, notes, tags, rig, state or verdict, in any letter case.</param>
    public IReadOnlyList<RunInfo> List(string? search = null)
    {
        var words = search?.Split(' ', StringSplitOptions.RemoveEmptyEntries) ?? [];
        static string Text(RunInfo run) =>
            $"{run.Id} {run.Name} {run.Notes} {string.Join(' ', run.Tags)} {run.Rig} {run.State} {run.Verdict}";
        bool Matches(RunInfo run) => words.All(word => Text(run).Contains(word, StringComparison.OrdinalIgnoreCase));
        return [.. Index.List().Where(Matches).OrderByDescending(run => run.StartedAt)];
    }

    /// <summary>The ids in a list that a user typed with commas.</summary>
    public static string[] SplitIds(string list) => list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    public bool Has(string idOrLatest) =>
        IsLatest(idOrLatest) ? Files().Count > 0 : IsName(idOrLatest) && File.Exists(FileOf(idOrLatest));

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

    /// <summary>For an id that came from a listing.</summary>
    public string FileOf(string id) => Path.Combine(Directory, id + RunDatabase.Extension);

    public RunReader Open(string idOrLatest) => RunReader.Open(PathOf(idOrLatest));

    public RunOutbox OpenOutbox(string id) => new(PathOf(id));

    /// <summary>Changes what a user says of a run. Null keeps what is there.</summary>
    public RunInfo Describe(string id, string? name, string? notes, IEnumerable<string>? tags = null, bool? pinned = null)
    {
        RunInfo.CheckLengths(name, notes);
        var tagList = tags is null ? null : PendingWrites.Json(RunLabel.CleanTags(tags));
        var path = PathOf(id);
        RunDatabase.Change(path, database => database.Execute(
            """
            UPDATE run SET name = coalesce($1, name), notes = coalesce($2, notes), tags = coalesce($3, tags), pinned = coalesce($4, pinned)
            """,
            name,
            notes,
            tagList,
            pinned));
        return Announce(path);
    }

    /// <summary>
    /// Stores a set-up beside the recording, by which the run is analysed from now on, and derives its results again.
    /// If that is cancelled the correction stands, and a service derives them later.
    /// </summary>
    /// <param name="corrected">Null goes back to the recorded set-up.</param>
    /// <exception cref="BadInputException">The run is being recorded, or the set-up does not fit its channels.</exception>
    public RunInfo Correct(string id, RigConfiguration? corrected, CancellationToken cancel = default)
    {
        var path = PathOf(id);
        RunSetup setup;
        using (var run = RunReader.Open(path))
        {
            setup = run.Info.State != RunState.Recording
                ? run.Setup
                : throw new BadInputException($"Run {run.Info.Id} is still being recorded. Stop it, then correct it.");
        }

        var correction = corrected is null ? null : Correction.Of(setup.Configuration, corrected, _time.GetLocalNow());
        _ = new BenchAnalysis((correction?.Configuration ?? setup.Configuration).ToSetup(), setup.Sources);
        try
        {
            using var writer = RunWriter.Resume(path, setup);
            writer.Correct(correction);
            writer.Commit();
            RunRecovery.Derive(writer, cancel, announces: false);
        }
        catch (OperationCanceledException)
        {
            Announce(path);
            throw;
        }

        return Announce(path);
    }

    /// <summary>Stores a log as a run, which appears only once it is whole.</summary>
    /// <param name="blocks">In the order of their times, to within a second. A block may be reused.</param>
    /// <param name="warnings">Asked after the last block for what was wrong with the log.</param>
    public RunInfo Import(
        RigConfiguration configuration,
        IReadOnlyList<Source> sources,
        IEnumerable<(int Source, SampleBlock Block)> blocks,
        string name = "",
        string notes = "",
        Func<IEnumerable<string>>? warnings = null,
        CancellationToken cancel = default)
    {
        RunInfo.CheckLengths(name, notes);
        _ = new BenchAnalysis(configuration.ToSetup(), sources);
        System.IO.Directory.CreateDirectory(Directory);
        var setup = new RunSetup(_time.GetLocalNow(), configuration with { Devices = [], Influx = new() }, sources);
        var draft = Path.Combine(Directory, $"{Guid.NewGuid():N}{ImportDraft}");
        try
        {
            using (var writer = RunWriter.Create(draft, setup, new(name, notes)))
            {
                RunImport.Write(writer, sources, blocks, warnings, cancel);
            }

            var path = FreePath(setup.StartedAt);
            File.Move(draft, path);
            return Announce(path);
        }
        finally
        {
            RunDatabase.Delete(draft);
        }
    }

    /// <exception cref="BadInputException">It is pinned, or being recorded.</exception>
    public void Delete(string id)
    {
        var path = PathOf(id);
        id = Path.GetFileNameWithoutExtension(path);
        switch (InfoIfReadable(path))
        {
            case { State: RunState.Recording }:
                throw new BadInputException($"Run {id} is still being recorded. Stop it, then delete it.");
            case { Pinned: true }:
                throw new BadInputException($"Run {id} is pinned. Unpin it, then delete it.");
        }

        using (FileLock.TakeRun(path))
        {
            RunDatabase.Delete(path);
        }

        Deleted?.Invoke(id);
    }

    /// <summary>Makes this process the folder's one service, until the result is disposed.</summary>
    public IDisposable Claim()
    {
        try
        {
            System.IO.Directory.CreateDirectory(Directory);
            DeleteDrafts();
            return FileLock.TryTake(Path.Combine(Directory, "service.lock"))
                ?? throw new BadInputException(
                    $"Another cardan is recording into {Directory}. Stop it, or give this one its own Storage.Directory.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException($"Storage.Directory: runs cannot be written to {Directory}. {error.Message}", error);
        }
    }

    public RunWriter Create(RunSetup setup, string name, string notes) => Create(setup, new RunLabel(name, notes));

    public RunWriter Create(RunSetup setup, RunLabel label)
    {
        System.IO.Directory.CreateDirectory(Directory);
        return RunWriter.Create(FreePath(setup.StartedAt), setup, label);
    }

    private static RunInfo? InfoIfReadable(string path)
    {
        try
        {
            using var run = RunReader.Open(path);
            return run.Info;
        }
        catch (BadInputException)
        {
            return null;
        }
    }

    // Windows' separators and drive letters are refused everywhere.
    private static bool IsName(string id) => id != "" && !id.Any(c => c is '/' or '\\' or ':' || char.IsControl(c));

    private static bool IsLatest(string id) => id.Equals(Latest, StringComparison.OrdinalIgnoreCase);

    /// <summary>Clears away what an import that was killed has left.</summary>
    private void DeleteDrafts()
    {
        // Only a kill leaves a lock's file behind.
        var drafts = System.IO.Directory.GetFiles(Directory, "*" + ImportDraft);
        foreach (var draft in drafts.Where(draft => File.Exists(FileLock.Of(draft)) && !FileLock.IsHeld(FileLock.Of(draft))))
        {
            RunDatabase.Delete(draft);
            File.Delete(FileLock.Of(draft));
        }
    }

    /// <summary>The id is the local time of the start, with a number after it where that is taken.</summary>
    private string FreePath(DateTimeOffset startedAt)
    {
        var stem = startedAt.ToString("yyyyMMdd-HHmmss", CultureInfo.InvariantCulture);
        return Enumerable.Range(1, int.MaxValue - 1).Select(n => FileOf(n == 1 ? stem : $"{stem}-{n}"))
            .First(file => !File.Exists(file) && !File.Exists(file + "-wal"));
    }

    private RunInfo Announce(string path)
    {
        using var run = RunReader.Open(path);
        Changed?.Invoke(run.Info);
        return run.Info;
    }
}
