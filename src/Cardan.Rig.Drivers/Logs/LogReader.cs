using Cardan.Core;
using Cardan.Core.Sampling;
using Cardan.Rig.Drivers.Tables;
using Cardan.Rig.Drivers.Text;

namespace Cardan.Rig.Drivers.Logs;

/// <summary>What the readers of one file's parts have in common.</summary>
/// <param name="RateHz">Rows a second, in place of a time column.</param>
internal sealed record LogFile(LogPart[] Parts, double? RateHz, List<string> Warnings)
{
    public RejectedLines Rejected { get; } = new();
}

/// <summary>Streams one part of a saved file as raw rows, in fixed memory and with no allocation for a row. Not thread-safe.</summary>
internal sealed class LogReader
{
    /// <summary>A file whose first so many lines are all rejected is not read to its end.</summary>
    private const int HopelessLines = 20_000;

    private readonly LastLine _lastLine = new();
    private readonly TableFile _table;
    private readonly LogFile _file;
    private readonly LogPart _part;
    private readonly SavedText _text;
    private readonly TableShape _shape;
    private readonly LogMarks _marks;
    private readonly RowParser _parser;
    private readonly ValueWatch _watch;
    private readonly (int Fingerprint, bool HasLabels) _usual;
    private readonly long _firstLine;
    private readonly bool _firstLineIsCut;
    private PlainRows? _plain;
    private long _rows;

    // For a log with no time column: the rows that were sent, readable or not, and whether an unknown number of them was lost.
    private long _periods;
    private bool _lostCount;

    /// <param name="table">Not yet read.</param>
    public LogReader(TableFile table, LogFile file, LogPart part)
    {
        _table = table;
        _file = file;
        _part = part;
        _text = table.Text;
        _shape = table.Shape;
        var name = part.Claims is null ? table.Name : $"{table.Name}, {Layout.Channels[0].Name}";
        Source = new(name, ClockKind.Logged, Layout.Channels, Layout.ClockWrapNs);
        _watch = new(Source, file.Warnings);

        // Rows above the header are from before a reboot, unless they are so few as to be a title's figures.
        var header = table.Header;
        var rowsAbove = table.FirstLines.TakeWhile(line => line.Number < header?.Line.Number).Count(_shape.IsRow);
        var followsHeader = header is not null && rowsAbove < TableHeader.SureRows;
        var lines = table.FirstLines
            .SkipWhile(line => followsHeader ? line.Number <= header!.LastLineNumber : !_shape.IsRow(line))
            .ToList();
        _firstLine = lines.Count > 0 ? lines[0].Number : long.MaxValue;
        lines = part.Claims is { } claims ? lines.FindAll(line => claims(_shape.Fields, _shape.Split(line))) : lines;

        _marks = new(_shape, Layout, lines, file.Warnings);
        _parser = new(Layout, _shape.Format, _marks.Marks);
        var trial = new RowParser(Layout, _shape.Format, _marks.Marks);
        var typical = _shape.Content((part.Claims is null || lines is [] ? _shape.Typical : lines[lines.Count / 2]).Text);
        trial.Parse(typical);
        _usual = (trial.Shape(typical), trial.Fields.HasLabels);

        // Between spaces, a banner's words may have passed for a header.
        var startsWhole = followsHeader && (_shape.Format.Separator != 0 || header!.Names.Any(LogNames.IsKnown));
        _firstLineIsCut = !startsWhole && lines.FirstOrDefault()?.Number == _firstLine && StartsMidLine(trial, lines);
        _plain = FastPath();
    }

    public Source Source { get; }

    private ColumnLayout Layout => _part.Layout;

    private bool IsFirstPart => ReferenceEquals(_part, _file.Parts[0]);

