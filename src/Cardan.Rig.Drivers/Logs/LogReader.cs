using Cardan.Core;
using Cardan.Core.Sampling;
using Cardan.Rig.Drivers.Text;

namespace Cardan.Rig.Drivers.Logs;

/// <summary>Streams a saved log of any length as raw rows, in fixed memory and with no allocation for a row. Not thread-safe.</summary>
internal sealed class LogReader : IDisposable
{
    /// <summary>How many of the first rows show what the decimal marks are.</summary>
    private const int RowsForMarks = 400;

    /// <summary>A file whose first so many lines are all rejected is not read to its end.</summary>
    private const int HopelessLines = 20_000;

    private readonly List<string> _warnings = [];
    private readonly RejectedLines _rejected = new();
    private readonly LastLine _lastLine = new();
    private readonly SavedText _text;
    private readonly TableShape _shape;
    private readonly TableHeader? _header;
    private readonly ColumnLayout _layout;
    private readonly DecimalMarks _marks;
    private readonly RowParser _parser;
    private readonly (int Fingerprint, bool HasLabels) _usual;
    private readonly long _firstLine;
    private readonly bool _firstLineIsCut;
    private PlainRows? _plain;

    private LogReader(SavedText text, IReadOnlyList<string>? columns)
    {
        _text = text;
        var lines = text.PeekLines();
        (_shape, _header) = TableHeader.Find(text.Name, lines);
        var finder = new LogColumns(text.Name, _shape, _warnings);
        _layout = columns is [_, ..] ? finder.Given(columns) : finder.Found(_header, lines);
        Source = _layout.ToSource(text.Name, ClockKind.Logged);

        // Rows above the header are from before a reboot, unless they are so few as to be a title's figures.
        var rowsAbove = lines.TakeWhile(line => line.Number < _header?.Line.Number).Count(_shape.IsRow);
        var followsHeader = _header is not null && rowsAbove < 3;
        lines = [.. lines.SkipWhile(line => followsHeader ? line.Number <= _header!.LastLineNumber : !_shape.IsRow(line))];
        _firstLine = lines.Count > 0 ? lines[0].Number : long.MaxValue;

        var step = lines.Count / RowsForMarks + 1;
        _marks = new(_shape, lines.Where((line, n) => n % step == 0 && _shape.IsRow(line)), HoldsIntegers, _warnings);
        _parser = new(_layout, _shape.Format, _marks.Marks);
        var typical = _shape.Content(_shape.Typical.Text);
        if (_parser.Parse(typical) is LineKind.Row or LineKind.NamedRow)
        {
            finder.DoubtCounts(_layout, _parser.Values);
        }

        _usual = (_parser.Shape(typical), _parser.Fields.HasLabels);

        // Between spaces, a banner's words may have passed for a header.
        var startsWhole = followsHeader && (_shape.Format.Separator != 0 || _header!.Names.Any(LogColumns.IsKnown));
        _firstLineIsCut = !startsWhole && StartsMidLine(lines);
        _parser.Reset();
        _plain = FastPath();
    }

    /// <summary>It has a time and both shafts.</summary>
    public Source Source { get; }

    /// <inheritdoc cref="SavedText.Length"/>
    public long Length => _text.Length;

    /// <inheritdoc cref="SavedText.Position"/>
    public long Position => _text.Position;

    /// <summary>The rows given out so far.</summary>
    public long Rows { get; private set; }

    /// <summary>The lines below the titles and the header that were neither rows nor blank.</summary>
    public long Rejected => _rejected.Count;

    /// <summary>What the user should know of the lines read so far, with the first places of those that were rejected.</summary>
    public IReadOnlyList<string> Warnings => Rejected == 0
        ? _warnings
        : [.. _warnings, $"Left out {Rejected} {(Rejected == 1 ? "line" : "lines")} of {_text.Name}: {_rejected.Places}."];

    /// <summary>Finds out from the start of the file how to read it.</summary>
    /// <param name="columns">The fields' names by position, in place of the file's own.</param>
    /// <exception cref="BadInputException">The file is missing, empty, ambiguous or past a limit.</exception>
    public static LogReader Open(string path, IReadOnlyList<string>? columns = null)
    {
        var text = new SavedText(path);
        try
        {
            return new(text, columns);
        }
        catch
        {
            text.Dispose();
            throw;
        }
    }

    /// <summary>Clears the block and fills it with the next rows. False when there are no more.</summary>
    /// <exception cref="BadInputException">A line is past a limit, the columns change, or no row can be read.</exception>
    public bool Read(SampleBlock block)
    {
        block.Clear();
        while (!block.IsFull)
        {
            if (_text.LineNumber >= _firstLine)
            {
                _plain?.Read(_text, block);
            }

            if (block.IsFull || (Rows + block.Count == 0 && Rejected > HopelessLines) || !_text.TryReadLine(out var line))
            {
                break;
            }

            if (!line.IsEmpty && _text.LineNumber >= _firstLine && Accepts(_shape.Content(line)))
            {
                block.Add(_parser.Tick, 0, _parser.Values);
            }
        }

        Rows += block.Count;
        return Rows > 0
            ? block.Count > 0
            : throw new BadInputException($"{_text.Name} has no row that can be read{(Rejected > 0 ? $": {_rejected.Places}" : "")}.");
    }

