using System.Text.Json;
using Cardan.Core;
using Cardan.Core.Comparison;
using Cardan.Core.Sampling;
using Cardan.Rig.Service.Configuration;
using Microsoft.Data.Sqlite;

namespace Cardan.Rig.Service.Runs;

/// <summary>Reads one run, on one thread, also while it is being recorded. Opening it reads its first few pages only.</summary>
internal sealed class RunReader : IDisposable
{
    private const int MaxDamageNotes = 20;
    private const long SearchStrideUs = 100_000;
    private const long FarthestKey = 1L << 50;

    // Dozens for each pixel of a plot, and read in a twentieth of a second.
    private const int MaxPlottedRevolutions = 50_000;

    private readonly RunDatabase _database;
    private readonly List<string> _damage = [];
    private readonly RunProgress? _progress;

    private RunReader(RunDatabase database)
    {
        // Before the state is read, or a run that ends in between would look interrupted.
        var locked = FileLock.IsHeld(FileLock.Of(database.FilePath));
        (_database, Setup) = (database, RunSetup.Read(database));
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
        var blobs = Blobs("blocks", Key(from - RawBlock.MaxSeconds), Key(to + RawBlock.MaxRestingSeconds), () => damaged = true);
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
    public IEnumerable<Revolution> Revolutions(TimeRange? range = null) => Revolutions(0, range ?? TimeRange.All);

    public Revolution? LastRevolution() =>
        Revolutions(new TimeRange(KeyBefore("revolutions", -FarthestKey, FarthestKey) * 1e-6 - 1, double.PositiveInfinity)).LastOrDefault();

    /// <summary>The revolutions that begin in the range, or their <see cref="Outline"/> where they are too many to plot.</summary>
    public IEnumerable<Revolution> Outlined(TimeRange range)
    {
        var share = Math.Min(1, (range.To - range.From) / Math.Max(1, Info.Duration));
        var level = 0;
        for (var count = Info.Revolutions * share; count > MaxPlottedRevolutions && _database.Format > 1; count /= Outline.Thinning)
        {
            level++;
        }

        // A level stops short of the end, where the one below has a block that is not full.
        for (var lastTime = double.NegativeInfinity; level >= 0; level--)
        {
            foreach (var revolution in Revolutions(level, range).Where(revolution => revolution.Time > lastTime))
            {
                lastTime = revolution.Time;
                range = range with { From = revolution.Time };
                yield return revolution;
            }
        }
    }

    public Bookmark? BookmarkBefore(double time) =>
        ReadJson<Bookmark>("SELECT data FROM bookmarks WHERE time_us <= $1 ORDER BY time_us DESC LIMIT 1", Key(time));

    /// <summary>All of them, in the order of their times.</summary>
    public IReadOnlyList<BenchEvent> Events() => [.. EventsById(0, FarthestKey).Select(row => row.Event).OrderBy(each => each.Time)];

    /// <summary>In the order in which they were stored.</summary>
    public IEnumerable<(long Id, BenchEvent Event)> EventsById(long first, long last) =>
        new TableScan(_database, "events", "time_s, kind, text", Stride: 1, LastKey: 1 << 24)
            .Rows(first, last, row => (row.GetInt64(0), EventOf(row)), _ => Note("some events cannot be read"));

    /// <summary>One page of the events in a range, in the order of their times.</summary>
    /// <param name="kind">Null is every kind.</param>
    public EventPage Events(int offset, int limit, TimeRange? range = null, string? kind = null)
    {
        var (from, to) = range ?? TimeRange.All;
        var where = $"FROM events WHERE time_s BETWEEN $1 AND $2 AND {(kind is null ? "$3 IS NULL" : "kind = $3")}";
        try
        {
            var page = _database.Query(
                $"SELECT id, time_s, kind, text {where} ORDER BY time_s, id LIMIT $4 OFFSET $5", EventOf, from, to, kind, limit, offset);
            return new([.. page], offset, _database.Integer($"SELECT count(*) {where}", from, to, kind));
        }
        catch (IOException)
        {
            // Only a scan finds its way past damage.
            var found = Events().Where(each => each.Time >= from && each.Time <= to && (kind ?? each.Kind) == each.Kind).ToList();
            return new([.. found.Skip(offset).Take(limit)], offset, found.Count);
        }
    }

    public void Dispose() => _database.Dispose();

    private static BenchEvent EventOf(SqliteDataReader row) => new(row.GetDouble(1), row.GetString(2), row.GetString(3));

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

    /// <param name="level">Of the outline; 0 has every revolution.</param>
    private IEnumerable<Revolution> Revolutions(int level, TimeRange range)
    {
        var (table, reader) = (level == 0 ? "revolutions" : "outline", new ColumnReader());
        void NoteDamage() => Note("some stored revolutions cannot be read; an analysis of the raw samples gives them again");
        var first = KeyBefore(table, Outline.Key(level, -FarthestKey), Outline.Key(level, Key(range.From)));
        foreach (var data in Blobs(table, first, Outline.Key(level, Key(range.To) + 1), NoteDamage))
        {
            if (!TryDecode(() => level == 0 ? RevolutionBlock.Decode(reader, data) : Outline.Decode(reader, data), out var revolutions))
            {
                NoteDamage();
                continue;
            }

            foreach (var revolution in revolutions.Where(revolution => revolution.Time >= range.From && revolution.Time <= range.To))
            {
                yield return revolution;
            }
        }
    }

    private IEnumerable<byte[]> Blobs(string table, long from, long to, Action onDamage) =>
        new TableScan(_database, table, "data", SearchStrideUs, Info.Duration > 0 ? Key(Info.Duration + 1) : FarthestKey)
            .Rows(from, to, row => row.GetFieldValue<byte[]>(1), _ => onDamage());

    /// <summary>The table's last key between the two, or else the lowest.</summary>
    private long KeyBefore(string table, long lowest, long key)
    {
        try
        {
            var sql = $"SELECT rowid FROM {table} WHERE rowid BETWEEN $1 AND $2 ORDER BY rowid DESC LIMIT 1";
            return _database.Query(sql, row => row.GetInt64(0), lowest, key).FirstOrDefault(lowest);
        }
        catch (IOException)
        {
            return lowest;
        }
    }

    private static long Key(double seconds) => (long)Math.Clamp(seconds * 1e6, -FarthestKey, FarthestKey);

    private static bool TryDecode<T>(Func<T> decode, out T value)
    {
        try
        {
            value = decode();
            return true;
        }
        catch (InvalidDataException)
        {
            value = default!;
            return false;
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

/// <summary>Some of a run's events.</summary>
/// <param name="Offset">How many come before these.</param>
internal sealed record EventPage(IReadOnlyList<BenchEvent> Events, int Offset, long Total);
