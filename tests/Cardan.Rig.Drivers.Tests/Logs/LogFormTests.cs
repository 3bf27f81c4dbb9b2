using System.Globalization;
using System.Text;
using Cardan.Core.Sampling;
using Cardan.Rig.Drivers.Logs;
using Cardan.Rig.Drivers.Tests.Text;

namespace Cardan.Rig.Drivers.Tests.Logs;

public sealed class LogFormTests
{
    private const string Header = "time_us,input,output\n";
    private const string Plain = "{0},{1},{2}\n";

    [Theory]
    [InlineData(Header, Plain)]
    [InlineData("time_us,input,output\r\n", "{0},{1},{2}\r\n")]
    [InlineData("time_us,input,output\r", "{0},{1},{2}\r")]
    [InlineData(Header, "{0},{1},{2}\r\r\n  \n,,\n")]
    [InlineData(" Time_US , Input , OUTPUT\n", " {0} , {1} , {2} \n")]
    [InlineData("sep=;\ntime_us;input;output;\n", "{0};{1};{2};\n")]
    [InlineData("time_us\tinput\toutput\n", "{0}\t{1}\t{2}\n")]
    [InlineData("time_us,\tinput,\toutput\n", "{0},\t{1},\t{2}\n")]
    [InlineData("| time_us | input | output |\n", "| {0} | {1} | {2} |\n")]
    [InlineData("# time (µs)  input  output\n", "{0,9} {1,8} {2,8}\n")]
    [InlineData("\"time_us\",\"input\",\"output\"\n", "\"{0}\",\"{1}\",\"{2}\"\n")]
    [InlineData(Header, "\"{0:N0}\",\"{1:N0}\",\"{2:N1}\"\n")]
    [InlineData(Header, "{0:0.000000000000000000e+00},{1:+0;-0},{2:0.0}\n")]
    [InlineData(",time_us,note,input,output,volts\n", "7,{0},\"a, b\",{1},{2},\n")]
    [InlineData("when,time_us,input,output\n", "2026-03-01 10:15:00.123,{0},{1},{2}\n")]
    [InlineData("when\ttime_us\tinput\toutput\n", "2026-03-01 10:15:00\t{0}\t{1}\t{2}\n")]
    [InlineData("Trial 7,,\nRate,5000,\ncpr,rate,version\n4096,5000,2\n\n" + Header, Plain)]
    [InlineData("Clock,Shafts,\nTime,Input,Output\n[µs],[counts],[counts]\n", Plain)]
    [InlineData("=~=~= log 2026.03.01 10:00:00 =~=~=\n\u00ff\0ready\n" + Header, Plain)]
    [InlineData("10:15:00.001 -> " + Header, "10:15:00.123 -> {0},{1},{2}\n")]
    [InlineData("[2026-03-01 10:15:00.001] " + Header, "[2026-03-01 10:15:00.123] {0},{1},{2}\n")]
    [InlineData("10:15:00.001 > time_us\tinput\toutput\n", "10:15:00.123 > {0}\t{1}\t{2}\n")]
    [InlineData("2026-03-01T10:15:00Z\t" + Header, "2026-03-01T10:15:00Z\t{0},{1},{2}\n")]
    [InlineData("Mar 01 10:15:00 " + Header, "Mar 01 10:15:00 {0},{1},{2}\n")]
    [InlineData("time_us input output\n", Plain)]
    [InlineData("time_us,input,output,end\n", "{0},{1},{2},\u0003\n")]
    [InlineData(Header, "9:15:00 PM: {0},{1},{2}\n")]
    [InlineData("", "time_us:{0},input:{1},output:{2}\n")]
    [InlineData("encoder board ready\n", "10:15:00.123 -> Time_us = {0} In = {1} Out = {2}\n")]
    [InlineData(Header, "t:{0} a:{1} b:{2}\n")]
    [InlineData("", ">time_us:{0}\n>input:{1}\n>output:{2}\n")]
    public void EveryFormReadsLikeTheCleanFile(string top, string style)
    {
        foreach (var count in new[] { 4, 2500 })
        {
            var text = top + TestLog.Lines(style, count);
            foreach (var log in new[] { TestLog.Read(text), TestLog.Read(text.TrimEnd('\r', '\n')) })
            {
                Assert.Equal(TestLog.Expected(count), log.Rows);
                Assert.Equal(0, log.Rejected);
            }
        }
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("latin1", false)]
    public void EveryEncodingReadsAlike(string name, bool withMark)
    {
        var (encoding, text) = (Encoding.GetEncoding(name), "Time (µs),input,output\r\n" + TestLog.Lines("{0},{1},{2}\r\n", 30_000));
        byte[] bytes = [.. withMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(text)];

        Assert.Equal(TestLog.Expected(30_000), TestLog.Read(bytes).Rows);
    }

