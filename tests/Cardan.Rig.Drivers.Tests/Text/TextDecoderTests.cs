using System.Globalization;
using System.Text;
using Cardan.Rig.Drivers.Text;
using CsCheck;

namespace Cardan.Rig.Drivers.Tests.Text;

public sealed class TextDecoderTests
{
    private const string Both = "time_us,input,output";

    [Theory]
    [InlineData("{0},{1},{2}\n")]
    [InlineData("{0};{1};{2};\r\n")]
    [InlineData("{0}\t{1}\t\t{2}\r")]
    [InlineData("  {0}   {1} {2} \n\n")]
    [InlineData("{0}, {1},\t{2}, 99, ok\n")]
    [InlineData("{0}\t{1},{2}\n")]
    [InlineData("t:{0},a:{1},b:{2}\n")]
    [InlineData("Time = {0} Left wheel = {1} Right wheel = {2}\n")]
    [InlineData("время:{0} вход:{1} выход:{2}\n")]
    [InlineData("OUTPUT:{2} time_us:{0} in:{1}\n")]
    [InlineData("data:{0},{1},{2}\n")]
    [InlineData(">time_us:{0}\n>input:{1}\n>output:{2}\n")]
    [InlineData("{0:0.000000e+00},{1:+0;-0},{2:0.00}\n")]
    public void EveryStyleOfLineGivesTheSameRows(string style)
    {
        var text = string.Concat(
            Enumerable.Range(0, 4).Select(n => string.Format(CultureInfo.InvariantCulture, style, 5000 + 200 * n, -n - 1, 70 + n)));

        var (rows, rejected) = Decode(Both, text);

        Assert.Equal(["5000000 -1 70", "5200000 -2 71", "5400000 -3 72", "5600000 -4 73"], rows);
        Assert.Equal(0, rejected);
    }

    [Theory]
    [InlineData("1,5;20,25\n1,6;20,75\n")]
    [InlineData("1,5 20,25\n1,6 20,75\n")]
    [InlineData("t:1,5,a:20,25\nt:1,6,a:20,75\n")]
    [InlineData("1.5,20.25\n1.6,20.75\n")]
    public void DecimalsReadAlikeInAnyLocale(string text)
    {
        CultureInfo.CurrentCulture = new("de-DE");
        Assert.Equal(["1500000000 20.25", "1600000000 20.75"], Decode("time_s,input_deg", text).Rows);
    }

    [Theory]
    [InlineData("1200,nan,5")]
    [InlineData("1200,5,-inf")]
    [InlineData("1200,ovf,5")]
    [InlineData("1200,1e999,5")]
    [InlineData("1200,,5")]
    [InlineData("1200,5")]
    [InlineData("1200,5,6encoder ready")]
    [InlineData("1200,51400,7,8")]
    [InlineData("CPR: 4096, rate: 1000, version: 2")]
    [InlineData("1200,5,\u00ff6")]
    public void ABadLineIsCountedAndCostsNoOther(string line)
    {
        var (rows, rejected) = Decode(Both, $"\n1000,1,2\n1100,2,3\n{line}\n1500,3,4\n");

        Assert.Equal(["1000000 1 2", "1100000 2 3", "1500000 3 4"], rows);
        Assert.Equal(1, rejected);
    }

    [Theory]
    [InlineData("time_us,input", "4290967296,512|4290967796,631|4290968296,750")]
    [InlineData("time_us,input", "-1999999000,512|-1999998500,631|-1999998000,750")]
    [InlineData("time_us,input", "99800,512|100300,631|100800,750")]
    [InlineData("time_us,input", "0,512|500,631|1000,750")]
    [InlineData("time_us,input", "123456,512,9000|123956,631,9001|124456,750,9002")]
    [InlineData("time_s,input", "12.510,512|12.511,631|12.512,750")]
    [InlineData("input,output", "19990,512|20016,631|20042,750")]
    public void AFirstLineIsKeptWhenWholeAndDroppedWhereverItIsCut(string columns, string lines)
    {
        var text = lines.Replace("|", "\r\n", StringComparison.Ordinal) + "\r\n";
        var whole = Decode(columns, text).Rows;

        Assert.Equal(3, whole.Count);
        for (var cut = 1; cut <= lines.IndexOf('|', StringComparison.Ordinal); cut++)
        {
            Assert.Equal(whole[1..], Decode(columns, text[cut..]).Rows);
        }
    }

    [Theory]
    [InlineData("\u00ff\0encoder board v2 ready\r\n7\r\n")]
    [InlineData("CPR: 4096 Rate: 2000\n")]
    [InlineData("\u00ff\0\u0013")]
    public void ABannerOrBootNoiseCostsNoRow(string start) =>
        Assert.Equal(["5000000 1", "5500000 2", "6000000 3"], Decode("time_us,input", start + "5000,1\n5500,2\n6000,3\n").Rows);

    [Fact]
    public void AFirstLineJustBeforeTheClockWrapsIsKept() =>
        Assert.Equal(3, Decode("time_us,input", "4294967000,512\n204,631\n704,750\n").Rows.Count);

