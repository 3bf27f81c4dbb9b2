using System.Globalization;
using System.Text;
using Cardan.Rig.Drivers.Tests.Text;
using Cardan.Rig.Drivers.Text;

namespace Cardan.Rig.Drivers.Tests.Logs;

/// <summary>Times as text, in steps of 100 ns, and from a rate. The runtime's calendar and formatting are the truth.</summary>
public sealed class LogTimeTests
{
    private const int Count = 400;

    /// <summary>0.2 s before a day that reads as a month too, a new year, a leap day, and noon.</summary>
    private static readonly DateTime[] Starts =
    [
        new(2026, 1, 2, 23, 59, 59, 800), new(2025, 12, 31, 23, 59, 59, 800), new(2028, 2, 28, 23, 59, 59, 800),
        new(2026, 5, 12, 11, 59, 59, 800),
    ];

    [Theory]
    [InlineData("time,input,output", "{0:yyyy-MM-ddTHH:mm:ss.ffffff}Z,{1},{2}")]
    [InlineData("Zeitstempel;input;output", "{0:dd.MM.yyyy HH:mm:ss},{0:fff};{1};{2}")]
    [InlineData("Date;Time;input;output", "{0:dd.MM.yy};{0:HH:mm:ss.fff};{1};{2}")]
    [InlineData("input,output,Time,Date", "{1},{2},{0:HH:mm:ss.fff},{0:dd/MM/yyyy}")]
    [InlineData("Timestamp,input,output", "{0:M/d/yyyy h:mm:ss.fff tt},{1},{2}")]
    [InlineData("time,input,output", "\"{0:MMM d, yyyy HH:mm:ss.fff}\",{1},{2}")]
    [InlineData("time,input,output", "{0:dd-MMM-yyyy HH:mm:ss.FFF},{1},{2}")]
    [InlineData("time,input,output", "{0:yy-MM-dd HH:mm:ss:fff},{1},{2}")]
    [InlineData("time\tinput\toutput", "{0:yyyy/MM/dd HH:mm:ss.fff}\t{1}\t{2}")]
    [InlineData("time input output", "{0:yyyy-MM-dd HH:mm:ss.fff} {1} {2}")]
    [InlineData("date time input output", "{0:yyyyMMdd} {0:HH:mm:ss.fff} {1} {2}")]
    [InlineData("time,input,output", "{0:HH:mm:ss.fff},{1},{2}")]
    [InlineData("Time (s),input,output", "{0:mm:ss.fff},{1},{2}")]
    [InlineData("", "time={0:HH:mm:ss.fff} input={1} output={2}")]
    public void ATimeAsTextRunsOnThroughMidnight(string header, string style)
    {
        foreach (var start in Starts)
        {
            var log = TestLog.Read($"{header}\n{Lines(style, start)}");

            Assert.Equal(Expected(TickOf(log.Rows[0])), log.Rows);
            Assert.Equal("", log.Warnings);
        }
    }

    [Theory]
    [InlineData("time,input,output", "{0:yyyy-MM-dd HH:mm:ss.fff}\t{1}\t{2}")]
    [InlineData("time,input,output", "{0:yyyy-MM-dd HH:mm:ss.fff} {1} {2}")]
    [InlineData("date,time,input,output", "{0:yyyy-MM-dd} {0:HH:mm:ss.fff} {1} {2}")]
    public void ALeadingTimeIsAColumnWhereItIsNamedAsOneAlsoFromADevice(string columns, string style)
    {
        var rows = new RowList();
        var lines = Lines(style, Starts[1]);
        new TextDecoder(ColumnLayout.Parse(columns.Split(',')), rows).Feed(Encoding.ASCII.GetBytes(lines), arrival: 0);

        var expected = Expected((Starts[1] - DateTime.UnixEpoch).Ticks * 100);
        Assert.Equal(expected, TestLog.Read(lines, columns).Rows);
        Assert.Equal(expected, rows.Rows.Select(row => RowList.Text(row.Tick, row.Values)));
    }

    [Fact]
    public void AZoneBridgesTheChangeOfTheClocksAndADateAWeekend()
    {
        var log = TestLog.Read(
            "time,input,output\n2026-10-25T02:59:59.9+02:00,1,1\n2026-10-25 02:00:00 +0100,2,2\n2026-10-27 20:00:00 -0500,3,3\n");

        Assert.Equal([0, 100_000_000, 100_000_000 + 3 * 86_400_000_000_000], log.Rows.Select(row => TickOf(row) - TickOf(log.Rows[0])));
    }

