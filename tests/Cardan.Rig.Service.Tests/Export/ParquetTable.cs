using ParquetSharp;

namespace Cardan.Rig.Service.Tests.Export;

/// <summary>A Parquet file as Apache Arrow's C++ library reads it. pandas uses that one, and it shares no code with our writer.</summary>
internal sealed class ParquetTable(byte[] file) : IDisposable
{
    private readonly ParquetFileReader _reader = new(new MemoryStream(file));

    public int RowGroups => _reader.FileMetaData.NumRowGroups;

    public string[] Names =>
        [.. Enumerable.Range(0, _reader.FileMetaData.NumColumns).Select(n => _reader.FileMetaData.Schema.Column(n).Name)];

    public List<T> Column<T>(string name)
    {
        List<T> cells = [];
        for (var n = 0; n < RowGroups; n++)
        {
            using var group = _reader.RowGroup(n);
            using var column = group.Column(Array.IndexOf(Names, name)).LogicalReader<T>();
            cells.AddRange(column.ReadAll((int)group.MetaData.NumRows));
        }

        return cells;
    }

    public void Dispose() => _reader.Dispose();
}
