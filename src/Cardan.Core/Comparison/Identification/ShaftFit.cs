using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;
using static Cardan.Core.Comparison.Identification.ShaftParameter;

namespace Cardan.Core.Comparison.Identification;

/// <summary>One hypothesis about the shaft, fitted to some excerpts.</summary>
/// <param name="Misfit">The sum of the squared misses. Noise alone gives at most about one for each bin.</param>
internal sealed record ShaftFit(ShaftModel Model, IReadOnlyList<ShaftParameter> Free, Matrix<double> Covariance, double Misfit, int Bins)
{
    private const int MaxSteps = 25;

    // Where the data say nothing of a delay, it stays under about this.
    private const double UsualDelay = 1e-3;

    // The window makes each bin count about twice, and frames overlap by half.
    private const double Overlap = 2.5;

    public double this[ShaftParameter parameter] => Model[parameter];

    /// <summary>The misfit beyond what noise gives.</summary>
    public double Excess => Math.Max(0, Misfit - Bins);

    public Estimate Mode => Of(model => 1 / Math.Sqrt(model[Compliance]));

    public Estimate Damping => Of(model => model[Lag] / Math.Sqrt(model[Compliance]) / 2);

    public Estimate Second => Of(model => model.Second.Magnitude);

    /// <summary>The joints' order 2 is always free.</summary>
    public static ShaftFit Of(IReadOnlyList<TwistEquation> equations, ShaftModel start, params IEnumerable<ShaftParameter> others)
    {
        ShaftParameter[] free = [SecondReal, SecondImaginary, .. others];
        var count = equations.Sum(equation => equation.Count) + 1;

        // The solver damps all parameters alike, so each is measured by how much it changes the misses.
        var scales = Slopes(equations, start, start, free).ColumnNorms(2).Map(norm => norm > 0 && double.IsFinite(norm) ? 1 / norm : 0);
        ShaftModel At(Vector<double> steps) =>
            free.Index()
                .Aggregate(start, (model, each) => model.With(each.Item, start[each.Item] + steps[each.Index] * scales[each.Index]));

        var problem = ObjectiveFunction.NonlinearModel(
            (steps, _) => Misses(equations, At(steps), start),
            (steps, _) => Slopes(equations, At(steps), start, free) * CreateMatrix.DiagonalOfDiagonalVector(scales),
            CreateVector.Dense<double>(count),
            CreateVector.Dense<double>(count));
        var solver = new LevenbergMarquardtMinimizer(1e-7, 0.02, 1e-6, 0, MaxSteps);
        var best = At(solver.FindMinimum(problem, CreateVector.Dense<double>(free.Length)).MinimizingPoint);
        var misses = Misses(equations, best, start);
        var covariance = CovarianceOf(equations, Slopes(equations, best, start, free), misses);
        return new(best, free, covariance, SumOfSquares(misses), count / 2);
    }

    /// <summary>
    /// A model with the joints' order 2 that suits it, and its misfit. The misses are nearly linear in that, so one step does.
    /// </summary>
    public static (ShaftModel Model, double Misfit) Try(IReadOnlyList<TwistEquation> equations, ShaftModel model)
    {
        var slopes = Slopes(equations, model, model, [SecondReal, SecondImaginary]);
        var step = slopes.TransposeThisAndMultiply(slopes).PseudoInverse() * (Misses(equations, model, model).Map(Finite) * slopes);
        model = model.With(SecondReal, model[SecondReal] - step[0]).With(SecondImaginary, model[SecondImaginary] - step[1]);
        return (model, SumOfSquares(Misses(equations, model, model)));
    }

    /// <summary>A function of the parameters, with its standard error.</summary>
    public Estimate Of(Func<ShaftModel, double> function)
    {
        var slopes = CreateVector.DenseOfEnumerable(Free.Select(parameter =>
            (function(Model.With(parameter, Model[parameter] + StepOf(parameter, Model))) - function(Model)) / StepOf(parameter, Model)));
        return new(function(Model), Math.Sqrt(Math.Abs(slopes * Covariance * slopes)));
    }

    /// <summary>How many standard errors a parameter is above 0.</summary>
    public double Sigmas(ShaftParameter parameter) => Of(model => model[parameter]) is var found ? found.Value / found.StdError : 0;

    private static double StepOf(ShaftParameter parameter, ShaftModel model) => parameter switch
    {
        Compliance => Math.Max(1e-12, 1e-5 * Math.Abs(model[parameter])),
        Delay or Lag => 1e-9,
        _ => 1e-7,
    };

    private static Vector<double> Misses(IReadOnlyList<TwistEquation> equations, ShaftModel model, ShaftModel start)
    {
        var misses = new double[equations.Sum(equation => equation.Count) + 1];
        var first = 0;
        foreach (var equation in equations)
        {
            equation.Misses(model, start, misses.AsSpan(first));
            first += equation.Count;
        }

        misses[^1] = model[Delay] / UsualDelay;
        return CreateVector.Dense(misses);
    }

    private static Matrix<double> Slopes(IReadOnlyList<TwistEquation> equations, ShaftModel model, ShaftModel start, ShaftParameter[] free)
    {
        var here = Misses(equations, model, start);
        return CreateMatrix.DenseOfColumnVectors(free.Select(parameter => StepOf(parameter, model) is var step
            ? ((Misses(equations, model.With(parameter, model[parameter] + step), start) - here) / step).Map(Finite)
            : here));
    }

    private static double SumOfSquares(Vector<double> misses) => misses * misses is var sum && double.IsFinite(sum) ? sum : double.MaxValue;

    private static double Finite(double value) => double.IsFinite(value) ? value : 0;

    /// <summary>
    /// From the misses' size, and from how the excerpts disagree with each other, which needs no model of the noise. With few
    /// excerpts the second may be small by chance, so each variance is the larger of the two.
    /// </summary>
    private static Matrix<double> CovarianceOf(IReadOnlyList<TwistEquation> equations, Matrix<double> slopes, Vector<double> misses)
    {
        var scales = CreateMatrix.DiagonalOfDiagonalVector(slopes.ColumnNorms(2).Map(norm => norm > 0 ? 1 / norm : 1));
        var scaled = slopes * scales;
        misses = misses.Map(Finite);

        // A combination that the data leave open gets a huge variance, not none.
        var inverse = (scaled.TransposeThisAndMultiply(scaled) + 1e-13 * CreateMatrix.DenseIdentity<double>(slopes.ColumnCount)).Inverse();
        var bySize = inverse * Overlap * Math.Max(0.5, misses * misses / Math.Max(1, misses.Count - slopes.ColumnCount));
        var byExcerpt = CreateMatrix.Dense<double>(slopes.ColumnCount, slopes.ColumnCount);
        var first = 0;
        foreach (var equation in equations)
        {
            var pull = inverse * (misses.SubVector(first, equation.Count) * scaled.SubMatrix(first, equation.Count, 0, scaled.ColumnCount));
            byExcerpt += pull.OuterProduct(pull);
            first += equation.Count;
        }

        var widening = byExcerpt.Diagonal().PointwiseDivide(bySize.Diagonal()).Map(ratio => Math.Sqrt(Math.Max(1, 1.5 * Finite(ratio))));
        var widened = scales * CreateMatrix.DiagonalOfDiagonalVector(widening);
        return widened * bySize * widened;
    }
}