    public void Dispose() => _text.Dispose();

    private PlainRows? FastPath() =>
        _usual.HasLabels || _layout.Columns.Count > _shape.Count ? null : new(_layout, _shape.Format, _shape.Count, _marks.Marks);

    private bool HoldsIntegers(int field) => _layout.Columns.ElementAtOrDefault(field) is { IsCount: true } or { TimeExponent: <= 3 };

    /// <summary>A terminal that was opened on a running device may have missed the first digits.</summary>
    private bool StartsMidLine(List<SavedLine> lines)
    {
        var starts = new List<LineStart>();
        foreach (var line in lines.Take(10))
        {
            var text = _shape.Content(line.Text);
            if (_parser.Parse(text) == LineKind.Row && HasUsualShape(text))
            {
                starts.Add(LineStart.Of(_parser, _layout, text));
            }
            else if (starts.Count == 0)
            {
                return false;
            }
        }

        return starts is [var first, var next, var afterNext, ..] && !first.Resembles(next) && !first.LeadsTo(next, afterNext, _layout);
    }

    private bool Accepts(ReadOnlySpan<byte> line)
    {
        var kind = _parser.Parse(line);
        var fields = _parser.Fields;
        while (_parser.Unreadable is { } field && field < fields.Count
            && _marks.TrySettle(field, fields.Value(line, field), _text.LineNumber))
        {
            (kind, _plain) = (_parser.Parse(line), FastPath());
        }

        if (kind == LineKind.Nothing)
        {
            return false;
        }

        if (kind == LineKind.Rejected || (kind == LineKind.Row && !HasUsualShape(line)))
        {
            Reject(line);
            return false;
        }

        if ((_firstLineIsCut && _text.LineNumber == _firstLine) || (_text.IsNearEnd && !EndsWhole(line)))
        {
            _rejected.Add(_text.LineNumber, $"{SavedFile.Quote(line)} looks cut off");
            return false;
        }

        return true;
    }

    /// <summary>Two lines run together, or one that lost its first fields, would put numbers in the wrong columns.</summary>
    private bool HasUsualShape(ReadOnlySpan<byte> line) =>
        (!_usual.HasLabels && !_parser.Fields.HasLabels
            && (_parser.Fields.Count == _shape.Count || _parser.Fields.Count == _header?.Names.Length))
        || _parser.Shape(line) == _usual.Fingerprint;

    private bool EndsWhole(ReadOnlySpan<byte> line)
    {
        var last = _parser.Fields.Count - 1;
        var field = _parser.Fields.Value(line, last);
        if (_text.LineIsOpen && line.EndsWith(field) && last < _shape.Count)
        {
            return last == _shape.Count - 1
                ? !_shape.HoldsNumbers[last] || _lastLine.IsWhole(field, _marks.Marks[last])
                : !_shape.HoldsNumbers.AsSpan(last).Contains(true);
        }

        if (last == _shape.Count - 1)
        {
            _lastLine.Witness(field, _marks.Marks[last]);
        }

        return true;
    }

    private void Reject(ReadOnlySpan<byte> line)
    {
        var fields = _parser.Fields;
        if (fields.Count > LineFields.MaxCount)
        {
            throw TableShape.TooManyColumns(_text.Name, _text.LineNumber);
        }

        if (!IsRepeatedHeader(line))
        {
            _rejected.Add(_text.LineNumber, !_rejected.WantsReason ? null
                : _parser.Unreadable is { } field && fields.Count == _shape.Count && field < fields.Count
                    ? $"{_layout.Columns[field].Name} is {SavedFile.Quote(fields.Value(line, field))}"
                : $"{SavedFile.Quote(line)} {(_text.LineIsOpen ? "looks cut off" : "is not like the rows")}");
        }
    }

    /// <summary>A reboot repeats the header, and so do files that were joined. If it has changed, so has the meaning of the rows.</summary>
    private bool IsRepeatedHeader(ReadOnlySpan<byte> line)
    {
        if (_header is null || _parser.Unreadable is null || Numeral.IsNumber(_parser.Fields.Value(line, 0))
            || Numeral.IsNumber(_parser.Fields.Value(line, _parser.Fields.Count - 1)))
        {
            return false;
        }

        var names = TableHeader.NamesIn(_shape, new(0, line.ToArray()));
        if (names.SequenceEqual(_header.Names, StringComparer.OrdinalIgnoreCase))
        {
            return true;
        }

        if (names.Count(LogColumns.IsKnown) >= 3 && !names.Select(Column.Named).SequenceEqual(_header.Names.Select(Column.Named)))
        {
            throw new BadInputException(
                $"{_text.Name}, line {_text.LineNumber}: the header {SavedFile.Quote(line)} "
                + $"differs from that in line {_header.Line.Number}. Split the file there.");
        }

        return false;
    }
}
