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
    private const long SearchStrideUs = 100_000;
    private const long FarthestKey = 1L << 50;

    private readonly RunDatabase _database;
    private readonly List<string> _damage = [];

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
            ReadProgress(locked);
        }
        catch (IOException)
        {
            Note("its name, notes, length or summary cannot be read");
        }

        Info = Info with { Problem = Info.Problem ?? Warnings.FirstOrDefault() };
    }

    public RunInfo Info { get; private set; }

    public RunSetup Setup { get; }

    public RigConfiguration Configuration => Setup.Configuration;

    public IReadOnlyList<Source> Sources => Setup.Sources;

    /// <summary>The last that the live analysis stored.</summary>
    public AnalysisSummary? Summary { get; private set; }

    /// <summary>False while the stored revolutions and summary may stop short of the raw samples.</summary>
    public bool ResultsComplete { get; private set; }

    /// <summary>Whether the stored results can stand for the run. Those of a run that was killed stop short of its samples.</summary>
    public bool HasResults => ResultsComplete || Info.State == RunState.Recording;

    /// <summary>The time of the last motion row that was queued for InfluxDB.</summary>
    public double? QueuedUntil { get; private set; }

    /// <summary>What was found missing in the reading so far, in sentences.</summary>
    public IReadOnlyList<string> Damage => _damage;

    /// <summary>What whoever uses the run's numbers must be told: the damage, and a known fault of the recording program.</summary>
    public IEnumerable<string> Warnings => Setup.KnownFault is { } fault ? _damage.Append(fault) : _damage;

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
        var blocks = Sources.Select(source => new SampleBlock(source.Channels.Count, RawBlock.MaxRows)).ToArray();
        var nextRows = Sources.Select(_ => range is null ? 0 : (long?)null).ToArray();
        var (reader, rows, accounted) = (new ColumnReader(), 0L, 0L);
        var (from, to) = range ?? new(double.NegativeInfinity, double.PositiveInfinity);
        var damaged = false;
        foreach (var data in Blobs("blocks", Key(from - RawBlock.MaxSeconds), Key(to + RawBlock.MaxSeconds), () => damaged = true))
        {
            if (!TryDecode(() => RawBlock.Decode(reader, data, blocks), out var found) || found.FirstRow < nextRows[found.Source])
            {
                damaged = true;
                continue;
            }

            var block = blocks[found.Source];
            if (found.FirstRow - nextRows[found.Source] is > 0 and var missing)
            {
                Note(FormattableString.Invariant(
                    $"{missing} samples of {Sources[found.Source].Name} are missing before {block.Arrivals[0] * 1e-9:F2} s"));
                (block.FollowsGap, accounted) = (true, accounted + missing);
            }

            (nextRows[found.Source], rows) = (found.FirstRow + block.Count, rows + block.Count);
            if (block.Arrivals[^1] * 1e-9 >= from && block.Arrivals[0] * 1e-9 <= to)
            {
                yield return (found.Source, block);
            }
        }

        if (range is null && Info.Samples - rows - accounted is > 0 and var lost)
        {
            Note($"the last {lost} of its {Info.Samples} samples are missing");
        }
        else if (damaged && accounted == 0)
        {
            Note("some raw samples cannot be read");
        }
    }

    /// <summary>The stored revolutions that begin in the range.</summary>
    public IEnumerable<Revolution> Revolutions(TimeRange? range = null)
    {
        var (from, to) = range ?? new(double.NegativeInfinity, double.PositiveInfinity);
        var reader = new ColumnReader();
        void NoteDamage() => Note("some stored revolutions cannot be read; an analysis of the raw samples gives them again");
        foreach (var data in Blobs("revolutions", RevolutionKeyBefore(Key(from)), Key(to) + 1, NoteDamage))
        {
            if (!TryDecode(() => RevolutionBlock.Decode(reader, data), out var revolutions))
            {
                NoteDamage();
                continue;
            }

            foreach (var revolution in revolutions.Where(revolution => revolution.Time >= from && revolution.Time <= to))
            {
                yield return revolution;
            }
        }
    }

    /// <summary>In the order of their times.</summary>
    public IReadOnlyList<BenchEvent> Events() =>
    [
        .. new TableScan(_database, "events", "time_s, kind, text", Stride: 1, LastKey: 1 << 24)
            .Rows(
                0,
                FarthestKey,
                row => new BenchEvent(row.GetDouble(1), row.GetString(2), row.GetString(3)),
                _ => Note("some events cannot be read"))
            .OrderBy(benchEvent => benchEvent.Time),
    ];

    public void Dispose() => _database.Dispose();

    private void ReadProgress(bool locked)
    {
        const string Sql =
            "SELECT name, notes, state, problem, duration_s, samples, revolutions, results_complete, queued_until_s, summary FROM run";
        var found = _database.Query(Sql, row =>
        {
            Info = Info with
            {
                Name = row.GetString(0),
                Notes = row.GetString(1),
                State = row.GetString(2) switch
                {
                    "complete" => RunState.Complete,
                    "recording" when locked => RunState.Recording,
                    _ => RunState.Interrupted,
                },
                Problem = row.IsDBNull(3) ? null : row.GetString(3),
                Duration = row.GetDouble(4),
                Samples = row.GetInt64(5),
                Revolutions = row.GetInt64(6),
            };
            (ResultsComplete, QueuedUntil) = (row.GetBoolean(7), row.IsDBNull(8) ? null : row.GetDouble(8));
            Summary = row.IsDBNull(9) ? null : JsonSerializer.Deserialize<AnalysisSummary>(row.GetString(9), JsonFormat.Compact);
            return Info.With(Summary);
        });
        Info = found.FirstOrDefault() ?? throw new IOException();
    }

    private IEnumerable<byte[]> Blobs(string table, long from, long to, Action onDamage) =>
        new TableScan(_database, table, "data", SearchStrideUs, Info.Duration > 0 ? Key(Info.Duration + 1) : FarthestKey)
            .Rows(from, to, row => row.GetFieldValue<byte[]>(1), _ => onDamage());

    private long RevolutionKeyBefore(long key)
    {
        try
        {
            const string Sql = "SELECT time_us FROM revolutions WHERE time_us <= $1 ORDER BY time_us DESC LIMIT 1";
            return _database.Query(Sql, row => row.GetInt64(0), key).FirstOrDefault(key);
        }
        catch (IOException)
        {
            return -FarthestKey;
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
