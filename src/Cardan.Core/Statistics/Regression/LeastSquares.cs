using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace Cardan.Core.Statistics.Regression;

/// <summary>
/// Least squares by Householder QR of the centred and scaled columns, refined with residuals of twice the precision.
/// The normal equations, which would square the condition number, are never formed.
/// </summary>
internal sealed class LeastSquares
{
    // What is left of a column after the earlier ones, over its uncentred size, below which it is rounding alone.
    private const double RankTolerance = 1e-13;
    private const int Passes = 3;

    private readonly double[] _means;
    private readonly double[] _scales;
    private readonly Matrix<double> _inverseR;
    private readonly double _meanLeverage;

    /// <exception cref="BadInputException">A column is constant, or a combination of the ones before it.</exception>
    public LeastSquares(double[][] columns, IReadOnlyList<string> names, double[] y, bool intercept)
    {
        _meanLeverage = intercept ? 1.0 / y.Length : 0;
        _means = [.. columns.Select(column => intercept ? column.Average() : 0)];
        _scales = [.. columns.Select((column, j) => Spread(column, _means[j]))];
        RefuseEmpty(j => _scales[j], "does not vary over these rows, so it is collinear with the intercept");

        var qr = Matrix<double>.Build.Dense(y.Length, columns.Length, (i, j) => (columns[j][i] - _means[j]) / _scales[j]).QR(QRMethod.Thin);
        RefuseEmpty(
            j => Math.Abs(qr.R[j, j]) * _scales[j],
            "is exactly collinear with the terms before it, so these rows cannot tell their effects apart");
        _inverseR = qr.R.Inverse();
        HighestLeverage = _meanLeverage + Math.Pow(qr.Q.RowNorms(2).Maximum(), 2);

        Slopes = new double[columns.Length];
        Residuals = [.. y];
        for (var pass = 0; pass < Passes; pass++)
        {
            var mean = intercept ? Residuals.Average() : 0;
            var step = qr.Solve(Vector<double>.Build.DenseOfArray(Residuals) - mean);
            Intercept += mean;
            for (var j = 0; j < Slopes.Length; j++)
            {
                Slopes[j] += step[j] / _scales[j];
                Intercept -= step[j] / _scales[j] * _means[j];
            }

            for (var i = 0; i < y.Length; i++)
            {
                Residuals[i] = Residual(y[i], columns, i);
            }
        }

        void RefuseEmpty(Func<int, double> left, string fault)
        {
            for (var j = 0; j < columns.Length; j++)
            {
                if (!(left(j) > RankTolerance * TensorPrimitives.Norm(columns[j])))
                {
                    throw new BadInputException($"The term {names[j]} {fault}. Leave it out, or add rows in which it varies on its own.");
                }
            }
        }
    }

    public double Intercept { get; }

    public double[] Slopes { get; }

    public double[] Residuals { get; }

    /// <summary>The largest <see cref="Leverage"/> of a row: a point beyond it lies outside the cloud of the data.</summary>
    public double HighestLeverage { get; }

    public static double Spread(double[] values, double centre) => Math.Sqrt(values.Sum(value => (value - centre) * (value - centre)));

    public double VarianceInflation(int column) => Math.Pow(_inverseR.Row(column).L2Norm(), 2);

    /// <summary>A slope's standard error over the residual one.</summary>
    public double SlopeError(int column) => _inverseR.Row(column).L2Norm() / _scales[column];

    /// <summary>The variance of the fitted value at these values of the columns, over the residual variance.</summary>
    public double Leverage(double[] point)
    {
        var scaled = Vector<double>.Build.Dense(point.Length, j => (point[j] - _means[j]) / _scales[j]) * _inverseR;
        return _meanLeverage + scaled * scaled;
    }

    // Every product's and every sum's rounding error is carried along, since large terms may cancel to a small residual.
    private double Residual(double y, double[][] columns, int row)
    {
        var (sum, error) = (y, 0.0);
        for (var j = -1; j < Slopes.Length; j++)
        {
            var (slope, value) = j < 0 ? (-Intercept, 1) : (-Slopes[j], columns[j][row]);
            var product = slope * value;
            var next = sum + product;
            var taken = next - sum;
            error += sum - (next - taken) + (product - taken) + Math.FusedMultiplyAdd(slope, value, -product);
            sum = next;
        }

        return sum + error;
    }
}
