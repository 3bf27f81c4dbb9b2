using Cardan.Core.Statistics.Regression;
using MathNet.Numerics.Distributions;

namespace Cardan.Core.Tests.Statistics;

public sealed class RegressionFitTests
{
    // By hand: Sxx = 10, Sxy = 6, Syy = 6, so y = 2.2 + 0.6 x with a residual sum of squares of 2.4.
    private static readonly NumberTable Small = new(
        [("x", [1, 2, 3, 4, 5]), ("y", [2, 4, 5, 4, 5]), ("Load, N (max)", [3, 1, 4, 1, 6]), ("a_deg", [7, 7, 7, 7, 7])]);

    [Fact]
    public void AStraightLineHasTheStatisticsWorkedByHand()
    {
        const double StudentT3 = 3.182446305;
        var fit = new RegressionFit(Small, "y", "x");
        var at = fit.Predict(new Dictionary<string, double> { ["x"] = 4 });

        Assert.Equal(Math.Sqrt(0.8 * 1.1), fit.Terms[0].StdError, 1e-14);
        Assert.Equal(0.6 / Math.Sqrt(0.08), fit.Terms[1].T!.Value, 1e-14);
        Assert.Equal(Math.Sqrt(0.6), fit.Terms[1].Beta!.Value, 1e-14);
        Assert.Equal(1 - 0.4 * 4 / 3, fit.AdjustedR2, 1e-14);
        Assert.Equal(4.5, fit.F!.Value, 1e-13);
        Assert.Equal(1 - 2 / Math.PI * (Math.Atan(Math.Sqrt(1.5)) + Math.Sqrt(1.5) / 2.5), fit.P!.Value, 1e-12);
        Assert.Equal(4.6 + StudentT3 * Math.Sqrt(0.8 * 0.3), at.MeanHigh, 1e-7);
        Assert.Equal(4.6 - StudentT3 * Math.Sqrt(0.8 * 1.3), at.Low, 1e-7);
    }

    [Fact]
    public void ALineThroughZeroIsJudgedAboutZero()
    {
        var fit = new RegressionFit(Small, "y", "x", intercept: false);

        Assert.Equal(66.0 / 55, Assert.Single(fit.Terms).Estimate, 1e-14);
        Assert.Equal(Math.Sqrt(6.8 / 4 / 55), fit.Terms[0].StdError, 1e-14);
        Assert.Equal(1 - 6.8 / 86, fit.R2, 1e-14);
    }

    [Theory]
    [InlineData(0, 0, 1e-13)]
    [InlineData(0, 1, 1e-9)]
    [InlineData(100, 0, 1e-9)]
    public void AnIllConditionedPolynomialKeepsItsDigits(double start, double scatter, double within)
    {
        // Whole numbers, so the data are exact. A sixth difference is orthogonal to every quintic, so it is exactly the residual.
        double[] sixthDifference = [1, -6, 15, -20, 15, -6, 1];
        var x = Enumerable.Range(0, 21).Select(n => start + n).ToArray();
        var y = x.Select((value, n) => Enumerable.Range(0, 6).Sum(power => Math.Pow(value, power)) + scatter * sixthDifference[n % 7])
            .ToArray();

        var fit = new RegressionFit(new NumberTable([("x", x), ("y", y)]), "y", "x,x^2,x^3,x^4,x^5");

        Assert.All(fit.Terms, term => Assert.Equal(1, term.Estimate, within));
        Assert.Equal(scatter * Math.Sqrt(3 * 924.0 / 15), fit.ResidualStdError, 1e-9);
        Assert.Equal(scatter == 0, fit.F is null);
    }

