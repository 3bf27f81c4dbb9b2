using Cardan.Core.Comparison;
using Cardan.Core.Sampling;

namespace Cardan.Core.Tests.Timing;

/// <summary>The path of a device with its own clock, on benches and faults drawn from a seed.</summary>
public class DevicePropertyTests
{
    private static readonly long[] AbsurdTicks = [9_000_000_000_000_000_000, long.MaxValue, long.MinValue, -1, 0, 1L << 53];
    private static readonly double[] AbsurdCounts = [9e18, -9e18, 1e300, double.MaxValue, 4294967295, double.Epsilon];

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 16)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void AnyClockRateAndBurstGiveTheAngleAndNoDamage(int seed)
    {
        var random = new Random(seed);
        var bench = Draw(random) with { Seconds = 6 };
        Device Vary(Device device) => device with { FastPpm = random.Next(-4000, 4000), Burst = 0.001 * random.Next(1, 17) };

        var trial = Device.Play(bench, [.. Devices(bench, apart: seed % 2 == 0).Select(Vary)]);

        Assert.Equal(Verdict.Agrees, trial.Summary.Verdict);
        Assert.Equal(bench.Joints[0].Angle, trial.AngleDeg, trial.Summary.EquivalentAngleDeg!.Uncertainty);
        Assert.Equal(new(0, 0, 0, 0, 0, 0), trial.Summary.Quality);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void SingleAbsurdRowsCostOnlyThemselves(int seed)
    {
        var random = new Random(seed);
        var bench = Draw(random);
        Sample Spoil(int n, Sample row) => n % 997 != 500 ? row : Absurd(row, random);

        var trial = Device.Play(bench, [.. Devices(bench, apart: seed % 2 == 0).Select(device => device with { Fault = Spoil })]);

        Assert.Equal(Verdict.Agrees, trial.Summary.Verdict);
        Assert.Equal(bench.Joints[0].Angle, trial.AngleDeg, trial.Summary.EquivalentAngleDeg!.Uncertainty);
        Assert.InRange(trial.Summary.Quality.LostSamples, 0, 40);
        AssertSane(trial);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void NoStampOrCountThrows(int seed)
    {
        var random = new Random(seed);
        var bench = Draw(random) with { Seconds = 2 };
        var (from, until, share) = (random.Next(2) * random.Next(2000), random.Next(2000, 6000), random.NextDouble() + 0.2);
        var offset = random.GetItems(AbsurdTicks, 1)[0];
        Sample Spoil(int n, Sample row) => (seed % 4, n >= from && n < until) switch
        {
            (_, false) => row,
            (0, _) => row with { Tick = unchecked(row.Tick + offset) },
            (1, _) => row with { Tick = random.NextInt64(long.MinValue, long.MaxValue) },
            _ => random.NextDouble() < share ? Absurd(row, random) : row,
        };

        AssertSane(Device.Play(bench, [.. Devices(bench, apart: seed > 8).Select(device => device with { Fault = Spoil })]));
    }

    [Fact]
    public void StampsNearTheEndOfTheirRangeAreAnalysed()
    {
        var bench = new TrueBench(610, new TrueJoint(15)) { Seconds = 3 };
        var device = Device.OfBothShafts(bench) with { Fault = (n, row) => row with { Tick = 9_000_000_000_000_000_000 + 500_000L * n } };

        Assert.Equal(15, Device.Play(bench, [device]).AngleDeg, 0.01);
    }

    [Theory]
    [InlineData(3600)]
    [InlineData(1.7e9)]
    public void AClockThatIsSetForwardLosesNoSamples(double seconds)
    {
        var bench = new TrueBench(610, new TrueJoint(15));
        long Micros(int n) => 500L * n + (n < 3000 ? 0 : (long)(1e6 * seconds));
        var device = Device.OfBothShafts(bench) with { Fault = (n, row) => row with { Tick = 1000 * Micros(n) } };
        var log = Trial.RowsOf(bench).Select((row, n) => row with { Microseconds = Micros(n) });

        Assert.All([Device.Play(bench, [device]), Trial.Of(log, Trial.SetupOf(bench))], trial =>
        {
            Assert.Equal((Verdict.Agrees, 0), (trial.Summary.Verdict, trial.Summary.Quality.LostSamples));
            Assert.Equal(4, trial.Summary.Duration, 0.1);
            Assert.Contains("clock", trial.Codes);
        });
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void PolledDevicesOnABusyHostAreNotBlamedForSlip(int seed)
    {
        var random = new Random(seed);
        var bench = Draw(random) with { Rpm = random.Next(40, 400), Seconds = 8 };

        // The host is now and then put aside between a device's reading and its own stamp, for up to a scheduler's slice or two.
        Device Polled(Channel channel, Func<double, long> count) =>
            new([channel], t => [count(t - 2e-4 * random.NextDouble() - (random.Next(30) == 0 ? 0.02 * random.NextDouble() : 0))])
            {
                Clock = ClockKind.Polled,
                RateHz = 200,
            };

        var trial = Device.Play(bench, [Polled(Trial.Input, bench.InputCount), Polled(Trial.Output, bench.OutputCount)]);

        Assert.DoesNotContain("slip", trial.Codes);
        Assert.NotEqual(Verdict.Disagrees, trial.Summary.Verdict);
        Assert.InRange(bench.Joints[0].Angle, trial.Summary.EquivalentAngleDeg!.Low, trial.Summary.EquivalentAngleDeg.High);
    }

    private static TrueBench Draw(Random random) => new(150 + 1500 * random.NextDouble(), new TrueJoint(6 + 20 * random.NextDouble()))
    {
        Seed = random.Next(1000),
        Counts = random.GetItems([4096, 10000, 16384], 1)[0],
    };

    private static Device[] Devices(TrueBench bench, bool apart) => apart
        ? [new([Trial.Input], t => [bench.InputCount(t)]), new([Trial.Output], t => [bench.OutputCount(t)]) { RateHz = 1700 }]
        : [Device.OfBothShafts(bench)];

    private static Sample Absurd(Sample row, Random random) => random.Next(2) == 0
        ? row with { Tick = random.GetItems(AbsurdTicks, 1)[0] }
        : row with { Values = [.. row.Values[..^1], random.GetItems(AbsurdCounts, 1)[0]] };

    private static void AssertSane(Trial trial)
    {
        var (summary, times) = (trial.Summary, trial[MotionColumn.Time]);

        // It refuses a number that is not finite.
        Assert.NotEmpty(System.Text.Json.JsonSerializer.Serialize(summary));
        Assert.All(times.Zip(times.Skip(1)), pair => Assert.True(pair.Second > pair.First));
        Assert.All(trial[MotionColumn.EpsilonOut], epsilon => Assert.True(double.IsFinite(epsilon)));
        Assert.InRange(summary.Quality.LostSamples, 0, 1_000_000);
    }
}