    [Theory]
    [InlineData("23:59:59.9x9")]
    [InlineData("23:61:00.000")]
    [InlineData("23:59")]
    [InlineData("2026-02-30 10:00:00")]
    public void ATimeThatIsNoneCostsOnlyItsRow(string time)
    {
        var lines = Lines("{0:HH:mm:ss.fff},{1},{2}", Starts[0]).Split('\n');

        var log = TestLog.Read(string.Join('\n', ["time,input,output", .. lines[..100], $"{time},1,1", .. lines[100..]]));

        Assert.Equal(Expected(TickOf(log.Rows[0])), log.Rows);
        Assert.Contains($"line 102 (time is '{time}')", log.Warnings, StringComparison.Ordinal);
    }

    [Fact]
    public void ATimeInWhichTheFileEndsIsKeptOnlyIfWhole()
    {
        var text = "input,output,time\n" + Lines("{1},{2},{0:HH:mm:ss.fff}", Starts[0]);

        Assert.Equal((Count, Count - 1), (TestLog.Read(text[..^1]).Rows.Count, TestLog.Read(text[..^2]).Rows.Count));
    }

    [Fact]
    public void TimesThatLostTheirDecimalsArePointedOut() =>
        Assert.Contains(
            "whole seconds",
            TestLog.Read("time,input,output\n" + Lines("{0:dd.MM.yyyy HH:mm:ss},{1},{2}", Starts[0])).Warnings,
            StringComparison.Ordinal);

    [Fact]
    public void AClockIsNotPreferredToAnUnknownColumnThatMayBeTheDevices() =>
        Assert.Contains(
            "--columns skip,time_UNIT,input,output ", TestLog.Refusal("when,t,input,output\n10:15:00,5,1,2\n"), StringComparison.Ordinal);

    [Fact]
    public void StepsOf100NsCountFromAnyOfTheUsualEpochs()
    {
        var start = DateTime.SpecifyKind(Starts[0], DateTimeKind.Utc);
        var unix = (start - DateTime.UnixEpoch).Ticks;

        foreach (var (first, tick) in new[] { (start.Ticks, unix), (start.ToFileTimeUtc(), unix), (unix, unix), (5, 5L) })
        {
            var rows = Enumerable.Range(0, Count).Select(n => FormattableString.Invariant($"{first + 10_000L * n},{7 * n},{-n}\n"));

            Assert.Equal(Expected(100 * tick), TestLog.Read("time_100ns,input,output\n" + string.Concat(rows)).Rows);
        }
    }

    [Theory]
    [InlineData("input,output", "{1},{2}", null)]
    [InlineData("time_s,input,output", "{0:ss},{1},{2}", null)]
    [InlineData("ready", "{0:HH:mm:ss} -> {1} {2}", "input,output")]
    public void ARateStandsInForTheTime(string header, string style, string? columns) =>
        Assert.Equal(Expected(0), TestLog.Read($"{header}\n{Lines(style, Starts[0])}", columns, rateHz: 1000).Rows);

    [Fact]
    public void AtARateABadRowKeepsItsPlaceAndAMangledLineLeavesAGap()
    {
        var rows = TestLog.Lines("{1},{2}\n", 9000);

        var log = TestLog.Read($"input,output\n{rows}1,nan\n5,6\nready\n7,8\n9,1011,12\n13,14\n{rows}", rateHz: 3);

        Assert.Equal(["3000333333333 5 6", "3000666666667 7 8", TestLog.Gap, "3001333333333 13 14"], log.Rows[9000..9004]);
        Assert.Equal(6_001_333_333_333, TickOf(log.Rows[^1]));
    }

    [Theory]
    [InlineData("time_us,input,output", 1000, "one or the other")]
    [InlineData(null, 0, "must be from")]
    [InlineData(null, 1e7, "must be from")]
    public void ARateThatCannotBeMeantIsRefused(string? columns, double rate, string words) =>
        Assert.Contains(words, TestLog.Refusal("1,2,3\n", columns, rate), StringComparison.Ordinal);

    private static long TickOf(string row) => long.Parse(row.Split(' ')[0], CultureInfo.InvariantCulture);

    private static string Lines(string style, DateTime start) => string.Concat(Enumerable.Range(0, Count)
        .Select(n => string.Format(CultureInfo.InvariantCulture, style, start.AddMilliseconds(n), 7 * n, -n) + "\n"));

    private static List<string> Expected(long firstTick) =>
        [.. Enumerable.Range(0, Count).Select(n => RowList.Text(firstTick + 1_000_000L * n, 7 * n, -n))];
}
