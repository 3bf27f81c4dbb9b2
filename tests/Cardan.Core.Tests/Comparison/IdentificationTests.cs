using Cardan.Core.Comparison;

namespace Cardan.Core.Tests.Comparison;

public class IdentificationTests
{
    private static readonly TrueBench Pair = new(700, new TrueJoint(20), new TrueJoint(12, 15));

    [Fact]
    public void ABreakAngleNeedsNoZero() => Finds(Fit(new(700, new TrueJoint(17.3)), [new(10)], zeroKnown: false, "angle"), 17.3);

    [Fact]
    public void AnAngleAndAPhaseComeApartWithAKnownZero() =>
        Finds(Fit(Pair, [new(20), new(10)], zeroKnown: true, "angle2", "Phase2"), 12, 15);

    [Fact]
    public void BothBreakAnglesComeApartAtAKnownPhase() =>
        Finds(Fit(Pair, [new(18), new(14, 15)], zeroKnown: true, "angle1", "angle2"), 20, 12);

    [Fact]
    public void TrunnionAndCrossErrorsAreFound()
    {
        var bench = new TrueBench(700, new TrueJoint(25, InputTrunnion: 89.2, OutputTrunnion: 90.5, CrossError: 0.7));
        var fit = Fit(bench, [new(24)], zeroKnown: true, "angle1", "input-trunnion1", "output-trunnion1", "cross-error1");

        Finds(fit, 25, 89.2, 90.5, 0.7);
        Assert.Contains(fit.Warnings, warning => warning.Contains("run-out"));
    }

    [Fact]
    public void ThePhasesSignIsOpenWithoutAZero()
    {
        var fit = Fit(Pair, [new(20), new(12, 5)], zeroKnown: false, "phase");

        Finds(fit, 15);
        Assert.Contains("phase2 = -15", Assert.Single(fit.Warnings));
    }

    [Theory]
    [InlineData(false, "angle2,phase2", "InputZeroDeg")]
    [InlineData(true, "angle1,angle2,phase2", "2 numbers")]
    [InlineData(true, "phase2,plane2", "cannot separate")]
    [InlineData(true, "angle", "joint's number")]
    [InlineData(true, "phase1", "first joint")]
    [InlineData(true, "angle3", "1 to 2")]
    public void ASetThatCannotBeFittedIsRefusedWithItsReason(bool zeroKnown, string names, string words) =>
        Assert.Contains(words, Assert.Throws<BadInputException>(() => Fit(Pair, Pair.Joints, zeroKnown, names.Split(','))).Message);

    [Fact]
    public void ACrossErrorLooksLikeAShiftOfTheZero() => Assert.Contains(
        "shift of the zero", Assert.Throws<BadInputException>(() =>
            Fit(new(700, new TrueJoint(20)), [new(20)], zeroKnown: false, "cross-error")).Message);

    [Fact]
    public void AParameterThatCannotExplainTheDataSaysSo() =>
        Assert.False(Fit(Pair, [new(5), new(5)], zeroKnown: false, "phase2").Explains);

    [Fact]
    public void About95PercentOfTheIntervalsHoldTheTruth()
    {
        const int Trials = 100;
        var held = Enumerable.Range(0, Trials).Sum(seed =>
        {
            var bench = Pair with { Rpm = 800 + 3.1 * seed, Seconds = 1.5, RateHz = 1000, Counts = 4096, Seed = seed };
            return Fit(bench, Pair.Joints, zeroKnown: true, "angle2", "phase2").Parameters.Count(
                found => Math.Abs(found.ValueDeg - found.ConfiguredDeg) <= 1.96 * found.StdErrorDeg);
        });

        Assert.InRange(held / (2.0 * Trials), 0.9, 0.995);
    }

    private static GeometryFit Fit(TrueBench bench, TrueJoint[] claimed, bool zeroKnown, params string[] names)
    {
        // The reading at φ = 0 is, on average, half a count under the true angle.
        var setup = Trial.SetupOf(bench, claimed) with { InputZero = zeroKnown ? bench.InputZero - Math.PI / bench.Counts : null };
        return Trial.Of(Trial.RowsOf(bench), setup, wantsMotion: false).Analysis.Fit(names);
    }

    private static void Finds(GeometryFit fit, params double[] truth)
    {
        Assert.True(fit.Explains);
        Assert.All(fit.Parameters.Zip(truth), pair =>
        {
            Assert.Equal(pair.Second, pair.First.ValueDeg, 4 * pair.First.StdErrorDeg);
            Assert.InRange(pair.First.StdErrorDeg, 0, 0.02);
        });
    }
}
