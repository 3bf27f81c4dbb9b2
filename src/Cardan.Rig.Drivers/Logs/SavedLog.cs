using Cardan.Core;
using Cardan.Core.Sampling;
using Cardan.Rig.Drivers.Tables;
using Cardan.Rig.Drivers.Text;

namespace Cardan.Rig.Drivers.Logs;

/// <summary>A saved log of any length, in one file or several, as sources of raw rows on one time scale. Not thread-safe.</summary>
internal sealed class SavedLog : IDisposable
{
    /// <summary>Two shafts, a torque and the joints' angles.</summary>
    public const int MaxFiles = 8;

    /// <summary>The times are kept to 1 ns, which is a thousandth of a period at this rate.</summary>
    public const double MaxRateHz = 1e6;

    public const double MinRateHz = 0.01;

    private readonly List<TableFile> _tables = [];
    private readonly List<(string Name, LogFile File)> _files = [];
    private readonly List<LogReader> _readers = [];
    private readonly List<string> _warnings = [];
    private LogLane[]? _lanes;

    private SavedLog()
    {
    }

    /// <summary>Each has a time, and between them they have both shafts.</summary>
    public IReadOnlyList<Source> Sources => [.. _readers.Select(reader => reader.Source)];

    /// <summary>The fraction that has been read; 0 for a pipe.</summary>
    public double Progress => _tables.Sum(table => (double)table.File.Position) / Math.Max(1, _tables.Sum(table => table.File.Length));

    /// <summary>The lines below the titles and the header that were neither rows nor blank.</summary>
    public long Rejected => _files.Sum(each => each.File.Rejected.Count);

    /// <summary>What the user should know of the lines read so far, with the first places of those that were rejected.</summary>
    public IReadOnlyList<string> Warnings =>
    [
        .. _warnings.Distinct(),
        .. from each in _files
           let lines = each.File.Rejected
           where lines.Count > 0
           select $"Left out {lines.Count} {(lines.Count == 1 ? "line" : "lines")} of {each.Name}: {lines.Places}.",
    ];

    /// <summary>Finds out from the start of each file how to read it.</summary>
    /// <exception cref="BadInputException">A file is missing, empty, ambiguous or past a limit.</exception>
    public static SavedLog Open(LogRequest request)
    {
        var lists = request.Columns?.Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [];
        Check(request, lists.Length);
        var log = new SavedLog();
        try
        {
            foreach (var (n, path) in request.Paths.Index())
            {
                var columns = lists is [] ? null : LogColumns.Parse(lists[Math.Min(n, lists.Length - 1)]);
                log.Add(path, request, columns, ownShaft: request.Paths.Count == 1 ? null : n == 0 ? "input" : "output");
            }

            log.CheckShafts();
            return log;
        }
        catch
        {
            log.Dispose();
            throw;
        }
    }

    /// <summary>A block that has room for any source's rows.</summary>
    /// <param name="rows">At least a few hundred where there are several sources.</param>
    public SampleBlock NewBlock(int rows) => new(_readers.Max(reader => reader.Source.Channels.Count), rows);

    /// <summary>Clears the block and fills it with the next rows of one source. False when there are no more.</summary>
    /// <exception cref="BadInputException">A line is past a limit, the columns change, or no row can be read.</exception>
    public bool Read(SampleBlock block, out int source)
    {
        source = 0;
        if (_readers is [var only])
        {
            return only.Read(block);
        }

        if (_lanes is null)
        {
            _lanes = [.. _readers.Select(reader => new LogLane(reader))];
            Array.ForEach(_lanes, lane => lane.ReadAhead());
        }

        block.Clear();
        if (_lanes.Where(lane => lane.HasRows).MinBy(lane => lane.Next) is not { } earliest)
        {
            return false;
        }

        CheckOverlap(_lanes, earliest);
        source = Array.IndexOf(_lanes, earliest);
        earliest.Take(block);
        return true;
    }

    public void Dispose() => _tables.ForEach(table => table.Dispose());

    private static void Check(LogRequest request, int columnLists)
    {
        if (request.Paths.Count is 0 or > MaxFiles)
        {
            throw new BadInputException($"A log is one file, or one for each sensor, {MaxFiles} at most.");
        }

        if (columnLists > 1 && columnLists != request.Paths.Count)
        {
            throw new BadInputException(
                $"--columns gives {columnLists} lists for {request.Paths.Count} file(s). "
                + "Part the names with commas, and give one list for each file.");
        }

        if (request.RateHz is not (null or (>= MinRateHz and <= MaxRateHz)))
        {
            throw new BadInputException($"--rate is {request.RateHz}, and must be from {MinRateHz} to {MaxRateHz:N0} rows a second.");
        }
    }

    private static void CheckOverlap(LogLane[] lanes, LogLane next)
    {
        if (!next.HasBegun && Array.Find(lanes, lane => !lane.HasRows && lane.Reached.CompareTo(next.Next) < 0) is { } ended
            && next.Source.Channels[0].Quantity is Quantity.Input or Quantity.Output
            && ended.Source.Channels[0].Quantity is Quantity.Input or Quantity.Output)
        {
            throw new BadInputException(
                $"{ended.Source.Name} ends before {next.Source.Name} begins. "
                + "Their times must come from one clock, and be named with their units.");
        }
    }

    private void Add(string path, LogRequest request, Column[]? columns, string? ownShaft)
    {
        var options = new TableOptions
        {
            IsLog = true,
            IsKnownName = LogNames.IsKnown,
            Sheet = request.Sheet,
            LeadingTime = columns?.Contains(Column.Clock) == true
                ? columns.Contains(Column.Date) ? LeadingTime.Fields : LeadingTime.OneField
                : null,
        };
        TableFile OpenTable()
        {
            _tables.Add(TableFile.Open(path, options));
            return _tables[^1];
        }

        var table = OpenTable();
        _warnings.AddRange(table.File.Warning is { } warning ? [warning] : []);
        var finder = new LogColumns(table, request.RateHz is not null, ownShaft, _warnings);
        var file = new LogFile(columns is null ? finder.Found() : finder.Given(columns), request.RateHz, _warnings);
        if (file.Parts.Length > 1 && table.File.Length == 0)
        {
            throw new BadInputException(
                $"The rows of {table.Name} hold one shaft each, and cannot be read from a pipe. Save them as a file.");
        }

        // Each part goes through the file on its own, since one shaft's rows may all come before the other's.
        _files.Add((table.Name, file));
        _readers.AddRange(file.Parts.Select((part, n) => new LogReader(n == 0 ? table : OpenTable(), file, part)));
    }

    private void CheckShafts()
    {
        foreach (var shaft in (string[])["input", "output"])
        {
            var holders = Sources.Where(source => source.Channels.Any(channel => channel.Name == shaft)).ToArray();
            if (holders is not [_])
            {
                throw new BadInputException(holders is []
                    ? $"None of the files has an {shaft} column. Name it with --columns, once for each file."
                    : $"{holders[0].Name} and {holders[1].Name} both give the {shaft}. Several files make one log, a file for each shaft: "
                        + "name their columns with --columns, once for each file. Separate logs go one at a time.");
            }
        }
    }
}
