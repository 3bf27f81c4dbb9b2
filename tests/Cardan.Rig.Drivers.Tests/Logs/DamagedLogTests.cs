using System.Text;
using Cardan.Core;
using Cardan.Rig.Drivers.Logs;
using Cardan.Rig.Drivers.Tables;
using CsCheck;

namespace Cardan.Rig.Drivers.Tests.Logs;

public sealed class DamagedLogTests
{
    private const string Header = "time_us,input,output\n";
    private const string Plain = "{0},{1},{2}\n";

    [Theory]
    [InlineData(Header, Plain)]
    [InlineData(Header, "{0},{1},{2:0.000}\n")]
    [InlineData(Header, "{0},{1},{2:0.00000e+00}\n")]
    [InlineData(Header, "\"{0}\",\"{1}\",\"{2}\"\n")]
    [InlineData("time_us,input,output,again\n", "{0},{1},{2},{2}\n")]
    [InlineData("", "10:15:00.123 -> time_us:{0} input:{1} output:{2}\n")]
    public void ALastLineIsLeftOutWhereverItIsCut(string top, string style)
    {
        var text = top + TestLog.Lines(style, 100);
        for (var end = text.LastIndexOf('\n', text.Length - 2) + 1; end < text.Length - 1; end++)
        {
            Assert.Equal(TestLog.Expected(99), TestLog.Read(text[..end]).Rows);
        }
    }

    [Theory]
    [InlineData("16240 16290 16340", "6", true)]
    [InlineData("16290 16340 6", "56", true)]
    [InlineData("32660 32710 32760", "-32726", true)]
    [InlineData("16290 16340 16390", "1644", false)]
    [InlineData("9890 9940 9990", "10040", true)]
    [InlineData("9890 9940 9990", "1004", false)]
    [InlineData("10100 10050 10000", "9950", true)]
    [InlineData("150 100 50", "1", true)]
    [InlineData("358.125 359.25 359.75", "0.75", true)]
    [InlineData("358.125 359.25 359.75", "0.7", false)]
    public void ALastLineIsJudgedAcrossWrapsAndChangesOfLength(string earlier, string last, bool whole)
    {
        var text = Header + string.Concat(earlier.Split(' ').Select((output, n) => $"{n},0,{output}\n")) + $"3,0,{last}";

        Assert.Equal(whole ? 4 : 3, TestLog.Read(text).Rows.Count);
    }

    [Theory]
    [InlineData(Plain)]
    [InlineData("{0} {1} {2}\n")]
    public void AFirstLineIsLeftOutWhereverItIsCut(string style)
    {
        var text = TestLog.Lines(style, 50);
        for (var start = 1; start <= text.IndexOf('\n', StringComparison.Ordinal); start++)
        {
            Assert.Equal(TestLog.Expected(50)[1..], TestLog.Read("terminal log begins\n" + text[start..], "time_us,input,output").Rows);
        }
    }

    [Theory]
    [InlineData("1200,nan,5", "line 20002 (input is 'nan')")]
    [InlineData("1200,5,", "line 20002 (output is '')")]
    [InlineData("1200,5", "line 20002 ('1200,5' is not like the rows)")]
    [InlineData("1200,51400,7,8", "line 20002")]
    [InlineData("1200,5,6\u001b[2Jready", "'6 [2Jready'")]
    [InlineData("99999999999999999999,5,6", "time_us is")]
    public void ABadLineIsPlacedAndCostsNoOther(string line, string words)
    {
        var lines = TestLog.Lines("{0},{1},{2}\r\n", 40_000).Split('\n');

        var log = TestLog.Read(Header + string.Join('\n', [.. lines[..20_000], line, .. lines[20_000..]]));

        Assert.Equal(TestLog.Expected(40_000), log.Rows);
        Assert.Equal(1, log.Rejected);
        Assert.Contains(words, log.Warnings, StringComparison.Ordinal);
    }

    [Fact]
    public void RowsBeforeARebootAndInAJoinedFileAreKept()
    {
        var rows = TestLog.Lines(Plain, 10);

        var log = TestLog.Read(rows + Header + rows + "\uFEFF" + Header + rows + "\u001a");

        Assert.Equal((30, 0), (log.Rows.Count, log.Rejected));
    }

    [Fact]
    public void TheZerosThatAPowerCutLeavesAreOneBadLine()
    {
        var log = TestLog.Read(Header + TestLog.Lines(Plain, 100) + "25000,4200,17" + new string('\0', 600_000));

        Assert.Equal(TestLog.Expected(100), log.Rows);
        Assert.Equal(1, log.Rejected);
    }

