namespace Cardan.Rig.Drivers.Text;

/// <summary>What a line turned out to be.</summary>
internal enum LineKind
{
    /// <summary>A row whose fields were taken by position.</summary>
    Row,

    /// <summary>A row whose labels name every column, which proves what it is and that its start is whole.</summary>
    NamedRow,

    /// <summary>Nothing yet: a blank line, or one value of a row that Teleplot's style spreads over several lines.</summary>
    Nothing,

    /// <summary>A banner, noise, or a row with a value missing or unreadable.</summary>
    Rejected,
}

/// <summary>Turns one line into a tick and values, with no allocation. Ports, logs and the simulator all come through here.</summary>
/// <param name="marks">Each column's decimal mark; null for a device's lines.</param>
internal sealed class RowParser(ColumnLayout layout, LineFormat format = default, DecimalMark[]? marks = null)
{
    /// <summary>Past 2⁵³ a double no longer holds every count.</summary>
    private const double LargestValue = 1L << 53;

    private readonly Column[] _columns = [.. layout.Columns];
    private readonly int[] _places = new int[layout.Columns.Count];
    private readonly double[] _values = new double[layout.Channels.Count];
    private readonly TextClock? _clock = layout.Time == Column.Clock ? new(layout.HasDate) : null;
    private long _tick;
    private int _nextColumn;
    private int _nextValue;

    public LineFields Fields { get; } = new();

    /// <summary>In ns; 0 with no time column.</summary>
    public long Tick => _clock?.Tick ?? _tick;

    public ReadOnlySpan<double> Values => _values;

    /// <summary>After a rejected line, the column that could not be read; null if the line had too few or too many fields.</summary>
    public int? Unreadable { get; private set; }

    public LineKind Parse(ReadOnlySpan<byte> line)
    {
        Unreadable = null;
        Fields.Split(line, format, _columns.Length);
        if (Fields is { Count: 1, HasLabels: true } && _columns.Length > 1 && line[0] == '>')
        {
            return TakeTeleplotValue(line);
        }

        Reset();
        var named = Fields.HasLabels && FindLabels(line);
        if (Fields.Count > LineFields.MaxCount || (Fields.Count < _columns.Length && !named))
        {
            return Refuse(line);
        }

        for (var column = 0; column < _columns.Length; column++)
        {
            if (_columns[column].IsUsed && !TryTake(column, Fields.Value(line, named ? _places[column] : column)))
            {
                return Refuse(line);
            }
        }

        Reset();
        return named ? LineKind.NamedRow : LineKind.Row;
    }

    /// <summary>Forgets the part of a Teleplot row that has come so far.</summary>
    public void Reset() => (_nextColumn, _nextValue) = (0, 0);

    /// <summary>
    /// A fingerprint of the last row's labels and number of fields. A device's rows share it, while a banner with numbers in it,
    /// a line that lost its first fields and two lines run together do not.
    /// </summary>
    public int Shape(ReadOnlySpan<byte> line)
    {
        var shape = 2 * Fields.Width(line, _columns.Length) + (format.CommaInNumbers is null && Fields.HasCommaInNumber ? 1 : 0);
        for (var field = 0; Fields.HasLabels && field < _columns.Length; field++)
        {
            foreach (var letter in Fields.Label(line, field))
            {
                shape = shape * 1031 + letter + field;
            }
        }

        return shape;
    }

    /// <summary>Windows counts steps of 100 ns from 1601, and .NET from the year 1. Only from 1970 do 64 bits hold them in ns.</summary>
    private static Numeral From1970(Numeral steps)
    {
        const long YearOneTo1970 = 621_355_968_000_000_000, Year1601To1970 = 116_444_736_000_000_000;
        if (!steps.TryScale(0, out var whole) || whole < Year1601To1970)
        {
            return steps;
        }

        return new((ulong)(whole - (whole >= YearOneTo1970 ? YearOneTo1970 : Year1601To1970)), 0, Negative: false);
    }

    private LineKind Refuse(ReadOnlySpan<byte> line)
    {
        Reset();
        return LineFields.IsBlank(line) ? LineKind.Nothing : LineKind.Rejected;
    }

    private bool FindLabels(ReadOnlySpan<byte> line)
    {
        for (var column = 0; column < _columns.Length; column++)
        {
            var found = 0;
            for (var field = 0; field < Fields.Count && _columns[column].IsUsed; field++)
            {
                if (_columns[column].IsNamedBy(Fields.Label(line, field)))
                {
                    (_places[column], found) = (field, found + 1);
                }
            }

            if (_columns[column].IsUsed && found != 1)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Values must come in the order of the columns, or a listener who joins mid-row would pair two instants.</summary>
    private LineKind TakeTeleplotValue(ReadOnlySpan<byte> line)
    {
        var (column, expected, first) = (0, -1, -1);
        for (; column < _columns.Length; column++)
        {
            first = first < 0 && _columns[column].IsUsed ? column : first;
            expected = expected < 0 && column >= _nextColumn && _columns[column].IsUsed ? column : expected;
            if (_columns[column].IsUsed && _columns[column].IsNamedBy(Fields.Label(line, 0)))
            {
                break;
            }
        }

        if (column == _columns.Length)
        {
            return LineKind.Rejected;
        }

        var abandoned = column == first && _nextColumn > 0;
        _nextValue = column == first ? 0 : _nextValue;
        if ((column != first && column != expected) || !TryTake(column, Fields.Value(line, 0)))
        {
            return Refuse(line);
        }

        _nextColumn = (column + 1) % _columns.Length;
        return _nextColumn == 0 ? LineKind.NamedRow : abandoned ? LineKind.Rejected : LineKind.Nothing;
    }

    private bool TryTake(int column, ReadOnlySpan<byte> text)
    {
        var read = _clock is not null && _columns[column].IsText
            ? TryTakeText(_columns[column], text)
            : TryTakeNumber(_columns[column], text, marks?[column] ?? DecimalMark.Either);
        Unreadable = read ? null : column;
        return read;
    }

    private bool TryTakeText(Column column, ReadOnlySpan<byte> text) =>
        column.IsTime ? _clock!.TryTakeTime(text) : _clock!.TryTakeDate(text);

    private bool TryTakeNumber(Column column, ReadOnlySpan<byte> text, DecimalMark mark)
    {
        var read = Numeral.TryParse(text, mark, out var number);
        return column.TimeExponent is { } exponent
            ? read && (exponent == 2 ? From1970(number) : number).TryScale(exponent, out _tick)
            : Math.Abs(_values[_nextValue++] = number.Value) <= LargestValue && read;
    }
}
