using Cardan.Rig.Drivers.Text;

namespace Cardan.Rig.Drivers.Logs;

/// <summary>Whether a line, split into these fields, is meant for one part of a log, readable or not.</summary>
internal delegate bool RowClaim(LineFields fields, ReadOnlySpan<byte> line);

/// <summary>The rows of a file that make one source: all of them, or one channel's where the channels take turns.</summary>
/// <param name="Claims">Null for all rows.</param>
internal sealed record LogPart(ColumnLayout Layout, RowClaim? Claims = null)
{
    /// <summary>The rows that fill one channel's cell, where the other channels have cells of their own.</summary>
    public static LogPart ByCell(Column[] columns, int field) =>
        new(Keeping(columns, field), (fields, line) => field < fields.Count && Numeral.HasDigit(fields.Value(line, field)));

    /// <summary>The rows that name a shaft in one field, and give its reading in another.</summary>
    public static LogPart ByName(Column[] columns, int nameField, int readingField, string shaft)
    {
        var name = Column.Named(shaft)!;
        Column[] named = [.. columns];
        named[readingField] = LogNames.OfShaft(columns[readingField], shaft);
        return new(
            Keeping(named, readingField), (fields, line) => nameField < fields.Count && name.IsNamedBy(fields.Value(line, nameField)));
    }

    /// <summary>The lines that have one shaft's label.</summary>
    public static LogPart ByLabel(Column[] columns, string[] labels)
    {
        var field = Array.FindIndex(columns, LogNames.IsShaft);
        var label = new Column(labels[field]);
        return new(new(columns), (fields, line) => field < fields.Count && label.IsNamedBy(fields.Label(line, field)));
    }

    private static ColumnLayout Keeping(Column[] columns, int field) =>
        new(columns.Select((column, n) => column.Channel is null || n == field ? column : Column.Skip));
}
