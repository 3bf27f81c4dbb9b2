namespace Cardan.Rig.Drivers.Tests.Firmware;

public sealed class SketchTests(SketchSimulator simulator) : IClassFixture<SketchSimulator>
{
    /// <summary>The rate that docs/firmware.md says cannot lose a count, in edges a second.</summary>
    private const int SafeRate = 310_000;

    [Fact]
    public async Task NoCountIsLostAtTheSafeRateInEitherDirection()
    {
        var run = await simulator.RunAsync($"0.3:{SafeRate}:-{SafeRate - 7}", "0.01:0:40", $"0.6:-{SafeRate}:{SafeRate - 7}");

        Assert.Equal([-93_000, 92_998], run.TrueCounts);
        Assert.Equal(run.TrueCounts, run.Decoded.Rows[^1].Values);
        Assert.InRange(run.LongestGapCycles, 1, 16_000_000 / SafeRate);
    }

    [Fact]
    public async Task EveryRowIsDecodedAndTheyComeAMillisecondApart()
    {
        var run = await simulator.RunAsync("0.3:200000:-150000");

        Assert.Equal((run.Printed.Count('\n') - 1, 1), (run.Decoded.Count, run.Rejected));
        Assert.InRange(run.Decoded.Count, 315, 325);
        Assert.All(
            run.Decoded.Rows.Zip(run.Decoded.Rows.Skip(1)),
            pair => Assert.InRange(pair.Second.Tick - pair.First.Tick, 997_000, 1_003_000));
    }

    [Fact]
    public async Task BothCountsAndTheTimeBelongToOneInstant()
    {
        var run = await simulator.RunAsync("0.3:299993:-299993");

        var turning = run.Decoded.Rows.Where(row => row.Values[0] > 0 && row.Values[0] < run.TrueCounts[0]).ToList();
        var lags = turning.ConvertAll(row => row.Tick * 299_993e-9 - row.Values[0]);
        Assert.InRange(turning.Count, 299, 300);
        Assert.All(turning, row => Assert.Equal(0, row.Values[0] + row.Values[1]));

        // One count of quantisation, and a microsecond of the time stamp.
        Assert.InRange(lags.Max() - lags.Min(), 0, 1.4);
    }

    [Theory]
    [InlineData("0.0000002:10000000:1000", "input", "output")]
    [InlineData("0.03:1000:-400000", "output", "input")]
    public async Task AMissedEdgeIsReportedAndCountingStartsAfresh(string fault, string faulty, string sound)
    {
        var run = await simulator.RunAsync("0.02:1000:1000", fault, "0.25:0:0", $"0.02:{SafeRate}:-5000");

        Assert.Contains($"\nmissed an edge of the {faulty} encoder\ntime_us,input,output\n", run.Printed, StringComparison.Ordinal);
        Assert.DoesNotContain($"of the {sound}", run.Printed, StringComparison.Ordinal);
        Assert.Single(run.Decoded.Rows.Zip(run.Decoded.Rows.Skip(1)), pair => pair.Second.Tick < pair.First.Tick);
        Assert.Equal([6200, -100], run.Decoded.Rows[^1].Values);
        Assert.InRange(run.LongestGapCycles, 1, 16_000_000 / SafeRate);
    }

    /// <param name="zero">Where the zero is from the start of the pulse: a pulse that is low has its rising edge at its end.</param>
    [Theory]
    [InlineData(1, 0)]
    [InlineData(4, 0)]
    [InlineData(-2, 2)]
    public async Task EachCountIsFromItsIndexWhereverTheBoardWasResetAndWhicheverWayItTurns(int width, int zero)
    {
        const int Counts = 400;
        var random = new Random(width);
        foreach (var rate in (int[])[5_000, -20_000, 100_000, -200_000])
        {
            int[] pulses = [random.Next(Counts), random.Next(Counts)];

            var run = await simulator.RunWithIndexAsync(
                $"{Counts}:{pulses[0]}:{pulses[1]}:{width}", FormattableString.Invariant($"{1000.0 / Math.Abs(rate)}:{rate}:{-rate}"));

            var zeros = run.TrueCounts.Zip(run.Decoded.Rows[^1].Values, (truth, count) => truth - count).ToArray();
            Assert.All([0, 1], n => Assert.Equal(0, Math.IEEERemainder(zeros[n] - pulses[n] - zero, Counts)));
            Assert.InRange(run.LongestGapCycles, 1, 16_000_000 / SafeRate);
        }
    }

    [Fact]
    public async Task TheOtherEdgeOfThePulseIsNotTakenOnTurningBack()
    {
        // Both start inside a pulse of 4 edges, leave it upwards, and come back down through it.
        var run = await simulator.RunWithIndexAsync("400:-1:-2:4", "0.02:300:300", "0.001:3000:3000", "0.04:-500:-500");

        Assert.Equal([-11, -11], run.TrueCounts);
        Assert.Equal([-10, -9], run.Decoded.Rows[^1].Values);
    }

    [Fact]
    public async Task AfterAMissedEdgeTheIndexGivesTheSameZeroAgain()
    {
        var run = await simulator.RunWithIndexAsync("400:30:70:1", "0.01:50000:50000", "0.003:900000:0", "0.25:0:0", "0.02:50000:50000");

        Assert.Contains("missed", run.Printed, StringComparison.Ordinal);
        Assert.Equal([30, 70], run.TrueCounts.Zip(run.Decoded.Rows[^1].Values, (truth, count) => (truth - count) % 400));
    }

    [Fact]
    public async Task NoRateGivesAWrongCountInSilence()
    {
        var reported = 0;
        for (var rate = 300_000; rate < 5_000_000; rate += rate / 10)
        {
            var run = await simulator.RunAsync($"0.005:{rate}:0");

            var missed = run.Printed.Contains("missed", StringComparison.Ordinal);
            Assert.True(missed || run.TrueCounts.SequenceEqual(run.Decoded.Rows[^1].Values), $"{rate} edges/s");
            reported += missed ? 1 : 0;
        }

        Assert.InRange(reported, 25, 29);
    }
}