    /// <summary>Clears the block and fills it with the next rows. False when there are no more.</summary>
    /// <exception cref="BadInputException">A line is past a limit, the columns change, or no row can be read.</exception>
    public bool Read(SampleBlock block)
    {
        block.Clear();
        while (!block.IsFull && !(_lostCount && block.Count > 0))
        {
            block.FollowsGap |= _lostCount && _rows > 0;
            _lostCount = false;
            var first = block.Count;
            if (_text.LineNumber >= _firstLine)
            {
                _plain?.Read(_text, block);
                Pace(block, first);
            }

            var isHopeless = _rows + block.Count == 0 && IsFirstPart && _file.Rejected.Count > HopelessLines;
            if (block.IsFull || isHopeless || !_text.TryReadLine(out var line))
            {
                break;
            }

            if (!line.IsEmpty && _text.LineNumber >= _firstLine && Accepts(_shape.Content(line)))
            {
                block.Add(_parser.Tick, 0, _parser.Values);
                Pace(block, block.Count - 1);
            }
        }

        _rows += block.Count;
        _watch.Add(block);
        if (block.Count == 0)
        {
            End();
        }

        return block.Count > 0;
    }

    private void End()
    {
        _watch.End();
        if (_rows == 0)
        {
            var whose = _part.Claims is null ? "" : $" of the {Layout.Channels[0].Name}";
            var places = _file.Rejected.Count > 0 ? $": {_file.Rejected.Places}" : "";
            throw new BadInputException($"{_table.Name} has no row{whose} that can be read{places}.");
        }
    }

    private void Pace(SampleBlock block, int from)
    {
        for (var row = from; _file.RateHz is { } rate && row < block.Count; row++)
        {
            block.Ticks[row] = (long)Math.Round(_periods++ * (1e9 / rate));
        }
    }

    private PlainRows? FastPath() =>
        _usual.HasLabels || _part.Claims is not null || Layout.Time == Column.Clock || Layout.Columns.Count > _shape.Count
            ? null
            : new(Layout, _shape.Format, _shape.Count, _marks.Marks);

    /// <summary>A terminal that was opened on a running device may have missed the first digits.</summary>
    private bool StartsMidLine(RowParser parser, List<SavedLine> lines)
    {
        var starts = new List<LineStart>();
        foreach (var line in lines.Take(10))
        {
            var text = _shape.Content(line.Text);
            if (parser.Parse(text) == LineKind.Row && HasUsualShape(parser, text))
            {
                starts.Add(LineStart.Of(parser, Layout, text));
            }
            else if (starts.Count == 0)
            {
                return false;
            }
        }

        return starts is [var first, var next, var afterNext, ..] && !first.Resembles(next) && !first.LeadsTo(next, afterNext, Layout);
    }

    private bool Accepts(ReadOnlySpan<byte> line)
    {
        var kind = _parser.Parse(line);
        var fields = _parser.Fields;
        if (kind != LineKind.Nothing && _part.Claims?.Invoke(fields, line) == false)
        {
            PassOver(line);
            return false;
        }

        while (_parser.Unreadable is { } field && field < fields.Count
            && _marks.TrySettle(field, fields.Value(line, field), _text.LineNumber))
        {
            kind = _parser.Parse(line);
            _plain = FastPath();
        }

        if (kind == LineKind.Nothing)
        {
            return false;
        }

        if (kind == LineKind.Rejected || (kind == LineKind.Row && !HasUsualShape(_parser, line)))
        {
            Reject(line);
            return false;
        }

        if ((_firstLineIsCut && _text.LineNumber == _firstLine) || (_text.IsNearEnd && !EndsWhole(line)))
        {
            _file.Rejected.Add(_text.LineNumber, $"{SavedFile.Quote(line)} looks cut off");
            _periods++;
            return false;
        }

        return true;
    }

    /// <summary>A line that no part claims is rejected once, by the first.</summary>
    private void PassOver(ReadOnlySpan<byte> line)
    {
        var isClaimed = !IsFirstPart;
        for (var n = 1; n < _file.Parts.Length && !isClaimed; n++)
        {
            isClaimed = _file.Parts[n].Claims!(_parser.Fields, line);
        }

        if (!isClaimed && !IsRepeatedHeader(line))
        {
            _file.Rejected.Add(_text.LineNumber, _file.Rejected.WantsReason ? $"{SavedFile.Quote(line)} has no input or output" : null);
        }
    }

