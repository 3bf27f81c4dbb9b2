using System.Text;
using Cardan.Core;
using Cardan.Rig.Drivers.Logs;

namespace Cardan.Rig.Drivers.Tests.Logs;

/// <summary>Logs in which each shaft has a file or rows of its own.</summary>
public sealed class SeparateShaftsTests
{
    [Theory]
    [InlineData("time_us,input,output\n", "{0},{1},\n{0},,{2}\n", null)]
    [InlineData("time_us;input;output\n", "{0};{1}\n{0};;{2}\n", null)]
    [InlineData("time_us,input,output\n", "{0},{1}.0,NaN\n{0},NaN,{2}.0\n", null)]
    [InlineData("t,a,b\n", "{0},{1},\n{0},,{2}\n", "time_us,input,output")]
    [InlineData("channel,time_us,count\n", "input,{0},{1}\noutput,{0},{2}\n", null)]
    [InlineData("", "{0} OUT {2}\n{0} IN {1}\n", "time_us,channel,count")]
    [InlineData("", "time_us:{0} input:{1}\ntime_us:{0} output:{2}\n", null)]
    public void RowsThatHoldOneShaftEachMakeTwoSources(string header, string style, string? columns)
    {
        foreach (var count in new[] { 6, 9000 })
        {
            var log = TestLog.Read(header + TestLog.Lines(style, count), columns);

            AssertBothShafts(log, count);
            Assert.Equal("", log.Warnings);
        }
    }

    [Fact]
    public void OneShaftsRowsMayAllComeFirst() =>
        AssertBothShafts(
            TestLog.Read("time_us,input,output\n" + TestLog.Lines("{0},{1},\n", 30_000) + TestLog.Lines("{0},,{2}\n", 30_000)), 30_000);

    [Fact]
    public void ATorqueWithRowsOfItsOwnIsAThirdSourceAndABadLineIsCountedOnce()
    {
        var rows = TestLog.Lines("{0},{1},,\n{0},,{2},\n{0},,,2.5\n", 50);

        var log = TestLog.Read($"time_us,input,output,torque_nm\n{rows}reset\n7,,1x,\n");

        Assert.Equal(["input", "output", "torque"], log.Sources.Select(source => Assert.Single(source.Channels).Name));
        Assert.Equal((50, 2), (log.RowsOfSources[2].Count, log.Rejected));
    }

    [Theory]
    [InlineData("time_us,input\n", "time_us,output\n", null, "")]
    [InlineData("time_us,count\n", "Time (µs),Position (counts)\n", null, "log2.csv does not name its shaft, and is taken as the output")]
    [InlineData("", "", "time_us,input;time_us,output", "")]
    [InlineData("t,a\n", "t,b\n", "time_us,count", "log.csv does not name its shaft, and is taken as the input")]
    public void EachShaftMayHaveAFile(string first, string second, string? columns, string warning)
    {
        var log = Read(new([]) { Columns = columns }, first + TestLog.Lines("{0},{1}\n", 3000), second + TestLog.Lines("{0},{2}\n", 3000));

        AssertBothShafts(log, 3000);
        Assert.Contains(warning, log.Warnings, StringComparison.Ordinal);
    }

    [Fact]
    public void FilesOfOneColumnTakeARate()
    {
        var log = Read(new([]) { RateHz = 10 }, "output\n5\n6\n7\n", "input\n1\n2\n3\n");

        Assert.Equal(
            ["0 5", "100000000 6", "200000000 7", "0 1", "100000000 2", "200000000 3"], log.RowsOfSources.SelectMany(rows => rows));
    }

    [Fact]
    public void SourcesKeepAbreastThroughAWrapAndAWildStamp()
    {
        using var scratch = new Scratch();
        string Save(string shaft, int stepUs) => scratch.Write(shaft, $"time_us,{shaft}\n" + string.Concat(
            Enumerable.Range(0, 4_000_000 / stepUs)
                .Select(n => $"{(n == 1280 ? 3_000_000_000 : (uint)(n * stepUs - 2_000_000))},{n * stepUs}\n")));
        using var log = SavedLog.Open(new([Save("input", 1000), Save("output", 200)]));
        var block = log.NewBlock(4096);
        var reachedUs = new double[2];

        while (log.Read(block, out var source))
        {
            reachedUs[source] = block.Values(0)[^1];
            Assert.InRange(reachedUs[0] - reachedUs[1], -150_000, 150_000);
        }

        Assert.Equal([3_999_000, 3_999_800], reachedUs);
    }

    [Theory]
    [InlineData("time_us,input\n1,2\n2,3\n", "time_us,input\n1,2\n2,3\n", "log.csv and log2.csv both give the input")]
    [InlineData("time_us,input\n1,2\n2,3\n", "time_us,torque_nm\n1,2\n2,3\n", "None of the files has an output")]
    [InlineData("time_us,input\n1,2\n2,3\n", "time_s,output\n1,2\n2,3\n", "log.csv ends before log2.csv begins")]
    [InlineData("time_us,input\n1,2\n2,3\n", "time_us,angle\n1,2\n2,3\n", "--columns time_us,output_UNIT")]
    public void FilesThatMakeNoLogAreRefused(string first, string second, string words) =>
        Assert.Contains(words, Assert.Throws<BadInputException>(() => Read(new([]), first, second)).Message, StringComparison.Ordinal);

    private static TestLog Read(LogRequest request, params string[] files) =>
        TestLog.Read(Array.ConvertAll(files, Encoding.UTF8.GetBytes), request);

    private static void AssertBothShafts(TestLog log, int count)
    {
        var rows = log.Sources.Zip(log.RowsOfSources).ToDictionary(each => Assert.Single(each.First.Channels).Name, each => each.Second);

        Assert.Equal(TestLog.Expected(count, shaft: 0), rows["input"]);
        Assert.Equal(TestLog.Expected(count, shaft: 1), rows["output"]);
    }
}
