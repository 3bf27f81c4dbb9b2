using Cardan.Rig.Drivers.Tables;
using Cardan.Rig.Drivers.Text;

namespace Cardan.Rig.Drivers.Logs;

/// <summary>
/// The decimal mark of each field of a log. A log is too long to wait for its end, so where its first rows leave a mark open, the
/// likelier one is taken, with a warning.
/// </summary>
internal sealed class LogMarks
{
    private const int JudgedRows = 400;

    private readonly TableShape _shape;
    private readonly ColumnLayout _layout;
    private readonly DecimalMarks _seen;
    private readonly List<string> _warnings;

    public LogMarks(TableShape shape, ColumnLayout layout, List<SavedLine> lines, List<string> warnings)
    {
        _shape = shape;
        _layout = layout;
        _seen = new(shape.Format);
        _warnings = warnings;
        shape.Split(shape.Typical);
        if (shape.Fields.HasLabels)
        {
            // Labelled values come straight from a device.
            Array.Fill(Marks, DecimalMark.Either);
            return;
        }

        var step = lines.Count / JudgedRows + 1;
        foreach (var row in lines.Where((line, n) => n % step == 0 && shape.IsRow(line)))
        {
            var text = shape.Split(row);
            for (var field = 0; field < shape.Fields.Count; field++)
            {
                _seen.Observe(field, shape.Fields.Value(text, field), row.Number);
            }
        }

        for (var field = 0; field < Marks.Length; field++)
        {
            Settle(field);
        }
    }

    /// <summary>For each field. Unknown where the rows at hand had only integers.</summary>
    public DecimalMark[] Marks { get; } = new DecimalMark[LineFields.MaxCount + 1];

    /// <summary>Settles an unknown mark on meeting a number that reads in two ways. False if this is no such case.</summary>
    public bool TrySettle(int field, ReadOnlySpan<byte> cell, long line)
    {
        if (Marks[field] != DecimalMark.Unknown)
        {
            return false;
        }

        _seen.Observe(field, cell, line);
        Settle(field);
        return Marks[field] != DecimalMark.Unknown;
    }

    private void Settle(int field)
    {
        Marks[field] = _seen.Shown(field);
        var column = _layout.Columns.ElementAtOrDefault(field);
        if (Marks[field] != DecimalMark.Unknown || _seen.Ambiguous(field) is not { } cell || column is not { IsUsed: true })
        {
            return;
        }

        // A decimal point is what everyone expects, except between semicolons.
        Marks[field] = _seen.Likely(field, column);
        if (!cell.HasPoint || Marks[field] == DecimalMark.Comma || _shape.Format.Separator is (byte)';' or (byte)',')
        {
            Numeral.TryParse(cell.Text, Marks[field], out var number);
            _warnings.Add($"Numbers in column {field + 1} read in two ways: {SavedFile.Quote(cell.Text)} in line {cell.Line} "
                + FormattableString.Invariant($"was taken as {number.Value}.")
                + " If that is wrong, save the file without thousands separators, and with other than three decimals.");
        }
    }
}
