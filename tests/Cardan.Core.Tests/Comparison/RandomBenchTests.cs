using Cardan.Core.Comparison;

namespace Cardan.Core.Tests.Comparison;

/// <summary>The untuned error of ε over that of the better tuned filter, on benches drawn at random.</summary>
public class RandomBenchTests
{
    [Fact]
    public void EpsilonBeatsTheTunedFilters() => AssertAhead(Enumerable.Range(0, 6));

    /// <summary>Gives the manual's figure. Change nothing to suit these benches, or else draw others.</summary>
    [Fact(Explicit = true)]
    public void ThePublishedAccuracy() => AssertAhead(Enumerable.Range(1200, 180));

    private static void AssertAhead(IEnumerable<int> seeds)
    {
        double[] ratios = [.. seeds.Select(Ratio).Order()];
        var mean = Math.Exp(ratios.Average(Math.Log));

        TestContext.Current.TestOutputHelper!.WriteLine(
            $"{ratios.Length} benches: geometric mean {mean:F2}, {ratios.Count(ratio => ratio > 1)} above 1, worst {ratios[^1]:F2}");
        Assert.InRange(mean, 0, 0.85);
        Assert.InRange(ratios[^1], 0, 2);
    }

    // One in six coasts down, one in six twists, and a third of the rigid ones ring.
    private static double Ratio(int seed)
    {
        var random = new Random(seed);
        double Between(double low, double high) => low + (high - low) * random.NextDouble();
        var (rpm, twists) = (120 * Math.Pow(20, random.NextDouble()), seed % 6 == 5);
        var rateHz = random.GetItems([.. ((int[])[1000, 2000, 4000]).Where(rate => rate >= 0.8 * rpm)], 1)[0];
        var bench = new TrueBench(rpm, new TrueJoint(Between(4, twists ? 12 : 35)))
        {
            EndRpm = seed % 6 == 4 ? rpm * Between(0.3, 0.6) : null,
            RateHz = rateHz,
            Seconds = 16384.0 / rateHz,
            Counts = random.GetItems([1440, 2400, 4096, 10000, 20000], 1)[0],
            Ringing = (Between(30, 120), random.Next(3) == 0 ? 1e-3 : 0),
            Seed = seed,
        };
        var shaft = twists ? new TwistingBench(bench, Between(40, 100), 0.03) : null;
        var rows = shaft is null ? Trial.RowsOf(bench) : Trial.RowsOf(bench, bench.InputAngle, shaft.OutputAngle);
        double Truth(double t) => shaft?.Epsilon(t) ?? bench.OutputMotion(t).Epsilon;

        var tuned = new TunedFilters(bench, rows, Truth);
        var error = Trial.Of(rows, Trial.SetupOf(bench)).Error(MotionColumn.EpsilonOut, Truth, 0.1 * bench.Seconds, 0.9 * bench.Seconds);
        return error / Math.Min(tuned.SavitzkyGolay(), tuned.LowPass());
    }
}
