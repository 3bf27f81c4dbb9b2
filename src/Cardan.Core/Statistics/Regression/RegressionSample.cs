namespace Cardan.Core.Statistics.Regression;

/// <summary>The rows of a table that every term of a model can take, as the numbers to fit.</summary>
internal sealed class RegressionSample
{
    /// <summary>Sums of squares of anything larger could overflow.</summary>
    public const double Largest = 1e100;

    /// <exception cref="BadInputException">The model is too large, or the rows cannot support it.</exception>
    public RegressionSample(NumberTable table, Term response, IReadOnlyList<Term> terms, bool intercept)
    {
        if (terms.Count > RegressionFit.MaxTerms || (long)terms.Count * table.Rows > RegressionFit.MaxCells)
        {
            throw new BadInputException(
                $"{terms.Count} terms on {table.Rows} rows are too many: " +
                $"the limits are {RegressionFit.MaxTerms} terms and {RegressionFit.MaxCells} rows × terms.");
        }

        Term[] all = [response, .. terms];
        var usable = Enumerable.Range(0, table.Rows);
        foreach (var column in all.SelectMany(term => term.Factors).Distinct())
        {
            usable = Keep(usable, table.Values(column), $"{column} has no number");
        }

        var values = all.Select(term => term.Values(table)).ToArray();
        foreach (var (term, column) in all.Zip(values))
        {
            usable = Keep(usable, column, $"{term.Name} has no value (as with 1/0)");
        }

        Rows = [.. usable];
        Response = [.. Rows.Select(row => values[0][row])];
        Columns = [.. values.Skip(1).Select(column => Rows.Select(row => column[row]).ToArray())];

        var coefficients = terms.Count + (intercept ? 1 : 0);
        if (Rows.Length <= coefficients)
        {
            throw new BadInputException(
                $"Too few rows: {coefficients} coefficients and their errors need at least {coefficients + 1}, and there are {Rows.Length}." +
                string.Concat(Warnings.Select(warning => $" {warning}")));
        }

        if (!(LeastSquares.Spread(Response, Response[0]) > 0))
        {
            throw new BadInputException($"{response.Name} is the same in every row, so there is nothing to explain.");
        }

        if (terms.FirstOrDefault(term => term.Factors.Intersect(response.Factors).Any() && response.Factors.Count == 1) is { } circular)
        {
            Warnings.Add($"The term {circular.Name} is made from the response itself.");
        }

        IEnumerable<int> Keep(IEnumerable<int> rows, double[] column, string fault)
        {
            var sorted = rows.ToLookup(row => Math.Abs(column[row]) < Largest);
            if (sorted[false].ToArray() is [_, ..] lost)
            {
                Warnings.Add(
                    $"{lost.Length} {(lost.Length == 1 ? "row is" : "rows are")} left out, since {fault} in {table.RowNames(lost)}.");
            }

            return sorted[true];
        }
    }

    public int[] Rows { get; }

    public double[] Response { get; }

    public double[][] Columns { get; }

    public List<string> Warnings { get; } = [];
}
