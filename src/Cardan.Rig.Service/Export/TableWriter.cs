using Cardan.Core;

namespace Cardan.Rig.Service.Export;

internal enum TableFormat
{
    Csv,
    Parquet,
}

internal enum CellKind
{
    /// <summary>A double, written in full.</summary>
    Number,

    /// <summary>A double whose last digits are noise. CSV keeps nine of them, which halves the file.</summary>
    Measured,

    /// <summary>A whole number up to 2⁵³.</summary>
    Whole,

    Text,
}

internal sealed record Column(string Name, CellKind Kind = CellKind.Number);

/// <summary>
/// Writes a table to a stream in bounded memory. Cells are added from left to right, row after row. The stream is written
/// synchronously, need not seek, and is left open.
/// </summary>
internal abstract class TableWriter(IReadOnlyList<Column> columns)
{
    private int _next;

    public long Rows { get; private set; }

    protected IReadOnlyList<Column> Columns => columns;

    public static TableWriter Create(Stream stream, TableFormat format, params IReadOnlyList<Column> columns) =>
        format == TableFormat.Csv ? new CsvTableWriter(stream, columns) : new ParquetTableWriter(stream, columns);

    /// <exception cref="BadInputException">The extension is of neither format.</exception>
    public static TableFormat FormatOf(string path) => Path.GetExtension(path).ToLowerInvariant() switch
    {
        ".csv" => TableFormat.Csv,
        ".parquet" => TableFormat.Parquet,
        _ => throw new BadInputException($"Cannot tell the format of '{path}': its name must end in .csv or .parquet."),
    };

    /// <summary>Null, or a value that is not finite, leaves the cell empty.</summary>
    public void Add(double? value)
    {
        // Adding 0 turns −0 into 0.
        Write(_next, value is { } number && double.IsFinite(number) ? number + 0.0 : null);
        Advance();
    }

    public void Add(string text)
    {
        Write(_next, text);
        Advance();
    }

    /// <summary>Writes what is still buffered. Without it the table is not valid.</summary>
    public abstract void Complete();

    protected abstract void Write(int column, double? value);

    protected abstract void Write(int column, string text);

    protected abstract void EndRow();

    private void Advance()
    {
        if (++_next == columns.Count)
        {
            _next = 0;
            Rows++;
            EndRow();
        }
    }
}
