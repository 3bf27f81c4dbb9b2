using Cardan.Rig.Drivers.Text;

namespace Cardan.Rig.Drivers.Logs;

/// <summary>
/// Settles whether each column's <c>1,234</c> is about one or over a thousand: by the column's other cells, or else by the other
/// columns, or else by what the column holds, with a warning.
/// </summary>
internal sealed class DecimalMarks
{
    private readonly byte _separator;
    private readonly Predicate<int> _holdsIntegers;
    private readonly List<string> _warnings;

    /// <param name="holdsIntegers">Whether a field is one that has no decimals as a rule, such as a count.</param>
    public DecimalMarks(TableShape shape, IEnumerable<SavedLine> rows, Predicate<int> holdsIntegers, List<string> warnings)
    {
        (_separator, _holdsIntegers, _warnings) = (shape.Format.Separator, holdsIntegers, warnings);
        shape.Split(shape.Typical);
        if (shape.Fields.HasLabels)
        {
            // Labelled values come straight from a device.
            Array.Fill(Marks, DecimalMark.Either);
            return;
        }

        var pointsOverCommas = new int[Marks.Length];
        var doubtful = new SavedLine?[Marks.Length];
        foreach (var row in rows)
        {
            var text = shape.Split(row);
            for (var field = 0; field < shape.Fields.Count; field++)
            {
                var cell = shape.Fields.Value(text, field);
                if (cell.ContainsAny((byte)'.', (byte)','))
                {
                    var (point, comma) =
                        (Numeral.TryParse(cell, DecimalMark.Point, out _), Numeral.TryParse(cell, DecimalMark.Comma, out _));
                    pointsOverCommas[field] += (point ? 1 : 0) - (comma ? 1 : 0);
                    doubtful[field] = point && comma && (doubtful[field] is null || !cell.EndsWith("000"u8)) ? row : doubtful[field];
                }
            }
        }

        var inFile = pointsOverCommas.Sum();
        for (var field = 0; field < Marks.Length; field++)
        {
            var evidence = pointsOverCommas[field] != 0 ? pointsOverCommas[field] : inFile;
            Marks[field] = evidence > 0 ? DecimalMark.Point : evidence < 0 ? DecimalMark.Comma : DecimalMark.Unknown;
            if (evidence == 0 && doubtful[field] is { } row)
            {
                var cell = shape.Fields.Value(shape.Split(row), field);
                Settle(field, cell, row.Number, groups: holdsIntegers(field) && !cell.EndsWith("000"u8));
            }
        }
    }

    /// <summary>For each field. Unknown where the rows at hand had only integers.</summary>
    public DecimalMark[] Marks { get; } = new DecimalMark[LineFields.MaxCount + 1];

    /// <summary>Settles an unknown mark on meeting a number that reads in two ways. False if this is no such case.</summary>
    public bool TrySettle(int field, ReadOnlySpan<byte> cell, long line)
    {
        if (Marks[field] != DecimalMark.Unknown || !Numeral.IsNumber(cell) || Numeral.TryParse(cell, DecimalMark.Unknown, out _))
        {
            return false;
        }

        Settle(field, cell, line, groups: _holdsIntegers(field));
        return true;
    }

    private void Settle(int field, ReadOnlySpan<byte> cell, long line, bool groups)
    {
        var hasPoint = cell.Contains((byte)'.');
        groups = _separator == ',' ? !hasPoint : groups;
        Marks[field] = hasPoint == groups ? DecimalMark.Comma : DecimalMark.Point;
        if (!hasPoint || groups || _separator == ';')
        {
            Numeral.TryParse(cell, Marks[field], out var number);
            _warnings.Add(FormattableString.Invariant(
                $"Numbers in column {field + 1} read in two ways: {SavedFile.Quote(cell)} in line {line} was taken as {number.Value}.")
                + " If that is wrong, save the file without thousands separators, and with other than three decimals.");
        }
    }
}
