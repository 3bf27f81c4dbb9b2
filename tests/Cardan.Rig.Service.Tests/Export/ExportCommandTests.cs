using System.Globalization;
using Cardan.Core.Comparison;
using Cardan.Core.Sampling;
using Cardan.Rig.Service.Configuration;
using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Tests.Export;

public sealed class ExportCommandTests : IDisposable
{
    private const double FirstArrival = 0.25;
    private const int BlockRows = 200;

    private static readonly TrueBench Bench = new(600, new TrueJoint(20)) { Seconds = 3 };
    private static readonly long[] Microseconds = Bench.Microseconds();

    private readonly Scratch _scratch = new();
    private readonly RunWriter _writer;

    public ExportCommandTests()
    {
        var configuration = new RigConfiguration
        {
            Rig = new() { OutputInertiaKgM2 = 0.05 },
            Driveline = new() { Joints = [new() { AngleDeg = 20 }] },
            Channels = new() { Input = new() { Wrap = 65536 }, Output = new() { Wrap = 65536 } },
        };
        Source source = new("port", ClockKind.Device, [new(Quantity.Input, ChannelUnit.Counts), new(Quantity.Output, ChannelUnit.Counts)]);
        _writer = new RunStore(_scratch.PathOf("data")).Create(new(DateTimeOffset.Now, configuration, [source]), "", "");
    }

    public void Dispose()
    {
        _writer.Dispose();
        _scratch.Dispose();
    }

    [Fact]
    public void ARunThatIsBeingRecordedGivesItsRawSamplesSoFar()
    {
        Record(Microseconds[..4000]);

        var outcome = Export("latest", "--raw", "--out", "raw.csv");

        var expected = Microseconds[..4000].SelectMany(us => new[]
        {
            ("input", us / 1e6, Counts(us)[0]),
            ("output", us / 1e6, Counts(us)[1]),
        });
        var lines = File.ReadAllLines(_scratch.PathOf("raw.csv"));
        Assert.Equal("channel,time_s,count", lines[0]);
        Assert.Equal(
            expected,
            lines.Skip(1).Select(line => line.Split(',')).Select(cells => (cells[0], Number(cells[1]), Number(cells[2]))));
        Assert.Contains("still being recorded", outcome.Error, StringComparison.Ordinal);
        Assert.Empty(outcome.Output);
        Record(Microseconds[4000..]);
    }

    [Fact]
    public void ARunFileGivenByItsPathIsWrittenAsParquet()
    {
        RecordAll();

        Export(_writer.FilePath, "--raw", "--out", "raw.parquet");

        using var table = new ParquetTable(File.ReadAllBytes(_scratch.PathOf("raw.parquet")));
        Assert.Equal(["channel", "time_s", "count"], table.Names);
        Assert.Equal(Microseconds.SelectMany(Counts).Select(count => (double?)count), table.Column<double?>("count"));
    }

    [Fact]
    public void ANoteStaysText()
    {
        _writer.Add(RunResults.Of(new BenchEvent(1.5, "note", "=1+1, \"Опыт\"")));
        RecordAll();

        Export("latest", "--events", "--out", "events.csv");

        var lines = File.ReadAllLines(_scratch.PathOf("events.csv"));
        Assert.Equal("time_s,run_time_s,kind,text", lines[0]);
        Assert.EndsWith(",1.5,note,\"'=1+1, \"\"Опыт\"\"\"", lines[1], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("latest --out out.xlsx", ".parquet")]
    [InlineData("19990101-000000 --out out.csv", "19990101-000000")]
    [InlineData("out.cardan --out out.csv", "does not exist")]
    [InlineData("latest --raw --events --out out.csv", "only one")]
    public void BadUsageIsRefusedAndLeavesAnEarlierFileAlone(string arguments, string words)
    {
        var earlier = _scratch.Write("out.csv", "earlier");

        CardanProgram.Run(_scratch.Folder, ["export", .. arguments.Split(' ')]).AssertRefused(words);

        Assert.Equal("earlier", File.ReadAllText(earlier));
        Assert.Equal([earlier], Directory.GetFiles(_scratch.Folder));
    }

    [Fact]
    public void TheMotionTableFollowsTheTrueMotionFromTheFirstSample()
    {
        RecordAll();

        Export("latest", "--out", "motion.csv");

        var rows = ReadNumbers("motion.csv");
        Assert.InRange(rows.Length, 0.8 * Microseconds.Length, 1.05 * Microseconds.Length);
        Assert.DoesNotContain("sensor_torque_nm", rows[0].Keys);
        Assert.All(rows.Where((_, row) => row % 37 == 0), row =>
        {
            // ω swings by ±3.9 rad/s and ε by ±490 rad/s², so a row that is a millisecond off fails.
            var (omega, epsilon) = Bench.OutputMotion(row["time_s"]!.Value);
            Assert.Equal(omega, row["omega_out"]!.Value, 0.15);
            Assert.Equal(epsilon, row["epsilon_theory"]!.Value, 40.0);
            Assert.Equal(0.05 * row["epsilon_out"]!.Value, row["torque_nm"]!.Value, 1e-5);
        });
    }

    [Fact]
    public void RevolutionsThatAKilledRunLacksAreDerivedFromItsSamples()
    {
        Record(Microseconds);
        _writer.Dispose();

        Export("latest", "--revolutions", "--out", "turns.csv");

        var turns = ReadNumbers("turns.csv");
        Assert.InRange(turns.Length, 26, 30);
        Assert.All(turns, turn =>
        {
            Assert.Equal(600, turn["speed_rpm"]!.Value, 3.0);
            Assert.Equal(20, turn["equivalent_angle_deg"]!.Value, 0.1);
            Assert.Equal(FirstArrival, turn["run_time_s"]!.Value - turn["time_s"]!.Value, 1e-3);
        });
    }

    private static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    private static double[] Counts(long us) => [Bench.InputCount(us * 1e-6) % 65536, Bench.OutputCount(us * 1e-6) % 65536];

    private Dictionary<string, double?>[] ReadNumbers(string name)
    {
        var lines = File.ReadAllLines(_scratch.PathOf(name)).Select(line => line.Split(',')).ToArray();
        return [.. lines.Skip(1).Select(cells =>
            lines[0].Zip(cells).ToDictionary(cell => cell.First, cell => cell.Second is "" ? (double?)null : Number(cell.Second)))];
    }

    private Outcome Export(params string[] arguments)
    {
        var outcome = CardanProgram.Run(_scratch.Folder, ["export", .. arguments]);
        Assert.True(outcome.ExitCode == 0, outcome.Error);
        return outcome;
    }

    private void Record(long[] microseconds)
    {
        foreach (var chunk in microseconds.Chunk(BlockRows))
        {
            var block = new SampleBlock(2, BlockRows);
            Array.ForEach(chunk, us => block.Add(us * 1000, us * 1000 + (long)(FirstArrival * 1e9), Counts(us)));
            _writer.Add(0, block);
        }

        _writer.Commit(FirstArrival + microseconds[^1] * 1e-6);
    }

    private void RecordAll()
    {
        _writer.End(RunState.Complete, null);
        Record(Microseconds);
    }
}
