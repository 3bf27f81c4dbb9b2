using System.Globalization;
using System.IO.Compression;
using System.Text;
using Cardan.Core;
using Cardan.Rig.Service.Export;

namespace Cardan.Rig.Service.Tests.Export;

public sealed class TableWriterTests
{
    [Fact]
    public void CsvNumbersAreTheSameInEveryLocale()
    {
        CultureInfo.CurrentCulture = CultureInfo.GetCultureInfo("de-DE");
        using var stream = new MemoryStream();
        var table = TableWriter.Create(stream, TableFormat.Csv, new("a"), new("b", CellKind.Measured), new("c", CellKind.Whole));
        foreach (var value in new double?[] { 0.1 + 0.2, -Math.PI, 9007199254740992, double.NaN, null, -3, -0.0, -0.0, -0.0 })
        {
            table.Add(value);
        }

        table.Complete();

        Assert.Equal("a,b,c\n0.30000000000000004,-3.14159265,9007199254740992\n,,-3\n0,0,0\n", Encoding.UTF8.GetString(stream.ToArray()));
    }

    [Theory]
    [InlineData("Опыт 7", "Опыт 7")]
    [InlineData("a,\"b\"\nc", "\"a,\"\"b\"\"\nc\"")]
    [InlineData("=1+1", "'=1+1")]
    [InlineData(" @SUM(A1)", "' @SUM(A1)")]
    [InlineData("a;=1+1", "\"a;=1+1\"")]
    public void CsvTextStaysText(string text, string cell)
    {
        using var stream = new MemoryStream();
        var table = TableWriter.Create(stream, TableFormat.Csv, new Column("text", CellKind.Text));
        table.Add(text);
        table.Complete();

        Assert.Equal($"text\n{cell}\n", Encoding.UTF8.GetString(stream.ToArray()));
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(150_000, 3)]
    public void ParquetIsWrittenInRowGroupsToAStreamThatCannotSeek(int rows, int groups)
    {
        using var packed = new MemoryStream();
        using (var forwardOnly = new GZipStream(packed, CompressionLevel.NoCompression, leaveOpen: true))
        {
            var table = TableWriter.Create(
                forwardOnly, TableFormat.Parquet, new("name", CellKind.Text), new("n", CellKind.Whole), new("x"));
            for (var n = 0; n < rows; n++)
            {
                table.Add($"=Опыт {n % 3}");
                table.Add(n);
                table.Add(n % 5 == 0 ? null : n / 7.0);
            }

            table.Complete();
        }

        using var file = new MemoryStream();
        new GZipStream(new MemoryStream(packed.ToArray()), CompressionMode.Decompress).CopyTo(file);
        using var read = new ParquetTable(file.ToArray());
        Assert.Equal(groups, read.RowGroups);
        Assert.Equal(["name", "n", "x"], read.Names);
        Assert.Equal(Enumerable.Range(0, rows).Select(n => $"=Опыт {n % 3}"), read.Column<string>("name"));
        Assert.Equal(Enumerable.Range(0, rows).Select(n => (long?)n), read.Column<long?>("n"));
        Assert.Equal(Enumerable.Range(0, rows).Select(n => n % 5 == 0 ? (double?)null : n / 7.0), read.Column<double?>("x"));
    }

    [Fact]
    public void TheExtensionDecidesTheFormat()
    {
        Assert.Equal(TableFormat.Csv, TableWriter.FormatOf("OUT.CSV"));
        Assert.Equal(TableFormat.Parquet, TableWriter.FormatOf("a.csv.parquet"));
        Assert.Contains(
            "out.xlsx",
            Assert.Throws<BadInputException>(() => TableWriter.FormatOf("out.xlsx")).Message,
            StringComparison.Ordinal);
    }
}
