using Cardan.Rig.Drivers.Tables;
using Cardan.Rig.Drivers.Text;

namespace Cardan.Rig.Drivers.Logs;

/// <summary>What the fields of a log hold, in a stretch of its first rows.</summary>
internal sealed class FieldSurvey(TableFile table)
{
    private const int SurveyedRows = 128;

    private delegate bool CellTest(ReadOnlySpan<byte> cell);

    /// <summary>The last rows at hand, since banners come first.</summary>
    public SavedLine[] Rows { get; } =
        [.. Enumerable.Reverse(table.FirstLines).Where(line => table.Shape.NumbersIn(line) > 0).Take(SurveyedRows).Reverse()];

    /// <summary>In a quarter of the rows or more, since the shafts may take turns.</summary>
    public bool HoldsNumbers(int field) => 4 * Count(field, Numeral.IsNumber) >= Rows.Length;

    public bool HasAnyNumber(int field) => Count(field, Numeral.IsNumber) > 0;

    public bool HoldsClock(int field) => 2 * Count(field, cell => ClockText.TryParse(cell, out _)) > Rows.Length;

    public bool HoldsDatedClock(int field) =>
        2 * Count(field, cell => ClockText.TryParse(cell, out var clock) && clock.Date is not null) > Rows.Length;

    public bool HoldsDate(int field) => 2 * Count(field, cell => WrittenDate.TryParse(cell, out _)) > Rows.Length;

    /// <summary>Whether most rows have a number in both fields.</summary>
    public bool HoldTogether(int one, int other) =>
        2 * Rows.Count(row => Numeral.IsNumber(Cell(row, one)) && Numeral.IsNumber(Cell(row, other))) >= Rows.Length;

    /// <summary>The numbers of a field. Either mark is taken to start the decimals.</summary>
    public double[] Numbers(int field) =>
    [
        .. Rows.Select(row => Numeral.TryParse(Cell(row, field), DecimalMark.Either, out var number) ? number.Value : double.NaN)
            .Where(double.IsFinite),
    ];

    private int Count(int field, CellTest test) => Rows.Count(row => test(Cell(row, field)));

    private ReadOnlySpan<byte> Cell(SavedLine row, int field)
    {
        var text = table.Shape.Split(row);
        return field < table.Shape.Fields.Count ? table.Shape.Fields.Value(text, field) : [];
    }
}
