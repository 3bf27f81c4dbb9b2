using Cardan.Core.Statistics.Regression;

namespace Cardan.Core.Tests.Statistics;

/// <summary>
/// The observations and certified results are those of NIST's Statistical Reference Datasets for linear regression,
/// by J. Norris and P. Pontius (NIST), and J. W. Longley (Journal of the American Statistical Association 62, 1967).
/// </summary>
public sealed class CertifiedRegressionTests
{
    [Fact]
    public void NorrisAStraightLine() => AssertCertified(
        "nist-norris.csv",
        "x",
        [-0.262323073774029, 1.00211681802045],
        [0.232818234301152, 0.429796848199937e-3],
        (0.884796396144373, 0.999993745883712, 5436385.54079785));

    [Fact]
    public void PontiusAParabolaInMillions() => AssertCertified(
        "nist-pontius.csv",
        "x,x^2",
        [0.673565789473684e-3, 0.732059160401003e-6, -0.316081871345029e-14],
        [0.107938612033077e-3, 0.157817399981659e-9, 0.486652849992036e-16],
        (0.205177424076185e-3, 0.999999900178537, 185330865.995752));

    [Fact]
    public void LongleySixCollinearFactors() => AssertCertified(
        "nist-longley.csv",
        "x1,x2,x3,x4,x5,x6",
        [
            -3482258.63459582,
            15.0618722713733,
            -0.358191792925910e-1,
            -2.02022980381683,
            -1.03322686717359,
            -0.511041056535807e-1,
            1829.15146461355,
        ],
        [
            890420.383607373,
            84.9149257747669,
            0.334910077722432e-1,
            0.488399681651699,
            0.214274163161675,
            0.226073200069370,
            455.478499142212,
        ],
        (304.854073561965, 0.995479004577296, 330.285339234588));

    private static void AssertCertified(
        string data, string terms, double[] estimates, double[] errors, (double S, double R2, double F) overall)
    {
        var fit = new RegressionFit(ReferenceTable.Numbers(data), "y", terms);

        double[] certified = [.. estimates, .. errors, overall.S, overall.R2, overall.F];
        double[] found =
        [
            .. fit.Terms.Select(term => term.Estimate),
            .. fit.Terms.Select(term => term.StdError),
            fit.ResidualStdError,
            fit.R2,
            fit.F!.Value,
        ];
        Assert.Equal(certified, found, (expected, actual) => Math.Abs(actual / expected - 1) < 1e-12);
    }
}
