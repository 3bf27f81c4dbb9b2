using System.Text.Json;
using Cardan.Core;
using Cardan.Core.Comparison;
using Cardan.Core.Sampling;
using Cardan.Rig.Service.Configuration;

namespace Cardan.Rig.Service.Runs;

/// <summary>Reads one run, on one thread, also while it is being recorded. Opening it reads its first few pages only.</summary>
internal sealed class RunReader : IDisposable
{
    private const int MaxDamageNotes = 20;

    private readonly RunDatabase _database;
    private readonly List<string> _damage = [];
    private readonly RunProgress? _progress;
    private readonly RevolutionReader _revolutions;
    private readonly EventReader _events;

    private RunReader(RunDatabase database)
    {
        // Before the state is read, or a run that ends in between would look interrupted.
        var locked = FileLock.IsHeld(FileLock.Of(database.FilePath));
        _database = database;
        Setup = RunSetup.Read(database);
        Info = Setup.Describe(Path.GetFileNameWithoutExtension(database.FilePath)) with
        {
            SizeBytes = database.SizeBytes,
            State = RunState.Interrupted,
        };
        if (!Setup.Intact)
        {
            Note("its stored configuration has been altered, so check it, or give one with --config");
        }

        try
        {
            _progress = RunProgress.Read(database, Info, locked);
            Info = _progress.Info;
        }
        catch (IOException)
        {
            Note("its name, notes, length or summary cannot be read");
        }

        Info = Info with
        {
            Problem = Info.Problem ?? _damage.FirstOrDefault() ?? Setup.KnownFault,
            Undelivered = Info.State == RunState.Recording ? 0 : CountUndelivered(),
        };
        _revolutions = new(database, Info, Note);
        _events = new(database, Note);
    }

    public string FilePath => _database.FilePath;

    public RunInfo Info { get; }

    /// <summary>As it was recorded.</summary>
    public RunSetup Setup { get; }

    public Correction? Correction => _progress?.Correction;

    /// <summary>What the run is analysed by: its correction, or else its recorded set-up.</summary>
    public RigConfiguration Configuration => Correction?.Configuration ?? Setup.Configuration;

    public IReadOnlyList<Source> Sources => Setup.Sources;

    /// <summary>The last that was stored.</summary>
    public AnalysisSummary? Summary => field ??= _progress?.Summary is { } summary
        ? summary with { OrderTracking = ReadJson<OrderTracking>("SELECT data FROM tracking") }
        : null;

    /// <summary>How far the shafts had been counted when the run began, where it followed on without a break.</summary>
    public Bookmark? Start => _progress?.Start;

    public bool ResultsComplete => Info.ResultsComplete;

    /// <summary>Whether the stored results can stand for the run. Those of a run that was killed stop short of its samples.</summary>
    public bool HasResults => ResultsComplete || Info.State == RunState.Recording;

    /// <summary>The version of the program that derived the stored results.</summary>
    public string ResultsBy => _progress?.ResultsBy ?? Setup.Software;

    /// <summary>The time up to which motion has been queued or noted for InfluxDB.</summary>
    public double? QueuedUntil => _progress?.QueuedUntil;

    /// <summary>What was found missing in the reading so far, in sentences.</summary>
    public IReadOnlyList<string> Damage => _damage;

    /// <summary>What whoever uses the run's numbers must be told: its damage, its log's faults, and its recording program's.</summary>
    public IEnumerable<string> Warnings => _damage.Concat(_progress?.Warnings ?? []).Append(Setup.KnownFault).OfType<string>();

    /// <exception cref="BadInputException">It is not a run that this version can read.</exception>
    public static RunReader Open(string path)
    {
        if (!File.Exists(path))
        {
            throw new RunNotFoundException($"{path} does not exist.");
        }

        RunDatabase? database = null;
        try
        {
            database = RunDatabase.OpenToRead(Path.GetFullPath(path));
            return new(database);
        }
        catch (Exception error) when (error is IOException or BadInputException)
        {
            database?.Dispose();
            throw new BadInputException(error.Message, error);
        }
    }