    [Fact]
    public void IntervalsOf95PercentHoldTheTruth95TimesIn100()
    {
        const int Trials = 600;
        var noise = new Normal(0, 3, new Random(1));
        double[] x = [2, 4, 6, 8, 10, 12, 14];
        var (mean, single, inverse) = (0.0, 0.0, 0.0);
        for (var trial = 0; trial < Trials; trial++)
        {
            var fit = new RegressionFit(
                new NumberTable([("x", x), ("y", [.. x.Select(value => 5 + value * value + noise.Sample())])]),
                "y",
                "x^2");
            var (at, next) = (fit.Predict(new Dictionary<string, double> { ["x"] = 11 }), 126 + noise.Sample());
            var solution = Assert.Single(fit.Solve(86, "x", new Dictionary<string, double>()));
            mean += at.MeanLow < 126 && at.MeanHigh > 126 ? 1 : 0;
            single += at.Low < next && at.High > next ? 1 : 0;
            inverse += solution.Low < 9 && solution.High > 9 ? 1 : 0;
        }

        Assert.All([mean, single, inverse], hits => Assert.InRange(hits / Trials, 0.925, 0.975));
    }

    [Fact]
    public void TheInverseFindsEveryRootAndTakesNoPoleForOne()
    {
        double[] x = [-4, -3, -1, 1.3, 2, 5];
        var table = new NumberTable([("x", x), ("square", [.. x.Select(v => v * v)]), ("inverse", [.. x.Select(v => 6 / v)])]);
        IEnumerable<(double, bool)> Roots(string y, string terms, double target) => new RegressionFit(table, y, terms)
            .Solve(target, "x", new Dictionary<string, double>()).Select(root => (Math.Round(root.Value, 9), root.Extrapolation is null));

        Assert.Equal([(-4.5, false), (4.5, true)], Roots("square", "x^2", 20.25));
        Assert.Equal([(3, true)], Roots("inverse", "1/x", 2));
        Assert.Empty(Roots("square", "x^2", -1));
    }

    [Theory]
    [InlineData("X", 4)]
    [InlineData("-x^2", -16)]
    [InlineData("x**-0.5", 0.5)]
    [InlineData("x²/2/x", 2)]
    [InlineData("(1 + 2*x - 3)", 6)]
    [InlineData("load, n (max)*x", 4)]
    [InlineData("sind(x*7.5) * sqrt(x)", 1)]
    [InlineData("cos(x*pi/4)", -1)]
    public void ATermIsReadAsArithmetic(string text, double atFourthRow) =>
        Assert.Equal(atFourthRow, TermParser.ParseOne(text, Small).Values(Small)[3], 1e-14);

    [Theory]
    [InlineData("y", "xx", "no column of numbers named 'xx'")]
    [InlineData("y", "x^", "character 3")]
    [InlineData("y", "x+y", "a comma between terms")]
    [InlineData("y", "x^0,5", "decimals are written with a point")]
    [InlineData("y", "log(x)", "ln, log10")]
    [InlineData("y", "tan(a_deg)", "write tand")]
    [InlineData("y", "x,(3*x+1)", "(3*x+1) is exactly collinear")]
    [InlineData("y", "x,a_deg", "a_deg does not vary")]
    [InlineData("y", "x,x^2,x^3,x^4", "Too few rows")]
    [InlineData("y", "sqrt(x-4)", "3 rows are left out")]
    [InlineData("a_deg", "x", "the same in every row")]
    public void AModelThatCannotBeFittedIsRefusedWithTheCause(string y, string terms, string words) =>
        Assert.Contains(
            words,
            Assert.Throws<BadInputException>(() => new RegressionFit(Small, y, terms)).Message,
            StringComparison.Ordinal);

    [Fact]
    public void AnyTextIsEitherFittedToFiniteNumbersOrRefused()
    {
        string[] pieces = ["x", "x", "y", "(", ")", "^", "*", "/", "-", ",", "0", "2", "1e300", "1e-200", "exp(", "ln(", " ", ".", "²"];
        var random = new Random(1);
        var fitted = 0;
        foreach (var text in Enumerable.Range(0, 3000)
            .Select(_ => string.Concat(random.GetItems(pieces, random.Next(6))))
            .Append(new string('(', 3000)))
        {
            try
            {
                Assert.All(
                    new RegressionFit(Small, "y", text).Terms,
                    term => Assert.True(double.IsFinite(term.Estimate + term.StdError + (term.P ?? 0)), text));
                fitted++;
            }
            catch (BadInputException)
            {
                // A refusal is the other right answer.
            }
        }

        Assert.InRange(fitted, 50, 1000);
    }
}
