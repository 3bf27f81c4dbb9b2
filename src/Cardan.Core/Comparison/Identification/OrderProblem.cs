using Cardan.Core.Comparison.Judgement;
using Cardan.Core.Kinematics;
using MathNet.Numerics.LinearAlgebra;
using Complex = System.Numerics.Complex;

namespace Cardan.Core.Comparison.Identification;

/// <summary>
/// The weighted least-squares problem of laying the model's orders on the measured ones. Its unknowns are the named parameters
/// and, where it is not known, a shift of the zero. Order 1 takes part only for trunnions, since run-out makes it too.
/// </summary>
internal sealed class OrderProblem(Evidence evidence, GeometryParameter[] parameters)
{
    private const double Step = 1e-6;

    private readonly int[] _orders = parameters.Any(parameter => parameter.IsTrunnion) ? [1, 2] : [2];

    /// <summary>Two devices leave even a configured zero too uncertain to lean on.</summary>
    public bool ZeroIsKnown { get; } = evidence.Orders!.ConfiguredZero is not null && evidence.ShaftsShareSource;

    /// <summary>The encoders' own error. Where order 1 is being fitted, its size says nothing of them.</summary>
    public double Accuracy => _orders.Length > 1 ? evidence.Stated : evidence.Accuracy;

    /// <summary>How many numbers the data give, beyond the zero. Higher orders follow from these.</summary>
    public int Numbers => 2 * _orders.Length - (ZeroIsKnown ? 0 : 1);

    /// <summary>Each miss's standard error.</summary>
    public Vector<double> Noise => CreateVector.DenseOfEnumerable(
        _orders.Select(k => evidence.Orders!.Orders[k - 1]).SelectMany(order => new[] { order.Radial, order.Tangential }));

    /// <summary>The given values, with the shift of the zero that suits them best.</summary>
    public Vector<double> Start(IEnumerable<double> values)
    {
        var start = CreateVector.DenseOfEnumerable(ZeroIsKnown ? values : values.Append(0));
        if (!ZeroIsKnown && ModelAt(start) is { } model)
        {
            start[^1] = Math.IEEERemainder(evidence.Orders!.Second.Rigid.Phase - model[1].Phase, Math.Tau) / 2;
        }

        return start;
    }

    /// <summary>Model less measurement, along and across each order, in rad. Infinite where a joint would jam.</summary>
    public Vector<double> Misses(Vector<double> unknowns, double zeroShift = 0)
    {
        var (model, shift) = (ModelAt(unknowns), zeroShift + (ZeroIsKnown ? 0 : unknowns[^1]));
        return CreateVector.DenseOfEnumerable(_orders.SelectMany(k =>
        {
            var measured = evidence.Orders!.Orders[k - 1].Rigid;
            var miss = model?[k - 1] * Complex.FromPolarCoordinates(1, k * shift - measured.Phase) - measured.Magnitude ?? Complex.Infinity;
            return new[] { miss.Real, miss.Imaginary };
        }));
    }

    public Matrix<double> Slopes(Vector<double> unknowns) =>
        CreateMatrix.DenseOfColumnVectors(Enumerable.Range(0, unknowns.Count).Select(n =>
    {
        var step = CreateVector.Dense(unknowns.Count, i => i == n ? Step : 0);
        return ((Misses(unknowns + step) - Misses(unknowns - step)) / (2 * Step)).Map(slope => double.IsFinite(slope) ? slope : 0);
    }));

    /// <summary>Gauss-Newton steps, halved until they help.</summary>
    public Vector<double> Descend(Vector<double> unknowns)
    {
        for (var round = 0; round < 100; round++)
        {
            var misses = Misses(unknowns);
            if (!double.IsFinite(misses.L2Norm()))
            {
                break;
            }

            var step = Slopes(unknowns).PseudoInverse() * misses;
            step *= Math.Min(1, 0.2 / step.InfinityNorm());
            while (step.InfinityNorm() > 1e-10 && !(Misses(unknowns - step).L2Norm() < misses.L2Norm()))
            {
                step /= 2;
            }

            if (!(step.InfinityNorm() > 1e-10))
            {
                break;
            }

            unknowns -= step;
        }

        return unknowns;
    }

    private Complex[]? ModelAt(Vector<double> unknowns)
    {
        try
        {
            return parameters.Index()
                .Aggregate(evidence.Driveline, (driveline, named) => named.Item.With(driveline, unknowns[named.Index]))
                .Orders(2);
        }
        catch (BadInputException)
        {
            return null;
        }
    }
}
