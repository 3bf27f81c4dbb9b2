namespace Cardan.Rig.Drivers.Text;

/// <summary>
/// The number that a line starts with. A listener who joins mid-line may miss its first digits and still see a line of
/// the right shape; only the lines that follow can tell.
/// </summary>
/// <param name="Length">Its length as text; 0 where a cut cannot have changed the row, as behind a label or in a skipped field.</param>
internal readonly record struct LineStart(double Value, int Length)
{
    /// <summary>The start of the row that the parser has just taken by position.</summary>
    public static LineStart Of(RowParser parser, ColumnLayout layout, ReadOnlySpan<byte> line) =>
        layout.Columns[0].IsUsed && layout.Columns[0] != Column.Date && parser.Fields.Label(line, 0).IsEmpty
            ? new(layout.Columns[0].IsTime ? parser.Tick : parser.Values[0], parser.Fields.Value(line, 0).Length)
            : default;

    /// <summary>Whether the next line alone shows this one whole: losing a leading digit takes more than half of a number away.</summary>
    public bool Resembles(LineStart next) =>
        Length == 0 || (Length >= next.Length && Math.Abs(Value - next.Value) <= Math.Abs(next.Value) / 3);

    /// <summary>Whether this is about where the next two lines say that it should be.</summary>
    public bool LeadsTo(LineStart next, LineStart afterNext, ColumnLayout layout)
    {
        var step = Unwrapped(afterNext.Value - next.Value, layout);
        return Math.Abs(Unwrapped(next.Value - Value, layout) - step) <= 1.5 * Math.Abs(step) + (layout.Columns[0].IsCount ? 1 : 0);
    }

    private static double Unwrapped(double change, ColumnLayout layout) =>
        layout.Columns[0].TimeExponent is not null ? Math.IEEERemainder(change, layout.ClockWrapNs) : change;
}