    [Theory]
    [InlineData("", null, "log.csv is empty")]
    [InlineData("\uFEFF\n \n", null, "log.csv is empty")]
    [InlineData(Header, null, "no rows of numbers")]
    [InlineData("PK\u0003\u0004", null, "Save the sheet as CSV")]
    [InlineData("time_us,input\n1,2\n", null, "no output column")]
    [InlineData("input,output\n1,2\n", null, "--rate 1000")]
    [InlineData("100,2,3\n200,3,4\n", null, "--columns time_UNIT,input_UNIT,output_UNIT ")]
    [InlineData(",a,b,time,c\n0,1.5,2.5,0.1,7\n", null, "--columns skip,input_UNIT,output_UNIT,time_UNIT ")]
    [InlineData("time,input,output\n0.001,2,3\n", null, "--columns time_UNIT,input,output ")]
    [InlineData("t_ms,Motor (rad),Load [°]\n1,2,3\n", null, "--columns time_ms,input_rad,output_deg ")]
    [InlineData("t (10 ms),a_mrad,b (0.1 deg)\n1,2,3\n", null, "--columns time_UNIT,input_UNIT,output_UNIT ")]
    [InlineData("Stamp,a,b\n10:15:00.001,2,3\n", null, "--columns time,input_UNIT,output_UNIT ")]
    [InlineData("10:15:00.001\t2\t3\n", null, "--columns time,input_UNIT,output_UNIT ")]
    [InlineData("time,input,output\n46029.25971606,2,3\n46029.25971607,4,5\n", null, "count of days")]
    [InlineData("2,3\n4,5\n", null, "--columns input_UNIT,output_UNIT --rate HZ ")]
    [InlineData("time,input,output\n0.001,2,3\n", "time,input,output", "needs its unit")]
    [InlineData("time_s,rpm_in,rpm_out\n0.001,600.5,601.5\n", null, "'rpm_in' is a speed")]
    [InlineData("time_s,input,output\ns,rad/s,rad/s\n0.001,62,63\n", null, "'input rad/s' is a speed")]
    [InlineData("Time [s],Channel 0,Channel 1,Channel 2\n0.1,0,1,0\n0.2,1,1,0\n", null, "logic analyser")]
    [InlineData("$date today $end\n#0 1! 0\"\n", null, "logic analyser")]
    [InlineData("TDSm\u000e\0\0\0", null, "TDMS")]
    [InlineData("time,input,output\ns,mrad,mrad\n0.001,2,3\n", null, "'input mrad'")]
    [InlineData("time_us,input,output\nms,,\n1,2,3\n", null, "no time column")]
    [InlineData("time_s,input,output\n0,001,2,3\n0,002,3,4\n", null, "names 3 columns, but the rows have 4")]
    [InlineData("time_us,input,input_deg,output\n1,2,3,4\n", null, "both give the input")]
    [InlineData(Header + "1,2,3\n2,3,4\ntime_us,output,input\n3,5,4\n", null, "line 4: the header")]
    [InlineData(Header + "1,2,\n2,3,\n", null, "has no row of the output")]
    [InlineData("1,2,3\n", "time_us,input", "--columns names no output")]
    [InlineData("1,2,3\n", "time_us,inptu,output", "'inptu'")]
    [InlineData("1,2,3\n", "skip,time_us,input,output", "rows of log.csv have 3")]
    public void AFileThatCannotBeReadForSureGetsTheCause(string text, string? columns, string words) =>
        Assert.Contains(words, TestLog.Refusal(text, columns), StringComparison.Ordinal);

    [Theory]
    [InlineData(0)]
    [InlineData(30_000)]
    public void ALinePastALimitIsRefused(int rows)
    {
        var top = Header + TestLog.Lines(Plain, rows);

        var tooLong = TestLog.Refusal($"{top}1,2,{new string(' ', 300_000)}3\n");
        var tooWide = TestLog.Refusal(top + string.Join(',', Enumerable.Range(0, 257)));

        Assert.Contains($"line {rows + 2}: the line is longer than the limit of 16384", tooLong, StringComparison.Ordinal);
        Assert.Contains($"line {rows + 2}: there are more columns than the limit of 256", tooWide, StringComparison.Ordinal);
    }

    [Fact]
    public void LevelsThatAreNamedAsCountsAreRefused() =>
        Assert.Contains(
            "logic analyser",
            TestLog.Refusal(Header + string.Concat(Enumerable.Range(0, 99).Select(n => $"{n},{n / 2 % 2},{(n + 1) / 2 % 2}\n"))),
            StringComparison.Ordinal);

