using MathNet.Numerics.LinearAlgebra;

namespace Cardan.Core.Statistics.Regression;

/// <summary>
/// The region that the rows cover in the space of their factors. A model's own leverage cannot show it: to a term such as x·z,
/// a point far off the rows' path looks like any other with the same product.
/// </summary>
internal sealed class FactorCloud
{
    // Factors in exact proportion then make a very thin cloud, rather than a singular one.
    private const double Thickness = 1e-8;

    private readonly double[] _means;
    private readonly double[] _scales;
    private readonly Matrix<double> _inverse;
    private readonly double _farthest;

    public FactorCloud(double[][] factors)
    {
        _means = [.. factors.Select(values => values.Average())];
        _scales = [.. factors.Select((values, j) => LeastSquares.Spread(values, _means[j]) is > 0 and var spread ? spread : 1)];
        var rows = Matrix<double>.Build.Dense(factors[0].Length, factors.Length, (i, j) => (factors[j][i] - _means[j]) / _scales[j]);
        var correlations = rows.TransposeThisAndMultiply(rows);
        Closest = correlations.StrictlyUpperTriangle().EnumerateIndexed().MaxBy(pair => Math.Abs(pair.Item3));
        _inverse = (correlations + Thickness * Matrix<double>.Build.DenseIdentity(factors.Length)).Inverse();
        _farthest = (rows * _inverse).PointwiseMultiply(rows).RowSums().Maximum();
    }

    /// <summary>The two factors that correlate most.</summary>
    public (int First, int Second, double R) Closest { get; }

    /// <summary>Whether a point's Mahalanobis distance is no greater than that of the farthest row.</summary>
    public bool Holds(double[] point)
    {
        var scaled = Vector<double>.Build.Dense(point.Length, j => (point[j] - _means[j]) / _scales[j]);
        return scaled * _inverse * scaled <= _farthest * (1 + 1e-6);
    }
}