    [Fact]
    public void ARebootIntoAnotherStyleOfLineIsFollowed() =>
        Assert.Equal(5, Decode("time_us,input", "5000,1\n5500,2\nready\nt:0 a:0\nt:500 a:1\nt:1000 a:2\n").Rows.Count);

    [Fact]
    public void TeleplotValuesOfDifferentInstantsAreNeverPaired() =>
        Assert.Equal(
            ["0 2 20", "0 4 40"],
            Decode("input,output", ">output:10\n>input:2\n>output:20\n>input:3\n>input:4\n>output:40\n").Rows);

    [Fact]
    public void ARowKeepsItsArrivalTimeAndAReconnectionJoinsNoHalves()
    {
        var sink = new RowList();
        var decoder = new TextDecoder(ColumnLayout.Parse(["input", "output"]), sink);

        decoder.Feed("1000,5\n10"u8, arrival: 1);
        decoder.Feed("10,6\n1020,"u8, arrival: 2);
        decoder.EndOfStream();
        decoder.Feed("90,7\n2000,8\n2010,9\n"u8, arrival: 3);

        Assert.Equal([(1, 1000), (2, 1010), (3, 2000), (3, 2010)], sink.Rows.Select(row => (row.Arrival, row.Values[0])));
        Assert.Equal((4, 2), (decoder.Received, decoder.Rejected));
    }

    [Fact]
    public void AnEndlessLineIsOneRejection()
    {
        var (rows, rejected) = Decode("input", $"\n5\n6\n7{new string(' ', 100_000)}\n8\n");

        Assert.Equal(["0 5", "0 6", "0 8"], rows);
        Assert.Equal(1, rejected);
    }

    [Fact]
    public void DecodingAllocatesNothing()
    {
        var decoder = new TextDecoder(ColumnLayout.Parse(Both.Split(',')), new Discard());
        var text = "1000,1,2\n1100,2.5e3,3\nnoise\0\n1200,nan,4\ntime_us:1,input:2,output:3\nt = 1 a = 2 b = 3\n"u8;
        var before = 0L;
        for (var n = 0; n < 1100; n++)
        {
            before = n == 100 ? GC.GetAllocatedBytesForCurrentThread() : before;
            decoder.Feed(text, n);
        }

        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
        Assert.Equal(3300, decoder.Received);
    }

    [Fact]
    public void AnyBytesInAnyChunksGiveTheSameFiniteRowsAndGoodLinesAfterThemAllArrive()
    {
        string[] words =
        [
            "\n", "\n", "\r", ",", ",", ";", " ", "\t", ":", "=", ">", ".", "-", "e", "0", "7", "42", "9999999999", "nan", "input", "output",
        ];
        var piece = Gen.Frequency(
            (12, Gen.Int[0, words.Length - 1].Select(n => Encoding.ASCII.GetBytes(words[n]))),
            (1, Gen.Byte.Array[1, 3]));
        string[] layouts = ["input", "input,output", "time_s,input", "skip,output,time_us"];
        var property = Gen.Select(Gen.Int[0, layouts.Length - 1].Select(n => layouts[n]), piece.Array[0, 300], Gen.Int[1, 40].Array[1, 8]);
        var seeds = new PCG(1, 2);
        for (var trial = 0; trial < 3000; trial++)
        {
            var (columns, pieces, chunks) = property.Generate(seeds, null, out _);
            byte[] bytes =
            [
                .. pieces.SelectMany(part => part), .. "\n"u8, .. Enumerable.Repeat("11,11,11\n"u8.ToArray(), 20).SelectMany(line => line),
            ];

            var (whole, chunked) = (Decode(columns, bytes, [bytes.Length]), Decode(columns, bytes, chunks));

            Assert.Equal(whole.Sink.Texts, chunked.Sink.Texts);
            Assert.Equal(whole.Rejected, chunked.Rejected);
            Assert.All(whole.Sink.Rows, row => Assert.True(row.Values.All(double.IsFinite)));
            Assert.InRange(whole.Sink.Rows.Count(row => row.Values[0] == 11), 20, int.MaxValue);
        }
    }

    private static (List<string> Rows, long Rejected) Decode(string columns, string text)
    {
        var (sink, rejected) = Decode(columns, Encoding.UTF8.GetBytes(text), [7]);
        return ([.. sink.Texts], rejected);
    }

    private static (RowList Sink, long Rejected) Decode(string columns, byte[] bytes, int[] chunks)
    {
        var sink = new RowList();
        var decoder = new TextDecoder(ColumnLayout.Parse(columns.Split(',')), sink);
        for (var (at, n) = (0, 0); at < bytes.Length; at += chunks[n++ % chunks.Length])
        {
            decoder.Feed(bytes.AsSpan(at, Math.Min(chunks[n % chunks.Length], bytes.Length - at)), 0);
        }

        Assert.Equal(sink.Count, decoder.Received);
        return (sink, decoder.Rejected);
    }

    private sealed class Discard : ISampleSink
    {
        public void Add(int source, long tick, long arrival, ReadOnlySpan<double> values)
        {
        }

        public void Flush()
        {
        }

        public void Lost(string reason)
        {
        }

        public void Restored()
        {
        }
    }
}
