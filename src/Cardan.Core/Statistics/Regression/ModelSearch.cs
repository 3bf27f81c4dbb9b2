namespace Cardan.Core.Statistics.Regression;

/// <summary>A fit, with the family of models that it comes from.</summary>
/// <param name="Form">Such as <c>linear</c>, <c>parabolic</c> or <c>hyperbolic</c>.</param>
/// <param name="Fit">The fit.</param>
public sealed record CandidateModel(string Form, RegressionFit Fit);

/// <summary>The way from a table to a model: each factor alone, the correlations, then the factors together.</summary>
public sealed class ModelSearch
{
    /// <summary>The most factors in a search.</summary>
    public const int MaxFactors = 12;

    /// <summary>The most rows in a search, which fits dozens of models.</summary>
    public const int MaxRows = 100_000;

    /// <summary>Fits every form that the rows can support.</summary>
    /// <param name="response">A column, or a formula of columns.</param>
    /// <param name="factors">Columns. Those that the response reads, and those that do not vary, are passed over.</param>
    /// <exception cref="BadInputException">A column is unknown, a limit is passed, or no model can be fitted.</exception>
    public ModelSearch(NumberTable table, string response, IEnumerable<string> factors, bool intercept = true)
    {
        var y = TermParser.ParseOne(response, table);
        string[] names = [.. factors.Select(table.Find).Except(y.Factors).Where(table.Varies)];
        if (names.Length == 0)
        {
            throw new BadInputException($"No factor varies from row to row, so there is nothing to explain {y.Name} with.");
        }

        if (names.Length > MaxFactors || table.Rows > MaxRows)
        {
            throw new BadInputException(table.Rows > MaxRows
                ? $"A search for a model takes at most {MaxRows} rows, not {table.Rows}. Name the terms."
                : $"A search for a model takes at most {MaxFactors} factors, not {names.Length}. Name the factors or the terms.");
        }

        BadInputException? firstRefusal = null;
        IEnumerable<CandidateModel> Fitted((string Form, Term[] Terms) model)
        {
            try
            {
                return [new(model.Form, new RegressionFit(table, y, model.Terms, intercept))];
            }
            catch (BadInputException refusal)
            {
                firstRefusal ??= refusal;
                return [];
            }
        }

        Correlation = CorrelationMatrix.Of(table, y, names);
        Paired = [.. names.SelectMany(name => Forms([name])).SelectMany(Fitted)];
        string[] screened = [.. names.Where(name => Correlation.Screening.Any(factor => factor.Kept && factor.Factor == name))];
        var multiple = new[] { screened, names }.Where(set => set.Length > 1)
            .DistinctBy(set => set.Length)
            .SelectMany(Forms)
            .SelectMany(Fitted);

        // With one spare row nearly any model fits well, and so does one that lost most of its rows.
        CandidateModel[] all = [.. Paired, .. multiple];
        var mostRows = all.Max(model => (int?)model.Fit.Observations.Count) ?? throw firstRefusal!;
        Ranked =
        [
            .. all.OrderBy(model => model.Fit.DegreesOfFreedom < 2 || model.Fit.Observations.Count < 0.9 * mostRows)
                .ThenByDescending(model => Math.Round(model.Fit.AdjustedR2, 13))
                .ThenBy(model => model.Fit.Terms.Count),
        ];
    }

    /// <summary>The correlations, and the screening of the factors.</summary>
    public CorrelationMatrix Correlation { get; }

    /// <summary>The fits to one factor at a time.</summary>
    public IReadOnlyList<CandidateModel> Paired { get; }

    /// <summary>
    /// The paired fits, and those to the screened factors and to all of them, by falling adjusted R².
    /// Models with one degree of freedom, or that lost over a tenth of the rows, come last.
    /// </summary>
    public IReadOnlyList<CandidateModel> Ranked { get; }

    private static IEnumerable<(string Form, Term[] Terms)> Forms(string[] factors)
    {
        Term[] linear = [.. factors.Select(Term.Column)];
        Term[] squares = [.. linear.Select(term => term.Squared())];
        Term[] reciprocals = [.. linear.Select(term => term.Reciprocal())];
        yield return ("linear", linear);
        yield return ("parabolic", [.. linear, .. squares]);
        yield return ("squares", squares);
        yield return ("hyperbolic", reciprocals);
        yield return ("linear-hyperbolic", [.. linear, .. reciprocals]);
        if (factors.Length > 1)
        {
            Term[] products = [.. linear.SelectMany((term, i) => linear.Skip(i + 1).Select(term.Times))];
            yield return ("interactions", [.. linear, .. products]);
            yield return ("quadratic", [.. linear, .. squares, .. products]);
            // The leading term of one joint's acceleration, γ²ω², has this form.
            yield return ("product-of-squares", [squares.Aggregate((product, next) => product.Times(next))]);
        }
    }
}