    [Theory]
    [InlineData("0.001,1234.5,-0.25|0.002,1235.125,3")]
    [InlineData("0,001;1234,5;-0,25|0,002;1235,125;3")]
    [InlineData("0,001;1.234,5;-0,25|0,002;1.235,125;3")]
    [InlineData("0,001\t1\u00a0234,5\t\u22120,25|0,002\t1\u00a0235,125\t3")]
    [InlineData("0,001 1234,5 -0,25|0,002 1235,125 3")]
    [InlineData("\"0,001\",\"1234,5\",\"-0,25\"|\"0,002\",\"1235,125\",3")]
    [InlineData("0.001,\"1,234.5\",-0.25|0.002,\"1,235.125\",3")]
    public void DecimalMarksAndThousandsReadAlikeInAnyLocale(string lines)
    {
        CultureInfo.CurrentCulture = new("de-DE");

        var log = TestLog.Read(lines.Replace('|', '\n') + "\n", "time_s,input_deg,output_deg");

        Assert.Equal(["1000000 1234.5 -0.25", "2000000 1235.125 3"], log.Rows);
        Assert.Empty(log.Warnings);
    }

    [Theory]
    [InlineData("time_us;input;output\n1.000;998;5\n1.200;1.047;6\n", "1200000 1047 6", "'1.047' in line 3 was taken as 1047")]
    [InlineData("time_us;input;output\n2.000;998;5\n3.000;999;6\n", "3000000 999 6", "'2.000' in line 2 was taken as 2000")]
    [InlineData("time_ms;input;output\n999;998;5\n1.000;999;6\n", "1000000000 999 6", "was taken as 1000")]
    [InlineData("time_us;input;output\n5;998;5\n6;1.000;6\n", "6000 1000 6", "was taken as 1000")]
    [InlineData("time_us;input;output\n5;12.000;5\n6;13.000;6\n", "6000 13 6", "was taken as 12")]
    [InlineData("time_s;input;output\n117,898;998;5\n117,899;1047;6\n", "117899000000 1047 6", "was taken as 117.898")]
    public void ANumberThatReadsInTwoWaysIsPointedOut(string text, string lastRow, string words)
    {
        var log = TestLog.Read(text);

        Assert.Equal(lastRow, log.Rows[^1]);
        Assert.Contains(words, log.Warnings, StringComparison.Ordinal);
    }

    [Fact]
    public void ThousandsThatFirstShowAfterALongStandstillAreThousands()
    {
        var log = TestLog.Read("time_us;input;output\n" + TestLog.Lines("{0};0;0\n", 40_000) + "9000000;1.047;6\n");

        Assert.Equal("9000000000 1047 6", log.Rows[^1]);
    }

