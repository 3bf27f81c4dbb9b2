using System.Numerics.Tensors;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using static System.FormattableString;

namespace Cardan.Core.Statistics.Regression;

/// <summary>An ordinary least-squares fit of one response to a list of terms.</summary>
public sealed class RegressionFit
{
    /// <summary>The most terms in a model.</summary>
    public const int MaxTerms = 60;

    /// <summary>The most rows times terms.</summary>
    public const int MaxCells = 10_000_000;

    private const double CollinearVif = 10;
    private const double Related = 0.3;
    private const int ListedTerms = 4;
    private const int FewDegreesOfFreedom = 3;

    private readonly IReadOnlyList<Term> _terms;
    private readonly LeastSquares _solution;
    private readonly FactorCloud? _cloud;
    private readonly bool _hasIntercept;

    /// <summary>Fits a model. Rows that a term cannot take are left out, with a warning.</summary>
    /// <param name="response">A column, or a formula of columns.</param>
    /// <param name="terms">Formulas of columns, with commas between them: <c>x,x^2,1/x,x*z,tand(x/2)^2</c>.</param>
    /// <param name="intercept">False forces the fit through zero. R², F and variance inflation are then taken about zero.</param>
    /// <exception cref="BadInputException">A term cannot be read, the rows are too few, or the terms cannot be told apart.</exception>
    public RegressionFit(NumberTable table, string response, string terms, bool intercept = true)
        : this(table, TermParser.ParseOne(response, table), TermParser.Parse(terms, table), intercept)
    {
    }

    internal RegressionFit(NumberTable table, Term response, IReadOnlyList<Term> terms, bool intercept)
    {
        var sample = new RegressionSample(table, response, terms, intercept);
        var (y, n) = (sample.Response, sample.Rows.Length);
        (_terms, Response, _hasIntercept) = (terms, response.Name, intercept);
        _solution = new LeastSquares(sample.Columns, [.. terms.Select(term => term.Name)], y, intercept);

        var total = Math.Pow(LeastSquares.Spread(y, intercept ? y.Average() : 0), 2);
        var unexplained = Math.Min(total, TensorPrimitives.SumOfSquares(_solution.Residuals));
        // Residuals at the level of the response's own rounding would give t and F values that mean nothing.
        var exact = unexplained <= 1e-30 * TensorPrimitives.SumOfSquares(y);
        DegreesOfFreedom = n - terms.Count - (intercept ? 1 : 0);
        ResidualStdError = exact ? 0 : Math.Sqrt(unexplained / DegreesOfFreedom);
        R2 = 1 - unexplained / total;
        AdjustedR2 = 1 - unexplained / total * (DegreesOfFreedom + terms.Count) / DegreesOfFreedom;
        F = exact ? null : (total - unexplained) / terms.Count / (unexplained / DegreesOfFreedom);
        P = F is { } f ? TailOfF(f, terms.Count) : null;

        var spread = LeastSquares.Spread(y, y.Average());
        var slopes = terms.Select((term, j) => Estimate(term.Name, _solution.Slopes[j], _solution.SlopeError(j)) with
        {
            Beta = _solution.Slopes[j] * LeastSquares.Spread(sample.Columns[j], sample.Columns[j].Average()) / spread,
            Vif = _solution.VarianceInflation(j),
        });
        Terms = intercept
            ? [Estimate("intercept", _solution.Intercept, Math.Sqrt(_solution.Leverage(new double[terms.Count]))), .. slopes]
            : [.. slopes];
        Observations = [.. sample.Rows.Select((row, i) => new Observation(row, y[i], _solution.Residuals[i]))];
        string[] factors = [.. terms.SelectMany(term => term.Factors).Distinct()];
        double[][] settings = [.. factors.Select(table.Values).Select(column => Array.ConvertAll(sample.Rows, row => column[row]))];
        Factors = [.. factors.Zip(settings, (name, values) => new FactorRange(name, values.Min(), values.Average(), values.Max()))];
        _cloud = factors.Length > 1 ? new(settings) : null;
        Warnings = [.. sample.Warnings, .. Cautions()];
    }

    /// <summary>The response's name.</summary>
    public string Response { get; }

    /// <summary>The coefficients, the intercept first.</summary>
    public IReadOnlyList<TermEstimate> Terms { get; }

    /// <summary>The columns that the terms read.</summary>
    public IReadOnlyList<FactorRange> Factors { get; }

    /// <summary>The rows that were used.</summary>
    public IReadOnlyList<Observation> Observations { get; }

    /// <summary>Rows less coefficients.</summary>
    public int DegreesOfFreedom { get; }

    /// <summary>The multiple correlation coefficient.</summary>
    public double R => Math.Sqrt(R2);

    /// <summary>The share of the response's variance that the model explains.</summary>
    public double R2 { get; }

    /// <summary>R², less what so many terms would explain by chance.</summary>
    public double AdjustedR2 { get; }

    /// <summary>Explained over residual variance; null in an exact fit.</summary>
    public double? F { get; }

    /// <summary>The probability of such an F if no term had any effect.</summary>
    public double? P { get; }

    /// <summary>s, the scatter about the fit.</summary>
    public double ResidualStdError { get; }

    /// <summary>What a reader should know before quoting the fit.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The same terms fitted to another response.</summary>
    /// <param name="table">A table that has the columns which the terms read.</param>
    /// <exception cref="BadInputException">As for the constructor.</exception>
    public RegressionFit Refit(NumberTable table, string response) =>
        new(table, TermParser.ParseOne(response, table), _terms, _hasIntercept);

