using Cardan.Core.Dynamics;

namespace Cardan.Core.Tests.Dynamics;

public class ShaftLineTests
{
    private const double Inertia = TwistingBench.Inertia;
    private const double Stiffness = 5000;

    private static readonly double ModeRpm = Math.Sqrt(Stiffness / Inertia) * 30 / Math.PI;

    // Computed with openTorsion, for lines that are free at both ends.
    [Theory]
    [InlineData(new[] { 211.4, 8.3 }, new[] { 9.775e6 }, new[] { 176.07675 })]
    [InlineData(
        new[] { 0.0035, 0.0035, 0.0035, 0.15, 0.05 },
        new[] { 12000.0, 12000, 14000, 10000 },
        new[] { 81.20763, 141.21407, 378.95295, 536.36328 })]
    public void NaturalFrequenciesMatchPublishedOnes(double[] inertias, double[] shafts, double[] hz)
    {
        var rest = shafts.Zip(inertias[1..]).SelectMany(each => new LinePart[] { new ShaftPart(each.First), new InertiaPart(each.Second) });

        var line = new ShaftLine([new InertiaPart(inertias[0]), .. rest]);

        Assert.Equal(hz, line.Modes.Select(mode => Math.Round(mode.Hz, 5)));
    }

    [Fact]
    public void ShaftsOwnDampingGivesEachModeItsRatio()
    {
        var line = new ShaftLine(
            [new InertiaPart(0.02), new ShaftPart(2000, 0.1), new InertiaPart(0.002), new ShaftPart(800, 0.2), new InertiaPart(0.05)]);

        Assert.Equal(
            [(31.43462, 0.019508), (193.39416, 0.062254)],
            line.Modes.Select(mode => (Math.Round(mode.Hz, 5), Math.Round(mode.DampingRatio, 6))));
    }

    // From a separate Floquet analysis of x'' + ωn²·x / (1 − s + s·K²) = 0, where s is the share of compliance before the joint.
    [Theory]
    [InlineData(10, 1, 0.99251, 1.00782, 0.00765)]
    [InlineData(15, 1, 0.98349, 1.01816, 0.01733)]
    [InlineData(30, 1, 0.94248, 1.08603, 0.07192)]
    [InlineData(15, 0.5, 0.99147, 1.00879, 0.00866)]
    public void TheMainUnstableBandAndTheDampingThatClosesIt(double angle, double share, double from, double to, double closing)
    {
        LinePart[] after = share < 1 ? [new ShaftPart(Stiffness / (1 - share))] : [];
        var line = new ShaftLine([new ShaftPart(Stiffness / share), Joint(angle), .. after, new InertiaPart(Inertia)], dampingRatio: 0.01);

        var band = line.UnstableBands(1.3 * ModeRpm * Math.PI / 30).MaxBy(each => each.ClosingRatio)!;

        Assert.Equal(from, band.FromRpm / ModeRpm, 2e-4);
        Assert.Equal(to, band.ToRpm / ModeRpm, 2e-4);
        Assert.Equal(closing, band.ClosingRatio, 0.02 * closing);
        Assert.Equal(closing > 0.01, band.Open);
    }

    [Fact]
    public void ComplianceAfterTheJointHasNoUnstableBand() =>
        Assert.Empty(new ShaftLine([Joint(30), new ShaftPart(Stiffness), new InertiaPart(Inertia)]).UnstableBands(ModeRpm));

    [Theory]
    [InlineData(600)]
    [InlineData(1800)]
    [InlineData(3000)]
    public void TheTorqueAmplitudeIsThatOfAnIntegratedBench(double rpm)
    {
        var bench = new TwistingBench(new(rpm, new TrueJoint(15)) { Seconds = 0.2, Unsteadiness = 0 }, 60, 0.05);
        double[] torques = [.. Enumerable.Range(0, 2000).Select(n => Inertia * bench.Epsilon(n * 1e-4))];
        var line = new ShaftLine([Joint(15), new ShaftPart(bench.Stiffness), new InertiaPart(Inertia)], dampingRatio: 0.05);

        var amplitude = line.Torques(rpm * Math.PI / 30)[1].Amplitude;

        Assert.Equal(1, amplitude / ((torques.Max() - torques.Min()) / 2), 0.002);
    }

    [Fact]
    public void AnImpossibleLineIsRefusedByItsPart() => Assert.StartsWith(
        "Part 2: a stiffness",
        Assert.Throws<BadInputException>(() => new ShaftLine([Joint(5), new ShaftPart(-1), new InertiaPart(1)])).Message,
        StringComparison.Ordinal);

    private static JointPart Joint(double angle) => new(Models.Joint(new(angle)));
}
