using System.Text.Json;
using Cardan.Core.Comparison;

namespace Cardan.Core.Tests.Timing;

public class DamageTests
{
    private static readonly TrueBench Bench = new(900, new TrueJoint(15));
    private static readonly BenchSetup Setup = Trial.SetupOf(Bench);
    private static readonly List<Row> Clean = Trial.RowsOf(Bench);

    [Fact]
    public void LostLinesAreCountedAndBridged()
    {
        var trial = Unharmed(Clean.Where((_, n) => n % 100 != 50));

        Assert.Equal(new(80, 0, 0, 0, 0, 0), trial.Summary.Quality);
        Assert.Empty(trial.Gaps);
    }

    [Fact]
    public void NothingIsDifferentiatedAcrossAHole()
    {
        var trial = Unharmed(Clean.Where(row => row.Microseconds is < 2_000_000 or >= 2_250_000));

        Assert.Equal((500, 1), (trial.Summary.Quality.LostSamples, trial.Summary.Quality.Holes));
        Assert.DoesNotContain(trial[MotionColumn.Time], t => t is > 1.99 and < 2.26);
        Assert.InRange(Assert.Single(trial.Gaps), 2.26, 2.4);
        Assert.Equal(2, trial.Events.Single(happened => happened.Kind == "gap").Time, 1e-3);
    }

    [Fact]
    public void AFewLinesThatSpanMuchOfATurnAreNotBridged()
    {
        var bench = Bench with { RateHz = 300, Seconds = 8 };
        var trial = Trial.Of(Trial.RowsOf(bench).Where((_, n) => n is < 1200 or > 1203), Setup);

        Assert.InRange(Assert.Single(trial.Gaps), 4, 4.3);
    }

    [Theory]
    [InlineData(5461)]
    [InlineData(-60)]
    [InlineData(1L << 31)]
    public void WildCountsAreDropped(long by)
    {
        var trial = Unharmed(Clean.Select((row, n) => (n % 1000) switch
        {
            0 or 300 or 301 => row with { Output = row.Output + by },
            999 => row with { Input = row.Input + by },
            _ => row,
        }));

        Assert.Equal((32, 0), (trial.Summary.Quality.WildSamples, trial.Summary.Quality.Jumps));
    }

    [Fact]
    public void WildAndRepeatedStampsAreDropped()
    {
        var rows = Clean.SelectMany<Row, Row>((row, n) => (n % 1000) switch
        {
            200 => [row with { Microseconds = row.Microseconds / 10 }],
            400 => [row with { Microseconds = row.Microseconds * 10 }],
            600 => [row, row],
            _ => [row],
        });

        Assert.Equal(new(0, 0, 0, 24, 0, 0), Unharmed(rows).Summary.Quality);
    }

    [Theory]
    [InlineData(65536L, 65536)]
    [InlineData(16384L, 16384)]
    [InlineData(null, 65536)]
    [InlineData(null, 1L << 32)]
    public void CountersAndTheClockWrap(long? configured, long modulus)
    {
        long Wrapped(long count) => (count + modulus - 100_000 % modulus) % modulus;
        var rows = Clean.Select(row => new Row((row.Microseconds - 1_500_000) & uint.MaxValue, Wrapped(row.Input), Wrapped(row.Output)));
        var encoder = new ShaftEncoder(Bench.Counts) { Wrap = configured };

        Assert.Equal(new(0, 0, 0, 0, 0, 0), Unharmed(rows, Setup with { Input = encoder, Output = encoder }).Summary.Quality);
    }

    [Fact]
    public void ARebootLosesTheZeroButNotTheAngle()
    {
        var at = Clean[4500];
        var rows = Clean[..4000].Concat(
            Clean[4500..].Select(row => new Row(row.Microseconds - at.Microseconds, row.Input - at.Input, row.Output - at.Output)));
        var trial = Trial.Of(rows, Setup with { InputZero = Bench.InputZero });

        Assert.Equal((1, Verdict.Agrees), (trial.Summary.Quality.Reboots, trial.Summary.Verdict));
        Assert.Equal(15, trial.AngleDeg, 0.004);
        Assert.InRange(trial[MotionColumn.EpsilonResidual].Max(Math.Abs), 0, 40);
        Assert.Contains(trial.Summary.Warnings, warning => warning.Contains("lost its zero"));
        Assert.Equal(trial[MotionColumn.Time].Order().Distinct(), trial[MotionColumn.Time]);
    }

    [Fact]
    public void AnyDamageLeavesOnlyFiniteNumbersInRisingTime()
    {
        long[] amounts = [1, -7, 900, -70_000, 1L << 33, -(1L << 45)];
        Assert.All(Enumerable.Range(0, 300), seed =>
        {
            var (random, rows) = (new Random(seed), Clean[..3000]);
            for (var harms = random.Next(12); harms > 0; harms--)
            {
                var (first, length, kind, by) =
                    (random.Next(3000), random.Next(1, 400), random.Next(7), amounts[random.Next(amounts.Length)]);
                rows = [.. rows.SelectMany((row, n) => n < first || (n >= first + length && kind < 5) ? [row] : Harmed(row, n, kind, by))];
            }

            var trial = Trial.Of(rows, Setup with { Stiffness = 1e5 }, blockRows: 257);
            Assert.DoesNotContain(
                "NaN",
                JsonSerializer.Serialize((object[])[trial.Summary, trial.Analysis.SummarizeRecent(), trial.Revolutions]));
            Assert.True(trial[MotionColumn.EpsilonTheory].TrueForAll(double.IsFinite));
            Assert.Equal(trial[MotionColumn.Time].Order().Distinct(), trial[MotionColumn.Time]);
        });
    }

    private static Row[] Harmed(Row row, int n, int kind, long by) => kind switch
    {
        0 => [],
        1 => [row with { Microseconds = by }],
        2 => [row with { Input = by * n % 9973, Output = by }],
        3 => [row, row],
        4 => [row with { Output = row.Output + by * (n % 3) }],
        5 => [row with { Input = row.Input + by }],
        _ => [row with { Microseconds = row.Microseconds + by }],
    };

    private static Trial Unharmed(IEnumerable<Row> rows, BenchSetup? setup = null)
    {
        var trial = Trial.Of(rows, setup ?? Setup);
        Assert.Equal(Verdict.Agrees, trial.Summary.Verdict);
        Assert.Equal(15, trial.AngleDeg, 0.003);
        Assert.InRange(trial[MotionColumn.EpsilonResidual].Max(Math.Abs), 0, 40);
        Assert.InRange(trial.Summary.HighestEpsilon!.Value, 600, 700);
        return trial;
    }
}
