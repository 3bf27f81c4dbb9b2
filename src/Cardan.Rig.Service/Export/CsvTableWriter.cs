using System.Buffers;
using System.Globalization;
using System.Text;

namespace Cardan.Rig.Service.Export;

/// <summary>UTF-8 with commas, decimal points and LF in every locale, quoted as RFC 4180 has it.</summary>
internal sealed class CsvTableWriter : TableWriter
{
    private const int FlushBytes = 1 << 16;
    private const int LongestNumber = 32;

    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");

    private readonly ArrayBufferWriter<byte> _buffer = new(2 * FlushBytes);
    private readonly Stream _stream;

    public CsvTableWriter(Stream stream, IReadOnlyList<Column> columns)
        : base(columns)
    {
        _stream = stream;
        for (var column = 0; column < columns.Count; column++)
        {
            Write(column, columns[column].Name);
        }
    }

    public override void Complete() => Flush();

    protected override void Write(int column, double? value)
    {
        if (value is { } number)
        {
            var cell = _buffer.GetSpan(LongestNumber);
            var kind = Columns[column].Kind;
            _ = kind == CellKind.Whole
                ? ((long)number).TryFormat(cell, out var length, default, CultureInfo.InvariantCulture)
                : number.TryFormat(cell, out length, kind == CellKind.Measured ? "G9" : default, CultureInfo.InvariantCulture);
            _buffer.Advance(length);
        }

        EndCell(column);
    }

    protected override void Write(int column, string text)
    {
        // A spreadsheet would run such a cell as a formula, quoted or not.
        if (text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..])
        {
            text = $"'{text}";
        }

        if (text.AsSpan().ContainsAny(NeedQuotes))
        {
            text = $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
        }

        Encoding.UTF8.GetBytes(text, _buffer);
        EndCell(column);
    }

    protected override void EndRow()
    {
        if (_buffer.WrittenCount >= FlushBytes)
        {
            Flush();
        }
    }

    private void EndCell(int column) => _buffer.Write(column == Columns.Count - 1 ? "\n"u8 : ","u8);

    private void Flush()
    {
        _stream.Write(_buffer.WrittenSpan);
        _buffer.ResetWrittenCount();
    }
}