    [Fact]
    public void ASpeedThatIsNamedAsAnAngleIsPointedOut() =>
        Assert.Contains(
            "looks like a speed",
            TestLog.Read("t,n1 (rpm),n2 (rpm)\n1,600,601\n", "time_s,input,output").Warnings,
            StringComparison.Ordinal);

    [Fact]
    public void BinaryDataAreCalledThat()
    {
        var noise = new byte[100_000];
        new Random(1).NextBytes(noise);
        byte[] doubles = [.. Enumerable.Range(0, 9000).SelectMany(n => BitConverter.GetBytes(0.37 * n))];
        byte[] integers = [.. Enumerable.Range(0, 9000).SelectMany(n => BitConverter.GetBytes(37 * n))];

        Assert.All([noise, doubles, integers], bytes => Assert.Contains("binary data", TestLog.Refusal(bytes), StringComparison.Ordinal));
    }

    [Fact]
    public void AMissingFileAndAFolderAreNamed()
    {
        using var scratch = new Scratch();

        Assert.Contains(
            "absent.csv",
            Assert.Throws<BadInputException>(() => SavedLog.Open(new([scratch.PathOf("absent.csv")]))).Message,
            StringComparison.Ordinal);
        Assert.Contains(
            "is a folder",
            Assert.Throws<BadInputException>(() => SavedLog.Open(new([scratch.Folder]))).Message,
            StringComparison.Ordinal);
    }

    [Fact]
    public void AnyBytesGiveRowsOrAMessage()
    {
        var noise = Noise(300);
        var seeds = new PCG(3, 4);
        var read = 0;
        for (var trial = 0; trial < 600; trial++)
        {
            byte[] bytes = [.. trial % 3 == 0 ? "time_us,input,output\n"u8 : [], .. noise.Generate(seeds, null, out _)];
            var error = Record.Exception(() => read += TestLog.Read(bytes, trial % 3 == 1 ? "time_s,input,output" : null)
                .RowsOfSources.Sum(rows => rows.Count));

            Assert.True(error is null or BadInputException, $"{Convert.ToHexString(bytes)}: {error}");
        }

        Assert.InRange(read, 40, int.MaxValue);
    }

    [Theory]
    [InlineData(",")]
    [InlineData(";")]
    [InlineData("\t")]
    [InlineData(" ")]
    public void AnyLinesReadTheSameOnTheFastPathAsNearTheEndOfAFile(string separator)
    {
        byte[] Separated(byte[] text) =>
            Encoding.Latin1.GetBytes(Encoding.Latin1.GetString(text).Replace(",", separator, StringComparison.Ordinal));
        var top = Separated(Encoding.ASCII.GetBytes("time_ms,note,input,output\n" + TestLog.Lines("{0}.5,1,{1},{2}\n", 70)));
        var cell = Gen.Frequency((5, Gen.Int[-99, 99].Select(n => Encoding.ASCII.GetBytes($"{n}"))), (1, Noise(3)));
        var lines = cell.Array[4].Select(cells => cells.SelectMany(part => part.Prepend((byte)',')).Skip(1).Append((byte)'\n')).Array[300];
        var seeds = new PCG(5, 6);
        for (var trial = 0; trial < 8; trial++)
        {
            byte[] bytes = [.. top, .. Separated([.. lines.Generate(seeds, null, out _).SelectMany(line => line)]), .. top];

            var (slow, fast) = (TestLog.Read(bytes), TestLog.Read(
                [.. bytes, .. Enumerable.Repeat((byte)'\n', SavedText.LineRoom)],
                blockRows: 7));

            Assert.InRange(bytes.Length, 0, SavedText.LineRoom);
            Assert.Equal(slow.Rows, fast.Rows);
            Assert.Equal(slow.Warnings, fast.Warnings);
        }
    }

    private static Gen<byte[]> Noise(int mostPieces)
    {
        string[] words =
        [
            "\n",
            "\n",
            "\r",
            ",",
            ",",
            ";",
            " ",
            "\t",
            ":",
            "=",
            ">",
            ".",
            "-",
            "e",
            "\"",
            "[",
            "]",
            "0",
            "7",
            "42",
            "123",
            "9999999999",
            "nan",
            "1,2,3\n", "10:15:00", "input", "output", "time_s", "\uFEFF", "\u001a",
        ];
        var piece = Gen.Frequency(
            (20, Gen.Int[0, words.Length - 1].Select(n => Encoding.UTF8.GetBytes(words[n]))),
            (1, Gen.Byte.Array[1, 3]));
        return piece.Array[0, mostPieces].Select(pieces => pieces.SelectMany(part => part).ToArray());
    }
}