    /// <summary>The raw blocks that overlap the range, in the order of their arrival. Each source's block is reused.</summary>
    public IEnumerable<(int Source, SampleBlock Block)> Blocks(TimeRange? range = null)
    {
        var (from, to) = range ?? TimeRange.All;
        var reader = new SampleReader(Sources, fromStart: range is null, (source, rows, time) =>
            Note(FormattableString.Invariant($"{rows} samples of {Sources[source].Name} are missing before {time:F2} s")));
        var damaged = false;
        var blobs = new TimedBlobs(_database, "blocks", Info.Duration)
            .Between(TimedBlobs.Key(from - RawBlock.MaxSeconds), TimedBlobs.Key(to + RawBlock.MaxRestingSeconds), () => damaged = true);
        foreach (var (source, block) in reader.Read(blobs))
        {
            if (block.Arrivals[^1] * 1e-9 >= from && block.Arrivals[0] * 1e-9 <= to)
            {
                yield return (source, block);
            }
        }

        if (range is null && Info.Samples - reader.Accounted is > 0 and var lost)
        {
            Note($"the last {lost} of its {Info.Samples} samples are missing");
        }
        else if ((damaged || reader.FoundUnreadable) && !reader.FoundMissing)
        {
            Note("some raw samples cannot be read");
        }
    }

    /// <summary>About how many points of motion InfluxDB gets for so many seconds of this run.</summary>
    public double MotionPoints(double seconds, double? rateHz = null) =>
        seconds * Math.Min(rateHz ?? Configuration.Influx.SampleRateHz, Info.Samples / Math.Max(1, Info.Duration) / Sources.Count);

    /// <summary>The stored revolutions that begin in the range.</summary>
    public IEnumerable<Revolution> Revolutions(TimeRange? range = null) => _revolutions.In(range ?? TimeRange.All);

    public Revolution? LastRevolution() => _revolutions.Last();

    /// <inheritdoc cref="RevolutionReader.Outlined"/>
    public IEnumerable<Revolution> Outlined(TimeRange range) => _revolutions.Outlined(range);

    public Bookmark? BookmarkBefore(double time) =>
        ReadJson<Bookmark>("SELECT data FROM bookmarks WHERE time_us <= $1 ORDER BY time_us DESC LIMIT 1", TimedBlobs.Key(time));

    /// <inheritdoc cref="EventReader.All"/>
    public IReadOnlyList<BenchEvent> Events() => _events.All();

    /// <inheritdoc cref="EventReader.ById"/>
    public IEnumerable<(long Id, BenchEvent Event)> EventsById(long first, long last) => _events.ById(first, last);

    /// <inheritdoc cref="EventReader.Page"/>
    public EventPage Events(int offset, int limit, TimeRange? range = null, string? kind = null) =>
        _events.Page(offset, limit, range ?? TimeRange.All, kind);

    public void Dispose() => _database.Dispose();

    /// <summary>From a table that format 1 lacks. Null where there is no such row.</summary>
    private T? ReadJson<T>(string sql, params object?[] arguments)
    {
        try
        {
            return _database.Format == 1
                ? default
                : _database.Query(sql, row => JsonSerializer.Deserialize<T>(row.GetString(0), JsonFormat.Compact), arguments)
                    .FirstOrDefault();
        }
        catch (IOException)
        {
            Note("some stored results cannot be read; an analysis of the raw samples gives them again");
            return default;
        }
    }

    private long CountUndelivered()
    {
        try
        {
            return RunOutbox.Count(_database).Points;
        }
        catch (IOException)
        {
            // Not known, and so not none.
            return 1;
        }
    }

    private void Note(string what)
    {
        var text = $"Run {Info.Id} is damaged: {(_damage.Count < MaxDamageNotes ? what : "more is missing than is listed here")}.";
        if (!_damage.Contains(text))
        {
            _damage.Add(text);
        }
    }
}
