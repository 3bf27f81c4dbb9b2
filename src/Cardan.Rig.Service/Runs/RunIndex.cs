using System.Text.Json;
using Cardan.Core;

namespace Cardan.Rig.Service.Runs;

/// <summary>
/// Remembers each finished run's line, so that a listing opens only the files that are new or changed.
/// Its file in the folder is a cache: it may be deleted at any time, and is not needed on a read-only disk. Thread-safe.
/// </summary>
internal sealed class RunIndex(string directory)
{
    public const string FileName = "runs.index";

    // FAT keeps a file's time to two seconds, so a younger file could change again and look the same.
    private static readonly TimeSpan SettlingTime = TimeSpan.FromSeconds(3);

    // So few runs are opened quickly enough.
    private const int MinRunsToSave = 20;

    private readonly Lock _lock = new();
    private readonly string _path = Path.Combine(directory, FileName);
    private Dictionary<string, Entry>? _entries;
    private int _unsaved;

    /// <summary>How many times a run file was opened.</summary>
    public long Opened { get; private set; }

    public List<RunInfo> List()
    {
        lock (_lock)
        {
            var files = Directory.Exists(directory) ? new DirectoryInfo(directory).GetFiles() : [];
            // A run with a write-ahead log or a lock can change while its own file does not.
            var inUse = files.Where(file => file.Name.EndsWith("-lock", StringComparison.Ordinal) || HoldsCommits(file))
                .Select(file => Path.GetFileNameWithoutExtension(file.Name))
                .ToHashSet();
            var known = _entries ?? Load();
            _entries = [];
            var runs = files.Where(file => file.Extension == RunDatabase.Extension)
                .Select(file => InfoOf(file, known, inUse))
                .OfType<RunInfo>()
                .ToList();
            if (_unsaved >= MinRunsToSave)
            {
                Save();
            }

            return runs;
        }
    }

    private static bool HoldsCommits(FileInfo file) =>
        file.Name.EndsWith("-wal", StringComparison.Ordinal) && file is { Exists: true, Length: > 0 };

    private static string IdOf(FileInfo file) => Path.GetFileNameWithoutExtension(file.Name);

    /// <summary>Null for a file that was deleted meanwhile.</summary>
    private RunInfo? InfoOf(FileInfo file, Dictionary<string, Entry> known, HashSet<string> inUse)
    {
        if (!file.Exists)
        {
            return null;
        }

        var id = IdOf(file);
        if (!inUse.Contains(id) && known.GetValueOrDefault(id) is { Run: not null } entry
            && entry.Length == file.Length && entry.WrittenAt == file.LastWriteTimeUtc)
        {
            _entries![id] = entry;
            return entry.Run;
        }

        var settled = !inUse.Contains(id) && (DateTime.UtcNow - file.LastWriteTimeUtc).Duration() > SettlingTime;
        var run = Open(file);
        if (settled && run?.State is RunState.Complete or RunState.Interrupted)
        {
            _entries![id] = new(file.Length, file.LastWriteTimeUtc, run);
            _unsaved++;
        }

        return run;
    }

    private RunInfo? Open(FileInfo file)
    {
        Opened++;
        try
        {
            using var run = RunReader.Open(file.FullName);
            return run.Info;
        }
        catch (BadInputException error)
        {
            return !File.Exists(file.FullName) ? null : new()
            {
                Id = IdOf(file),
                State = RunState.Unreadable,
                Problem = error.Message,
                StartedAt = file.LastWriteTimeUtc,
                SizeBytes = file.Length,
            };
        }
    }

    private Dictionary<string, Entry> Load()
    {
        try
        {
            using var file = File.Open(_path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            var saved = JsonSerializer.Deserialize<Saved>(file, JsonFormat.Compact);
            return saved is { Entries: not null } && saved.Software == RunSetup.ThisSoftware ? saved.Entries : [];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or JsonException)
        {
            return [];
        }
    }

    private void Save()
    {
        _unsaved = 0;
        var draft = $"{_path}.{Environment.ProcessId}";
        try
        {
            try
            {
                using (var file = File.Create(draft))
                {
                    JsonSerializer.Serialize(file, new Saved(RunSetup.ThisSoftware, _entries!), JsonFormat.Compact);
                }

                File.Move(draft, _path, overwrite: true);
            }
            finally
            {
                File.Delete(draft);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The next program to list them opens the runs again.
        }
    }

    private sealed record Entry(long Length, DateTime WrittenAt, RunInfo Run);

    private sealed record Saved(string Software, Dictionary<string, Entry> Entries);
}