    [Fact]
    public void TheHeaderGivesTheOrderAndTheUnits()
    {
        var log = TestLog.Read("Output,angle1_deg,Time,torque_nm,input\nrev,deg,ms,N·m,rad\n0.5,12.5,1.5,-3,0.25\n");

        Channel[] expected =
        [
            new(Quantity.Output, ChannelUnit.Revolutions), new(Quantity.BreakAngle, ChannelUnit.Degrees, 1),
            new(Quantity.Torque, ChannelUnit.NewtonMetres), new(Quantity.Input, ChannelUnit.Radians),
        ];
        Assert.Equal(expected, log.Source.Channels);
        Assert.Equal(ClockKind.Logged, log.Source.Clock);
        Assert.Equal(["1500000 0.5 12.5 -3 0.25"], log.Rows);
    }

    [Theory]
    [InlineData("", Plain, "time_us,input,output")]
    [InlineData("t,first encoder,second encoder,volts\n", "{0},{1},{2},1.5\n", "time_us,input,output")]
    [InlineData("index,time_ms,output,input\n", "1,{0},{1},{2}\n", "skip,time_us,input,output")]
    [InlineData("board v2 is ready now\n", "10:15:00 t={0} left={1} right={2}\n", "time_us,input,output")]
    public void ColumnsAreGivenByPosition(string top, string style, string columns)
    {
        var log = TestLog.Read(top + TestLog.Lines(style, 2000), columns);

        Assert.Equal(TestLog.Expected(2000), log.Rows);
        Assert.Equal(0, log.Rejected);
    }

    [Fact]
    public void CountsWithFractionsArePointedOut() =>
        Assert.Contains("output_deg", TestLog.Read(Header + "1,2,3.5\n").Warnings, StringComparison.Ordinal);

    [Fact]
    public void ATimeSince1970KeepsItsNanoseconds() =>
        Assert.Equal(["1772360100123456789 1 2"], TestLog.Read("time_s,input,output\n1772360100.123456789,1,2\n").Rows);

    [Fact]
    public void ATorqueThatIsSeldomLoggedCostsNoRow()
    {
        var log = TestLog.Read("time_us,input,output,torque_nm\n1,1,1,2.5\n" + TestLog.Lines("{0},{1},{2},\n", 9));

        Assert.Equal(10, log.Rows.Count);
        Assert.Contains("torque_nm", log.Warnings, StringComparison.Ordinal);
    }

    [Fact]
    public void NumbersOfEveryLengthEqualTheRuntimeSOwnReading()
    {
        var random = new Random(1);
        string Digits(int count) => string.Concat(Enumerable.Range(0, count).Select(_ => random.Next(10)));
        string Number(int whole, int decimals) =>
            (random.Next(2) == 0 ? "-" : "") + $"{random.Next(1, 10)}{Digits(whole)}.{Digits(decimals)}".TrimEnd('.');
        var rows = Enumerable.Range(0, 20_000)
            .Select(n => new[] { Number(n % 9, n % 10), Number(n % 15, random.Next(15 - n % 15)), Number(n % 15, 0) }).ToList();

        var log = TestLog.Read("time_s,input_deg,output\n" + string.Concat(rows.Select(row => string.Join(',', row) + "\n")));

        Assert.Equal(
            rows.Select(row => RowList.Text(
                (long)(decimal.Parse(row[0], CultureInfo.InvariantCulture) * 1_000_000_000),
                row[1..].Select(text => double.Parse(text, CultureInfo.InvariantCulture)))),
            log.Rows);
    }

    [Theory]
    [InlineData(Header, Plain)]
    [InlineData(Header, "10:15:00.123 -> time_us:{0} input:{1} output:{2}\n")]
    [InlineData("time,input,output\n", "2026-03-01 10:15:00.{0:00000000},{1},{2}\n")]
    public void ReadingAllocatesNothing(string top, string style)
    {
        using var scratch = new Scratch();
        using var log = SavedLog.Open(new([scratch.Write("log.csv", top + TestLog.Lines(style, 60_000))]));
        var block = new SampleBlock(2, 5000);
        log.Read(block, out _);
        var before = GC.GetAllocatedBytesForCurrentThread();
        for (var blocks = 0; blocks < 10; blocks++)
        {
            Assert.True(log.Read(block, out _));
        }

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 10_000);
    }
}
