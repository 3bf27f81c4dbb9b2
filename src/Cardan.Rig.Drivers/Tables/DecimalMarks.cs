using Cardan.Rig.Drivers.Text;

namespace Cardan.Rig.Drivers.Tables;

/// <summary>A cell that reads in two ways, as <c>1,234</c> does.</summary>
internal sealed record AmbiguousCell(long Line, byte[] Text)
{
    public bool HasPoint => Text.AsSpan().Contains((byte)'.');
}

/// <summary>Gathers what a table's numbers show of whether each column's <c>1,234</c> is about one or over a thousand.</summary>
internal sealed class DecimalMarks(LineFormat format)
{
    /// <summary>A mark holds if it is so many times as frequent as the other, which a damaged line or a slip of the pen may show.</summary>
    private const int Majority = 10;

    private readonly Tally?[] _columns = new Tally?[LineFields.MaxCount + 1];
    private readonly Tally _table = new();

    /// <summary>Notes a cell, and gives its value with either mark. A reading is null where it makes no number.</summary>
    public (Numeral? WithPoint, Numeral? WithComma) Observe(int field, ReadOnlySpan<byte> cell, long line)
    {
        var column = _columns[field] ??= new();
        Numeral? withPoint = Numeral.TryParse(cell, DecimalMark.Point, out var point) ? point : null;
        if (!cell.ContainsAny((byte)'.', (byte)','))
        {
            column.HasIntegers |= withPoint is not null;
            return (withPoint, withPoint);
        }

        Numeral? withComma = Numeral.TryParse(cell, DecimalMark.Comma, out var comma) ? comma : null;
        if (withPoint is not null && withComma is not null)
        {
            // The example is one that does not end in 000, if there is any.
            if (column.Ambiguous is null || (EndsInZeros(column.Ambiguous.Text) && !EndsInZeros(cell)))
            {
                column.Ambiguous = new(line, cell.ToArray());
            }

            column.HasTrailingZero |= cell.EndsWith((byte)'0');
        }
        else if (withPoint is not null || withComma is not null)
        {
            column.Count(isPoint: withPoint is not null);
            _table.Count(isPoint: withPoint is not null);
        }

        return (withPoint, withComma);
    }

    /// <summary>One of a column's cells that read in two ways, or null.</summary>
    public AmbiguousCell? Ambiguous(int field) => _columns[field]?.Ambiguous;

    /// <summary>The mark that a column's own numbers show, or else the other columns'. Unknown if none do, or they differ.</summary>
    public DecimalMark Shown(int field)
    {
        if (_columns[field] is { IsEmpty: false } own)
        {
            return own.Mark;
        }

        // Whoever parts cells with commas or spaces hardly groups thousands with points.
        if (format.Separator is (byte)',' or (byte)' ' && Ambiguous(field) is { HasPoint: true })
        {
            return _table.Mark == DecimalMark.Comma ? DecimalMark.Unknown : DecimalMark.Point;
        }

        return _table.Mark;
    }

    /// <summary>The likelier mark of a column whose cells read in two ways.</summary>
    /// <param name="column">What it holds, if that is known.</param>
    public DecimalMark Likely(int field, Column? column)
    {
        var tally = _columns[field]!;
        var cell = tally.Ambiguous!;
        var groups = column switch
        {
            _ when format.Separator == ',' && !cell.HasPoint => true,

            // A fixed number of decimals would leave no integers, and the shortest form no zeros at the end.
            _ when tally is { HasIntegers: true, HasTrailingZero: true } => true,

            // Counts that all end in 000 were printed with three decimals. Times of whole ms are common.
            { IsCount: true } => !EndsInZeros(cell.Text),
            { TimeExponent: <= 3 } => true,
            _ => false,
        };
        return cell.HasPoint == groups ? DecimalMark.Comma : DecimalMark.Point;
    }

    private static bool EndsInZeros(ReadOnlySpan<byte> cell) => cell.EndsWith("000"u8);

    private sealed class Tally
    {
        private long _points;
        private long _commas;

        public AmbiguousCell? Ambiguous { get; set; }

        public bool HasIntegers { get; set; }

        public bool HasTrailingZero { get; set; }

        public bool IsEmpty => _points + _commas == 0;

        public DecimalMark Mark => this switch
        {
            _ when _points > Majority * _commas => DecimalMark.Point,
            _ when _commas > Majority * _points => DecimalMark.Comma,
            _ => DecimalMark.Unknown,
        };

        public void Count(bool isPoint) => (isPoint ? ref _points : ref _commas)++;
    }
}
