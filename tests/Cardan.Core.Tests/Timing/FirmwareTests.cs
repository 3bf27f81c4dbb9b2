using Cardan.Core.Comparison;
using Cardan.Core.Sampling;

namespace Cardan.Core.Tests.Timing;

/// <summary>A sound bench behind firmware that rounds, wraps and lags.</summary>
public class FirmwareTests
{
    private static readonly TrueBench Bench = new(613, new TrueJoint(15)) { Counts = 4096, Seconds = 6 };
    private static readonly List<Row> Rows = Trial.RowsOf(Bench);
    private static readonly double TruePeak = Enumerable.Range(0, 3000).Max(n => Bench.OutputMotion(n * 2e-3).Epsilon);

    [Theory]
    [InlineData(0, 2)]
    [InlineData(0, 3)]
    [InlineData(16_200, 6)]
    [InlineData(32_600, 6)]
    public void RadiansInFewDecimalsOrInAGrowingFloatAreNoSlip(double start, int decimals)
    {
        double Printed(long count) => Math.Round((float)(start + count * Math.Tau / Bench.Counts), decimals);
        Channel[] channels = [new(Quantity.Input, ChannelUnit.Radians), new(Quantity.Output, ChannelUnit.Radians)];

        var trial = Device.Play(Bench, [new(channels, t => [Printed(Bench.InputCount(t)), Printed(Bench.OutputCount(t))])]);

        AssertRight(trial);
        Assert.True(decimals != 2 || trial.Codes.Contains("resolution"));
        Assert.Equal(0, trial.Summary.Quality.WildSamples);
    }

    [Fact]
    public void StaleReadingsAreLeftOutAndNamed() =>
        AssertRight(Analyze(Rows.Select((row, n) => n % 53 == 20 ? row with { Output = Rows[n - 1].Output } : row)), "stale");

    [Fact]
    public void CountsThatStartAgainAtTheirIndexPulsesAreNoSlip()
    {
        static long Restarted(long count, long first) => count < Bench.Counts ? count - first : count % Bench.Counts;

        AssertRight(Analyze(Rows.Select(row =>
            row with { Input = Restarted(row.Input, Rows[0].Input), Output = Restarted(row.Output, Rows[0].Output) })));
    }

    [Theory]
    [InlineData(65_536, 1L << 32)]
    [InlineData(1L << 32, 32_767)]
    [InlineData(1_000_000, 10_000)]
    public void AClockOrACounterMayWrapWhereNothingSaysSo(long clock, long counter)
    {
        var trial = Analyze(Rows.Select(row => new Row(row.Microseconds % clock, row.Input % counter, row.Output % counter)));

        AssertRight(trial);
        Assert.Equal(new(0, 0, 0, 0, 0, 0), trial.Summary.Quality);
    }

    [Theory]
    [InlineData(4096, 4095)]
    [InlineData(4097, 4096)]
    public void AModulusThatIsOffByOneIsMendedAndNamed(long modulus, long configured)
    {
        var encoder = new ShaftEncoder(Bench.Counts) { Wrap = configured };
        var rows = Rows.Select(row => row with { Input = row.Input % modulus, Output = row.Output % modulus });

        var trial = Trial.Of(rows, Trial.SetupOf(Bench) with { Input = encoder, Output = encoder });

        AssertRight(trial, "wrap");
        Assert.Equal(15, trial.AngleDeg, 0.02);
    }

    [Theory]
    [InlineData(613, 2000)]
    [InlineData(655, 4000)]
    [InlineData(170, 500)]
    public void AnAngleThatIsFilteredAcrossItsWrapIsNamed(double rpm, double rateHz)
    {
        var bench = Bench with { Rpm = rpm, RateHz = rateHz };
        double[] filtered = [0, 0];
        double Filter(int shaft, long count) => filtered[shaft] = (filtered[shaft] + count % 4096 * 360.0 / 4096) / 2;
        Channel[] channels = [new(Quantity.Input, ChannelUnit.Degrees), new(Quantity.Output, ChannelUnit.Degrees)];

        var trial =
            Device.Play(bench, [new(channels, t => [Filter(0, bench.InputCount(t)), Filter(1, bench.OutputCount(t))]) { RateHz = rateHz }]);

        Assert.Equal(("wrap", null), (trial.Codes[0], trial.Summary.HighestEpsilon));
    }

    [Fact]
    public void StampsMadeOnArrivalInBurstsMakeNoFalseMotion() =>
        AssertRight(Analyze(Rows.Select((row, n) => row with { Microseconds = 16_000 * (n / 32 + 1) + 30 * (n % 32) })), "timing");

    [Fact]
    public void PausesThatRecurCostOnlyTheirOwnSamples()
    {
        var trial = Analyze(Rows.Where(row => row.Microseconds % 38_000 < 30_000));

        Assert.Equal(Verdict.Agrees, trial.Summary.Verdict);
        Assert.Equal(15, trial.AngleDeg, 0.02);
        Assert.InRange(trial.Summary.Revolutions, 58, 61);
    }

    private static Trial Analyze(IEnumerable<Row> rows) => Trial.Of(rows, Trial.SetupOf(Bench));

    private static void AssertRight(Trial trial, params string[] codes)
    {
        var summary = trial.Summary;
        Assert.Equal(Verdict.Agrees, summary.Verdict);
        Assert.Equal(15, trial.AngleDeg, Math.Max(0.01, 4 * summary.EquivalentAngleDeg!.StdError));
        Assert.Equal(TruePeak, summary.HighestEpsilon!.Value, Math.Min(0.15 * TruePeak, summary.HighestEpsilonUncertainty!.Value));
        Assert.DoesNotContain("slip", trial.Codes);
        Assert.Superset(codes.ToHashSet(), trial.Codes.ToHashSet());
    }
}