    /// <summary>Two lines run together, or one that lost its first fields, would put numbers in the wrong columns.</summary>
    private bool HasUsualShape(RowParser parser, ReadOnlySpan<byte> line) =>
        (!_usual.HasLabels && !parser.Fields.HasLabels
            && (parser.Fields.Count == _shape.Count || parser.Fields.Count == _table.Header?.Names.Length))
        || parser.Shape(line) == _usual.Fingerprint;

    private bool EndsWhole(ReadOnlySpan<byte> line)
    {
        var last = _parser.Fields.Count - 1;
        var field = _parser.Fields.Value(line, last);
        var column = last < Layout.Columns.Count ? Layout.Columns[last] : Column.Skip;
        var isLastField = last == _shape.Count - 1 || (_part.Claims is not null && column.IsUsed);
        if (!_text.LineIsOpen || !line.EndsWith(field) || last >= _shape.Count)
        {
            if (isLastField)
            {
                _lastLine.Add(field, _marks.Marks[last]);
            }

            return true;
        }

        if (!isLastField)
        {
            return !_shape.HoldsNumbers.AsSpan(last).Contains(true);
        }

        return column.IsText
            ? _lastLine.IsLongEnough(field)
            : !(_shape.HoldsNumbers[last] || column.IsUsed) || _lastLine.IsWhole(field, _marks.Marks[last]);
    }

    private void Reject(ReadOnlySpan<byte> line)
    {
        var fields = _parser.Fields;
        if (fields.Count > LineFields.MaxCount)
        {
            throw TableShape.TooManyColumns(_table.Name, _text.LineNumber);
        }

        if (IsRepeatedHeader(line))
        {
            return;
        }

        // A row with a bad value still took its period. Any other line with digits may be what is left of several rows.
        var isRow = _parser.Unreadable < fields.Count && fields.Count == _shape.Count;
        _periods += isRow || Numeral.HasDigit(line) ? 1 : 0;
        _lostCount |= _file.RateHz is not null && !isRow && Numeral.HasDigit(line);
        _file.Rejected.Add(_text.LineNumber, _file.Rejected.WantsReason ? Reason(line, isRow) : null);
    }

    private string Reason(ReadOnlySpan<byte> line, bool isRow) => isRow && _parser.Unreadable is { } field
        ? $"{Layout.Columns[field].Name} is {SavedFile.Quote(_parser.Fields.Value(line, field))}"
        : $"{SavedFile.Quote(line)} {(_text.LineIsOpen ? "looks cut off" : "is not like the rows")}";

    /// <summary>A reboot repeats the header, and so do files that were joined. If it has changed, so has the meaning of the rows.</summary>
    private bool IsRepeatedHeader(ReadOnlySpan<byte> line)
    {
        if (_table.Header is not { } header || _parser.Unreadable is null || Numeral.IsNumber(_parser.Fields.Value(line, 0))
            || Numeral.IsNumber(_parser.Fields.Value(line, _parser.Fields.Count - 1)))
        {
            return false;
        }

        var names = TableHeader.NamesIn(_shape, line);
        if (names.SequenceEqual(header.Names, StringComparer.OrdinalIgnoreCase))
        {
            return true;
        }

        var isHeader = names.Count(LogNames.IsKnown) >= Math.Clamp(header.Names.Count(LogNames.IsKnown), 2, 3);
        if (isHeader && !names.Select(Column.Named).SequenceEqual(header.Names.Select(Column.Named)))
        {
            throw new BadInputException(
                $"{_table.Name}, line {_text.LineNumber}: the header {SavedFile.Quote(line)} "
                + $"differs from that in line {header.Line.Number}. Split the file there.");
        }

        return false;
    }
}
