using Cardan.Core.Kinematics;
using Cardan.Core.Statistics.Regression;
using static Cardan.Core.Units;

namespace Cardan.Core.Tests.Statistics;

/// <summary>The printed results of a paper on two-joint drives, each to its last printed digit.</summary>
public sealed class PublishedRegressionTests
{
    private const string Squares = "gamma1_deg^2,gamma2_deg^2,psi_deg^2";
    private static readonly string[] Angles = ["gamma1_deg", "gamma2_deg", "psi_deg"];
    private static readonly NumberTable Printed = ReferenceTable.Numbers("regression-29.csv");

    // The paper cuts these two R values off after three decimals, without rounding.
    [Fact]
    public void TheLinearModel() => Assert.InRange(new RegressionFit(Printed, "epsilon3", string.Join(',', Angles)).R, 0.754, 0.755);

    [Fact]
    public void TheHyperbolicModelLeavesOutTheRowWithAZeroAngle()
    {
        var fit = new RegressionFit(Printed, "epsilon3", "1/gamma1_deg,1/gamma2_deg,1/psi_deg");

        Assert.InRange(fit.R, 0.597, 0.598);
        Assert.Equal(28, fit.Observations.Count);
        Assert.Contains("1 row is left out, since 1/gamma1_deg has no value (as with 1/0) in row 1.", fit.Warnings);
    }

    [Fact]
    public void TheModelOfSquares()
    {
        var fit = new RegressionFit(Printed, "epsilon3", Squares);

        Assert.Equal([89.1649, 19.2803, -47.2314, -3.9265], fit.Terms.Select(term => Math.Round(term.Estimate, 4)));
        Assert.Equal([21.18733, 2.96559, 5.76561, 2.76986], fit.Terms.Select(term => Math.Round(term.StdError, 5)));
        Assert.Equal([777, 297, 289], fit.Terms.Skip(1).Select(term => Math.Round(term.Vif!.Value)));
        Assert.Equal(0.168655, fit.Terms[3].P!.Value, 1e-6);
        Assert.Equal(0.9642373, fit.R, 1e-7);
        Assert.Equal(25, fit.DegreesOfFreedom);
        Assert.Equal(110.2967, fit.F!.Value, 1e-4);
        Assert.Equal(34.7374, fit.ResidualStdError, 1e-4);
        Assert.Contains(fit.Warnings, warning => warning.Contains("collinear", StringComparison.Ordinal));
    }

    [Fact]
    public void TheModelOfSquaresIsFlaggedOffItsOwnPath()
    {
        var fit = new RegressionFit(Printed, "epsilon3", Squares);
        Prediction At(params double[] angles) => fit.Predict(Angles.Zip(angles).ToDictionary());

        Assert.Null(At(7, 4.5, 5.3).Extrapolation);
        Assert.Contains("combination", At(10, 2, 2).Extrapolation, StringComparison.Ordinal);
        Assert.Contains("gamma1_deg = 15 is outside", At(15, 8, 11).Extrapolation, StringComparison.Ordinal);
    }

    [Fact]
    public void ASingleProductOfTheAnglesIsFlaggedOffThatPathToo()
    {
        var fit = new RegressionFit(Printed, "epsilon3", string.Join('*', Angles));
        Prediction At(params double[] angles) => fit.Predict(Angles.Zip(angles).ToDictionary());

        Assert.Null(At(7, 4.5, 5.3).Extrapolation);
        Assert.Contains("combination", At(10, 2, 2).Extrapolation, StringComparison.Ordinal);
        Assert.Contains("gamma1_deg and gamma2_deg are collinear", Assert.Single(fit.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void TheSearchRanksTheThreeModelsAsThePaperDoesAndScreensOutAnglesThatRiseTogether()
    {
        var search = new ModelSearch(Printed, "epsilon3", Angles);

        var forms = search.Ranked.Where(model => model.Fit.Factors.Count == 3).Select(model => model.Form);
        Assert.Equal(["squares", "linear", "hyperbolic"], forms.Intersect(["linear", "hyperbolic", "squares"]));
        Assert.Equal(
            [("psi_deg", null), ("gamma1_deg", "psi_deg"), ("gamma2_deg", "psi_deg")],
            search.Correlation.Screening.Select(f => (f.Factor, f.DisplacedBy)));
    }

    [Fact]
    public void ThePairedFitToTheFirstAngle()
    {
        var (fit, r) = Paired("linear-hyperbolic", 1, x => Epsilon(x, 5, 2));

        Assert.Equal(179.91, fit.Terms[0].Estimate, 0.005);
        Assert.Equal(-33.090, fit.Terms[1].Estimate, 0.0005);
        Assert.Equal(-94.95, fit.Terms[2].Estimate, 0.005);
        Assert.Equal(0.99201, fit.R, 0.000005);
        Assert.Equal(-0.973, r, 0.0005);
    }

    [Fact]
    public void ThePairedFitToTheSecondAngle()
    {
        var (fit, r) = Paired("parabolic", 1, x => Epsilon(5, x, 2));

        Assert.Equal(-58.204, fit.Terms[0].Estimate, 0.0005);
        Assert.Equal(0.099, fit.Terms[1].Estimate, 0.0005);
        Assert.Equal(2.4070, fit.Terms[2].Estimate, 0.00005);
        Assert.Equal(0.975, r, 0.0005);
    }

    [Fact]
    public void ThePairedFitToThePhase()
    {
        var (fit, r) = Paired("linear", 0.5, x => Epsilon(5, 5, x));

        Assert.Equal(0.29, fit.Terms[0].Estimate, 0.005);
        Assert.Equal(1.037, fit.Terms[1].Estimate, 0.0005);
        Assert.Equal(0.999, r, 0.0005);
    }

    private static (RegressionFit Fit, double R) Paired(string form, double step, Func<double, double> epsilon)
    {
        var x = Enumerable.Range(1, 10).Select(n => n * step).ToArray();
        var search = new ModelSearch(new NumberTable([("x", x), ("epsilon", [.. x.Select(epsilon)])]), "epsilon", ["x"]);
        return (search.Paired.Single(model => model.Form == form).Fit, search.Correlation.R[0][1]!.Value);
    }

    // At the paper's operating point and φ = 30°, measured as it does from where the output stands at φ = 0.
    private static double Epsilon(double first, double second, double phase)
    {
        var driveline = Models.Of(new TrueJoint(first), new TrueJoint(second, phase));
        Motion[] bends = [new(Radians(first)), new(Radians(second), Math.PI / 30, Math.PI / 3)];
        return driveline.Output(new Motion(Radians(30), 30 * Math.PI, 1), bends).Epsilon - driveline.Output(new Motion(0), bends).Epsilon;
    }
}
