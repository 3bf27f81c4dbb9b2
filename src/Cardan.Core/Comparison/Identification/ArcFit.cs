using System.Numerics;
using Cardan.Core.Comparison.Revolutions;
using Cardan.Core.Comparison.Tallies;
using MathNet.Numerics.LinearAlgebra;

namespace Cardan.Core.Comparison.Identification;

/// <summary>The orders from whatever arc was covered.</summary>
/// <param name="Arc">The angle that was covered, in rad.</param>
/// <param name="Leak">How far the encoders' other orders may have moved order 2. On less than a turn they resemble it.</param>
/// <param name="LostMotion">How much further the output is ahead in reverse. Null where the shaft turned one way.</param>
/// <param name="Ratio">Output turns for each input turn, where that is what explains the data.</param>
/// <param name="Misfit">The RMS of what the fit leaves.</param>
internal sealed record ArcFit(OrderEstimates Orders, double Arc, double Leak, double? LostMotion, double? Ratio, double Misfit)
{
    private const int HighestOrder = 4;
    private const int MinPoints = 16;

    // An encoder that is mounted a tenth of a millimetre off centre has about this order 1.
    private const double UsualRunOut = 5e-3;

    /// <summary>Null where next to nothing was covered.</summary>
    /// <param name="accuracy">The largest false order that the encoders can make.</param>
    public static ArcFit? Of(ArcTally tally, Complex[] theory, double? configuredZero, double accuracy)
    {
        var points = tally.Points();
        if (points.Count < MinPoints)
        {
            return null;
        }

        var quantisation = double.Hypot(tally.Resolution.Input, tally.Resolution.Output) / Math.Sqrt(12);
        var noise = quantisation * Math.Sqrt(points.Average(point => 1.0 / point.Rows));
        var first = Solve(points, noise, accuracy, sloped: false);
        var fit = first.Misfit > noise ? Solve(points, first.Misfit, accuracy, sloped: false) : first;
        var sloped = Solve(points, noise, accuracy, sloped: true);
        var zeros = new ZeroFit();
        zeros.Add(0, theory[0], fit.Order(1));
        zeros.Add(1, theory[1], fit.Order(2));
        var fitted = zeros.Solve(configuredZero ?? Math.PI / 2);
        OrderEstimate Estimate(int k) => new(
            fit.Order(k) * Complex.FromPolarCoordinates(1, k * (configuredZero ?? fitted ?? 0)),
            theory[k - 1],
            fit.Noise(k),
            fit.Noise(k),
            0);

        var bothWays = points.Count(point => point.Forward) is var forward && Math.Min(forward, points.Count - forward) >= MinPoints;
        return new(
            new([Estimate(1), Estimate(2)], configuredZero, fitted, 0),
            points.Max(point => point.Angle) - points.Min(point => point.Angle),
            2 * Math.Sqrt(Math.Max(0, Math.Pow(fit.Whole(2), 2) - Math.Pow(fit.Noise(2), 2))),
            bothWays ? fit.Values[Unknowns.Reverse] - fit.Values[Unknowns.Forward] : null,
            sloped.Misfit < 0.1 * fit.Misfit && fit.Misfit > 4 * quantisation ? 1 + sloped.Values[Unknowns.Slope] : null,
            fit.Misfit);
    }

    /// <summary>Least squares, with each order but the second held to what an encoder can make.</summary>
    private static Solution Solve(List<ArcPoint> points, double noise, double accuracy, bool sloped)
    {
        var (middle, offset) = (points.Average(point => point.Angle), points.Average(point => point.Error));
        var design = CreateMatrix.Dense(points.Count, Unknowns.Count, (row, column) => column switch
        {
            Unknowns.Forward => points[row].Forward ? 1 : 0,
            Unknowns.Reverse => points[row].Forward ? 0 : 1,
            Unknowns.Slope => sloped ? points[row].Angle - middle : 0,
            _ => Math.Sin((column / 2 + 1) * points[row].Angle + column % 2 * Math.PI / 2),
        });
        double Prior(int column) => column / 2 + 1 is var k && k == 1 ? UsualRunOut : k is 2 or > HighestOrder ? 10 : accuracy / k + 1e-9;

        var priors = CreateMatrix.DenseDiagonal(Unknowns.Count, Unknowns.Count, column => Math.Pow(noise / Prior(column), 2));
        var data = design.TransposeThisAndMultiply(design);
        var inverse = (data + priors).PseudoInverse();
        var values = CreateVector.Dense<double>(Unknowns.Count);
        var errors = CreateVector.Dense<double>(points.Count);

        // A joint's higher orders follow from its second, so they are taken out as that settles.
        for (var round = 0; round < 8; round++)
        {
            var second = new Complex(values[2], values[3]);
            errors.MapIndexedInplace((row, _) => points[row].Error - offset - HigherOrders(second, points[row].Angle), Zeros.Include);
            values = inverse * design.TransposeThisAndMultiply(errors);
        }

        var misfit = (errors - design * values).L2Norm() / Math.Sqrt(points.Count - Unknowns.Count);
        return new(values, noise * noise * inverse, noise * noise * inverse * data * inverse, misfit);
    }

    private static double HigherOrders(Complex second, double angle)
    {
        var term = second / Math.Max(1, 2 * second.Magnitude) * Complex.FromPolarCoordinates(1, 2 * angle);
        return -(1 - term).Phase - term.Imaginary;
    }

    /// <summary>The sine and cosine of each order come first.</summary>
    private static class Unknowns
    {
        public const int Forward = 2 * HighestOrder;
        public const int Reverse = Forward + 1;
        public const int Slope = Forward + 2;
        public const int Count = Forward + 3;
    }

    private sealed record Solution(
        MathNet.Numerics.LinearAlgebra.Vector<double> Values, Matrix<double> Covariance, Matrix<double> FromNoise, double Misfit)
    {
        public Complex Order(int k) => new(Values[2 * k - 2], Values[2 * k - 1]);

        public double Whole(int k) => Along(Covariance, k);

        public double Noise(int k) => Along(FromNoise, k);

        private double Along(Matrix<double> covariance, int k)
        {
            var (sin, cos) = Math.SinCos(Order(k).Phase);
            var (a, b) = (2 * k - 2, 2 * k - 1);
            return Math.Sqrt(Math.Max(0, cos * cos * covariance[a, a] + 2 * sin * cos * covariance[a, b] + sin * sin * covariance[b, b]));
        }
    }
}
