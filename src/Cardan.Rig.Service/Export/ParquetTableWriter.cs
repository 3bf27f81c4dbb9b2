using Parquet;
using Parquet.Schema;

namespace Cardan.Rig.Service.Export;

/// <summary>Holds one row group at a time.</summary>
internal sealed class ParquetTableWriter : TableWriter
{
    private const int GroupRows = 1 << 16;

    private readonly DataField[] _fields;
    private readonly Array[] _cells;
    private readonly ParquetWriter _writer;
    private int _row;

    public ParquetTableWriter(Stream stream, IReadOnlyList<Column> columns)
        : base(columns)
    {
        var types = columns.Select(column => column.Kind switch
        {
            CellKind.Text => typeof(string),
            CellKind.Whole => typeof(long?),
            _ => typeof(double?),
        }).ToArray();
        _fields = [.. columns.Zip(types, (column, type) => new DataField(column.Name, type))];
        _cells = [.. types.Select(type => Array.CreateInstance(type, GroupRows))];
        _writer = ParquetWriter.CreateAsync(new ParquetSchema(_fields), stream).GetAwaiter().GetResult();
    }

    public override void Complete()
    {
        if (_row > 0)
        {
            WriteGroup();
        }

        _writer.DisposeAsync().AsTask().GetAwaiter().GetResult();
    }

    protected override void Write(int column, double? value)
    {
        if (_cells[column] is double?[] numbers)
        {
            numbers[_row] = value;
        }
        else
        {
            ((long?[])_cells[column])[_row] = (long?)value;
        }
    }

    protected override void Write(int column, string text) => ((string[])_cells[column])[_row] = text;

    protected override void EndRow()
    {
        if (++_row == GroupRows)
        {
            WriteGroup();
        }
    }

    // The library has only asynchronous calls, and the analysis that feeds a table is synchronous.
    private void WriteGroup()
    {
        using var group = _writer.CreateRowGroup();
        foreach (var (field, cells) in _fields.Zip(_cells))
        {
            var written = cells switch
            {
                double?[] numbers => group.WriteAsync<double>(field, numbers.AsMemory(0, _row)),
                long?[] wholes => group.WriteAsync<long>(field, wholes.AsMemory(0, _row)),
                _ => group.WriteAsync(field, new ArraySegment<string>((string[])cells, 0, _row)),
            };
            written.GetAwaiter().GetResult();
        }

        _row = 0;
    }
}
