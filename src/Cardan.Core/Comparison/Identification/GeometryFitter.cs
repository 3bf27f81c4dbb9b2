using Cardan.Core.Comparison.Judgement;
using Cardan.Core.Kinematics;
using MathNet.Numerics.LinearAlgebra;

namespace Cardan.Core.Comparison.Identification;

/// <summary>Fits named parameters to the orders, from several starts, and refuses a set that the orders cannot separate.</summary>
internal static class GeometryFitter
{
    // A parameter that the encoders' own error could move further than this has not been measured.
    private static readonly double MaxUncertainty = Units.Radians(5);
    private static readonly double[] StartOffsets =
        [Units.Radians(1), Units.Radians(-1), Units.Radians(12), Units.Radians(-12), Units.Radians(40)];

    public static GeometryFit Fit(Evidence evidence, IReadOnlyList<string> names)
    {
        GeometryParameter[] parameters = [.. names.Select(name => GeometryParameter.Parse(name, evidence.Setup.Driveline)).Distinct()];
        BadInputException Refusal(string why) =>
            new($"Cannot fit {string.Join(" and ", parameters.Select(parameter => parameter.Name))}. {why}");

        if (UnfitFor(evidence, parameters) is { } unfit)
        {
            throw Refusal(unfit);
        }

        var problem = new OrderProblem(evidence, parameters);
        if (parameters.Length > problem.Numbers)
        {
            throw Refusal($"Two shaft encoders give {NumberText.Count(problem.Numbers, "number")} here, " +
                "since any chain of ideal joints moves like one joint. "
                + (problem.ZeroIsKnown
                    ? "Fit fewer."
                    : "Fit fewer, or gain one by setting InputZeroDeg, with both encoders on one device."));
        }

        var solutions = Solve(evidence, problem, parameters);
        var (best, noise) = (solutions[0], problem.Noise);
        var slopes = problem.Slopes(best);
        var gains = slopes.PseudoInverse();
        var byZero = gains * (problem.Misses(best, problem.ZeroIsKnown ? evidence.Setup.GeometryTolerance : 0) - problem.Misses(best));
        double Systematic(int n) => problem.Accuracy * gains.Row(n).L2Norm() + Math.Abs(byZero[n]);
        double StdError(int n) => gains.Row(n).PointwiseMultiply(noise).L2Norm();

        var explains = problem.Misses(best).L2Norm() <= Allowed(problem);
        if (explains
            && (slopes.ConditionNumber() > 1e6
                || Enumerable.Range(0, parameters.Length).Any(n => Systematic(n) + StdError(n) > MaxUncertainty)))
        {
            throw Refusal(parameters.Length > 1
                ? "They change the motion in nearly the same way, so the data cannot separate them. Fit one at a time."
                : "It changes the motion too little, at this geometry and with these encoders"
                    + (problem.ZeroIsKnown ? "." : ", or only as a shift of the zero would."));
        }

        return new(
            [
                .. parameters.Select((parameter, n) => new FittedParameter(
                    parameter.Name, Units.Degrees(best[n]), Units.Degrees(StdError(n)), Units.Degrees(Systematic(n)), Units.Degrees(
                        parameter.Of(evidence.Driveline)))),
            ],
            explains,
            [.. Warnings(evidence, parameters, solutions, explains)]);
    }

    private static string? UnfitFor(Evidence evidence, GeometryParameter[] parameters) =>
        parameters.Length == 0 ? "Name at least one parameter."
        : evidence.JointsMove ? "A break angle is a measured channel, and a fit needs fixed joints."
        : CountingFaults.Find(evidence) is { } miscounted ? miscounted.Reason
        : Judge.Rule(evidence) is var ruling && (ruling.Voids != Voided.Nothing || evidence.Orders is null) ? ruling.Reason
        : null;

    private static double Allowed(OrderProblem problem) => problem.Accuracy + Evidence.Sigmas * problem.Noise.L2Norm();

    /// <summary>The distinct solutions that are as good as the best, nearest to the configured geometry first.</summary>
    private static List<Vector<double>> Solve(Evidence evidence, OrderProblem problem, GeometryParameter[] parameters)
    {
        var configured = CreateVector.DenseOfEnumerable(parameters.Select(parameter => parameter.Of(evidence.Driveline)));
        double Distance(Vector<double> a, Vector<double> b) =>
            (a.SubVector(0, parameters.Length) - b.SubVector(0, parameters.Length)).L2Norm();

        // Each parameter in turn starts on the other side, since the sign of a phase may be open.
        var found = (
            from offset in StartOffsets
            from flipped in Enumerable.Range(-1, parameters.Length == 1 ? 1 : parameters.Length + 1)
            let start = parameters.Select((parameter, n) =>
                configured[n] + (n == flipped ? -offset : offset) * (parameter.IsBreakAngle || parameter.IsTwist ? 1 : 0.05))
            let solution = problem.Descend(problem.Start(start))
            select (Values: Tidy(solution, parameters, configured), Miss: problem.Misses(solution).L2Norm())).ToList();
        var good = found.Min(solution => solution.Miss) + Evidence.Sigmas * problem.Noise.L2Norm();
        List<Vector<double>> distinct = [];
        foreach (var (values, _) in found.Where(solution => solution.Miss <= good)
            .OrderBy(solution => Math.Round(Distance(solution.Values, configured), 5)))
        {
            if (distinct.TrueForAll(known => Distance(known, values) > Units.Radians(0.1)))
            {
                distinct.Add(values);
            }
        }

        return distinct;
    }

    private static Vector<double> Tidy(
        Vector<double> solution, GeometryParameter[] parameters, Vector<double> configured) => solution.MapIndexed((n, value) =>
        n == parameters.Length ? value
        : parameters[n].IsBreakAngle ? Math.Abs(value)
        : parameters[n].IsTwist ? configured[n]
            + Math.IEEERemainder(value - configured[n], parameters.Any(other => other.IsTrunnion) ? Math.Tau : Math.PI)
        : value, Zeros.Include);

    private static IEnumerable<string> Warnings(
        Evidence evidence, GeometryParameter[] parameters, List<Vector<double>> solutions, bool explains)
    {
        if (!explains)
        {
            yield return "No values of these parameters explain the measured orders. These come nearest, and their errors do not hold.";
            yield break;
        }

        foreach (var other in solutions.Skip(1).Take(3))
        {
            var values = parameters.Select((parameter, n) => $"{parameter.Name} = {NumberText.Deg(other[n])}");
            yield return $"The data fit {string.Join(" with ", values)} as well.";
        }

        if (parameters.Any(parameter => parameter.IsTrunnion))
        {
            if (!evidence.Calibrated)
            {
                yield return "An encoder's run-out makes the same order 1 as a trunnion error, and is in these values. " +
                    "'cardan calibrate' removes it.";
            }

            if (evidence.Orders!.ConfiguredZero is null)
            {
                yield return "A fitted zero may be half a turn off, which mirrors each trunnion angle about 90°.";
            }
        }
    }
}
