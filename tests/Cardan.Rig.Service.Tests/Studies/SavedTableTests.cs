using System.Text;
using Cardan.Core;
using Cardan.Rig.Drivers.Text;
using Cardan.Rig.Service.Studies;

namespace Cardan.Rig.Service.Tests.Studies;

public sealed class SavedTableTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("x,y\n1,2.5\n2,-4\n3,1250\n")]
    [InlineData("X , Y \r\n1, 2.5\r\n\r\n2, −4\r\n  \r\n3, 1.25E+3")]
    [InlineData("x,y\n1,2.5\n2,(4.0)\n3,1250\n")]
    [InlineData("x;y\n1;2,5\n2;4-\n3;1250\n")]
    [InlineData("x,y\r1,2.5\r2,-4\r3,1250\r")]
    [InlineData("sep=;\nx;y;\n1;2,5;\n2;-4;\n3;1.250;\n;;\n")]
    [InlineData("x\ty\n1°\t2,5\n2°\t-4\n3°\t1\u00a0250,0\n")]
    [InlineData("\"x\",\"y\"\n\"1\",\"2.5\"\n\"2\",\"-4\"\n\"3\",\"1,250\"\n")]
    [InlineData("Bench 2, March\nRate,1000\n\nSetting,Result\nx,y\n[deg],rad/s²\n1,2.5\n2,-4\n3,1250\n")]
    [InlineData("# x y\n  1   2.5\n  2    -4\n# oiled here\n  3  1250\n")]
    [InlineData("| x | y |\n|---|---|\n| 1 | 2.5 |\n| 2 | -4 |\n| 3 | 1250 |\n")]
    [InlineData(",x,note,y\n0,1,\"cold,\n5\"\" shaft\",2.5\n1,2,,-4\n2,3,ok,1250\n")]
    [InlineData("x,y,note\n1,2.5,5\" shaft\n2,-4,\n3,1250,6\" shaft\n")]
    [InlineData("Data:  \"the note\"  x  y\n\"a b\" 1 2.5\n10:15 2 -4\nc 3 1250\n")]
    [InlineData("x,y\n1,2.5\nx,y\n2,-4\n#9,9\n3,1250\n")]
    public void ATableAsPeopleSaveItReadsLikeTheCleanOne(string text)
    {
        var data = Read(text);

        Assert.Equal([1, 2, 3], data.Table["x"]);
        Assert.Equal([2.5, -4, 1250], data.Table["y"]);
        Assert.Equal(2, data.Table.Columns.Count);
        Assert.Empty(data.Warnings);
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("iso-8859-1")]
    public void NamesSurviveTheEncoding(string encoding)
    {
        File.WriteAllText(_scratch.PathOf("t.csv"), "Winkel, °;Größe\n1;2\n3;4\n", Encoding.GetEncoding(encoding));

        Assert.Equal(["Winkel, °", "Größe"], SavedTable.Read(_scratch.PathOf("t.csv")).Table.Columns);
    }

    [Fact]
    public void AWorkbookGivesItsNumbersToTheLastBit()
    {
        object?[][] rows = [["Bench 2"], [], [null, "x", "y"], [null, "deg", "N·m"], [null, 1.125, Math.PI], [null, 2.375, -1e-20 / 3]];
        File.WriteAllBytes(_scratch.PathOf("t.xlsx"), Xlsx.Of(("Notes", [["cold"]]), ("Data", rows)));

        var data = SavedTable.Read(_scratch.PathOf("t.xlsx"));

        Assert.Equal([1.125, 2.375, Math.PI, -1e-20 / 3], [.. data.Table["x"], .. data.Table["y"]]);
        Assert.Equal(("line 6", 0), (data.Table.RowName(1), data.Warnings.Count));
    }

    [Fact]
    public void RowsKeepTheirLinesAndEveryBitOfTheirNumbers()
    {
        var random = new Random(1);
        var values = Enumerable.Range(0, 5000).Select(_ => random.NextDouble() * Math.Pow(10, random.Next(-30, 30))).ToArray();

        var table =
            Read("\"the\nrow\",y\n" + string.Concat(values.Select((value, n) => FormattableString.Invariant($"{n},{value:R}\n")))).Table;

        Assert.Equal(values, table["y"]);
        Assert.Equal(["the row", "y"], table.Columns);
        Assert.Equal(("line 3", "line 5002"), (table.RowName(0), table.RowName(4999)));
    }

    [Fact]
    public void ACellWithoutANumberIsMissingEvenInTheFirstRow()
    {
        var table = Read("x,y\nn/a,1\n2,#DIV/0!\n3,\n4,5\n5,7\n6,8\n7,NaN\n").Table;

        Assert.Equal([double.NaN, 2, 3, 4, 5, 6, 7], table["x"]);
        Assert.Equal([1, double.NaN, double.NaN, 5, 7, 8, double.NaN], table["y"]);
    }

    [Theory]
    [InlineData("Total,10,26", "Line 6 is left out: it has a total")]
    [InlineData(",10,26", "Line 6 is left out: it has the sums")]
    [InlineData("e,5", "Line 6 is left out: it has too few cells")]
    [InlineData("Checked on Monday", "Line 6 is left out: it has no numbers")]
    public void ALastLineThatIsNoObservationIsLeftOutWithAWarning(string last, string warning)
    {
        var data = Read($"run,x,y\na,1,5\nb,2,6\nc,3,7\nd,4,8\n{last}");

        Assert.Equal([5, 6, 7, 8], data.Table["y"]);
        Assert.StartsWith(warning, Assert.Single(data.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void ColumnsWithoutANameOfTheirOwnGetOne()
    {
        Assert.Equal([2, 4], Read("1,2\n3,4\n").Table["column2"]);
        Assert.Equal([3, 6], Read("x,y,y\n1,2,3\n4,5,6\n").Table["y_2"]);
    }

    [Fact]
    public void AMarkThatNothingExplainsIsAskedAbout()
    {
        var path = _scratch.Write("t.csv", "x;y\n1;1,250\n2;2,500\n");

        Assert.Contains(
            "line 2 has '1,250' for y",
            Assert.Throws<BadInputException>(() => SavedTable.Read(path)).Message,
            StringComparison.Ordinal);
        Assert.Equal([1.25, 2.5], SavedTable.Read(path, DecimalMark.Comma).Table["y"]);
        Assert.Equal([1250, 2500], SavedTable.Read(path, DecimalMark.Point).Table["y"]);
    }

    [Theory]
    [InlineData("", "empty")]
    [InlineData("x,y\n", "no rows")]
    [InlineData("x,y\n1,5,2,5\n2,5,3,5\n", "line 2 has 4 cells")]
    [InlineData("x,y,note\n1,2,\n2,3,\n3,4,\"cold\n4,5,\n5,6,6\" shaft\n", "line 4 has a quote")]
    [InlineData("x,y\n1,2\n2,3\n3,5\n\nspeed,load\n900,5\n", "another table seems to begin at line 6")]
    public void ATableThatCouldBeMisreadIsRefusedWithThePlace(string text, string words) =>
        Assert.Contains(words, Assert.Throws<BadInputException>(() => Read(text)).Message, StringComparison.Ordinal);

    [Fact]
    public void ATablePastALimitIsRefused()
    {
        string Refusal(string text) => Assert.Throws<BadInputException>(() => Read(text)).Message;

        Assert.Contains("limit", Refusal(string.Join(',', Enumerable.Range(0, SavedTable.MaxColumns + 1))), StringComparison.Ordinal);
        Assert.Contains("limit", Refusal(string.Concat(Enumerable.Repeat("1,2\n", SavedTable.MaxRows + 1))), StringComparison.Ordinal);
    }

    [Fact]
    public void AnyTextIsEitherReadOrRefused()
    {
        string[] pieces =
            ["1", "2.5", "1,234", "1,2", "x", "y", ",", ",", ";", "\t", " ", "\"", "\n", "\n", "\r", "#", "-", "total", "\0", ":", "1,2\n"];
        var random = new Random(1);
        var read = 0;
        for (var trial = 0; trial < 2000; trial++)
        {
            try
            {
                Assert.NotEqual(0, Read(string.Concat(random.GetItems(pieces, random.Next(30)))).Table.Rows);
                read++;
            }
            catch (BadInputException)
            {
                // A refusal is the other right answer.
            }
        }

        Assert.InRange(read, 100, 1900);
    }

    private StudyData Read(string text) => SavedTable.Read(_scratch.Write("t.csv", text));
}