    /// <summary>The fitted response alone; not finite where a term has no value.</summary>
    /// <param name="at">A value for each of <see cref="Factors"/>.</param>
    public double ValueAt(IReadOnlyDictionary<string, double> at) =>
        _solution.Intercept + TensorPrimitives.Dot(_solution.Slopes, TermsAt(at));

    /// <summary>The fitted response with its intervals.</summary>
    /// <param name="at">A value for each of <see cref="Factors"/>.</param>
    /// <exception cref="BadInputException">A factor is missing, or a term has no value there.</exception>
    public Prediction Predict(IReadOnlyDictionary<string, double> at, double confidence = 0.95)
    {
        var terms = TermsAt(at);
        if (Array.FindIndex(terms, value => !(Math.Abs(value) < RegressionSample.Largest)) is >= 0 and var undefined)
        {
            var place = string.Join(", ", _terms[undefined].Factors.Select(name => Invariant($"{name} = {at[name]:G6}")));
            throw new BadInputException($"The term {_terms[undefined].Name} has no value at {place}.");
        }

        var (value, leverage, t) = (ValueAt(at), _solution.Leverage(terms), Quantile(confidence));
        var (mean, single) = (ResidualStdError * Math.Sqrt(leverage), ResidualStdError * Math.Sqrt(1 + leverage));
        return new(
            at, value, mean, value - t * mean, value + t * mean, value - t * single, value + t * single, Extrapolation(at, leverage));
    }

    /// <summary>
    /// The values of one factor at which the fit gives a wanted response, in rising order. The search reaches one width of the data
    /// beyond each end of it, and stays on the data's side of zero.
    /// </summary>
    /// <param name="held">A value for each of the other <see cref="Factors"/>.</param>
    /// <exception cref="BadInputException">The model lacks this factor, or another factor has no value.</exception>
    public IReadOnlyList<Solution> Solve(double target, string factor, IReadOnlyDictionary<string, double> held, double confidence = 0.95)
    {
        var range = Factors.FirstOrDefault(each => each.Name == factor)
            ?? throw new BadInputException($"The model has no factor '{factor}'.");
        var t = Quantile(confidence);
        Dictionary<string, double> At(double value) => new(held) { [factor] = value };
        double Margin(double value) => t * ResidualStdError * Math.Sqrt(_solution.Leverage(TermsAt(At(value))));

        return [.. InverseSearch.Roots(range, value => ValueAt(At(value)) - target, Margin)
            .Select(root => new Solution(factor, root.Value, root.Low, root.High, At(root.Value), Predict(At(root.Value)).Extrapolation))];
    }

    private double[] TermsAt(IReadOnlyDictionary<string, double> at) => [.. _terms.Select(term => term.Value(
        name => at.TryGetValue(name, out var value) ? value : throw new BadInputException($"The model needs a value for {name} too.")))];

    private string? Extrapolation(IReadOnlyDictionary<string, double> at, double leverage)
    {
        foreach (var (name, min, _, max) in Factors)
        {
            if (Math.Abs(at[name] - (min + max) / 2) > (max - min) / 2 * (1 + 1e-9))
            {
                return Invariant($"{name} = {at[name]:G6} is outside the data, {min:G6} to {max:G6}");
            }
        }

        return _cloud is not null
            && (leverage > _solution.HighestLeverage * (1 + 1e-6) || !_cloud.Holds([.. Factors.Select(factor => at[factor.Name])]))
            ? "each factor is within its range, but no row comes near this combination of them"
            : null;
    }

    private double Quantile(double confidence) => confidence is >= 0.5 and <= 0.9999
        ? StudentT.InvCDF(0, 1, DegreesOfFreedom, (1 + confidence) / 2)
        : throw new BadInputException(Invariant($"The confidence level is {confidence}, and must be from 0.5 to 0.9999."));

    // The upper tail directly: one minus the distribution function would round a small probability to zero.
    private double TailOfF(double f, int terms) =>
        SpecialFunctions.BetaRegularized(DegreesOfFreedom / 2.0, terms / 2.0, DegreesOfFreedom / (DegreesOfFreedom + terms * f));

    private TermEstimate Estimate(string name, double value, double relativeError)
    {
        var error = ResidualStdError * relativeError;
        return error > 0
            ? new(name, value, error, value / error, TailOfF(Math.Pow(value / error, 2), 1), null, null)
            : new(name, value, 0, null, null, null, null);
    }

    private IEnumerable<string> Cautions()
    {
        if (Terms.Where(term => term.Vif > CollinearVif)
            .OrderByDescending(term => term.Vif)
            .Select(term => Invariant($"{term.Name} {term.Vif:F0}"))
            .ToArray() is [_, ..] inflated)
        {
            var listed = string.Join(", ", inflated.Take(ListedTerms)) + (inflated.Length > ListedTerms ? ", …" : "");
            yield return $"The terms are collinear (variance inflation: {listed}), so their separate estimates are poorly fixed."
                + (_cloud?.Closest.R is > Related or < -Related
                    ? " If the rows raise factors together, the fit does not predict off that path: vary them on a full grid."
                    : "");
        }
        else if (_cloud?.Closest is var (first, second, r) && 1 / (1 - Math.Min(1, r * r)) > CollinearVif)
        {
            yield return Invariant($"{Factors[first].Name} and {Factors[second].Name} are collinear in these rows (r = {r:F3}), ")
                + "so the fit does not predict off their path: vary them on a full grid.";
        }

        if (F is null)
        {
            yield return "The model fits every row exactly, so there is no scatter from which to compute t, p or F.";
        }
        else if (DegreesOfFreedom < FewDegreesOfFreedom)
        {
            yield return $"{Observations.Count} rows are few for {Terms.Count} coefficients: " +
                "a high R says little, and the errors are rough.";
        }
    }
}
