using MathNet.Numerics.Statistics;

namespace Cardan.Core.Statistics.Regression;

/// <summary>Pearson's r between a response and its factors, and which factors are worth keeping.</summary>
/// <param name="Names">The response, then the factors.</param>
/// <param name="R">In the order of the names, each over the rows that have both values; null where one of the two is constant.</param>
/// <param name="Screening">Each factor, the one closest to the response first.</param>
public sealed record CorrelationMatrix(
    IReadOnlyList<string> Names, IReadOnlyList<IReadOnlyList<double?>> R, IReadOnlyList<ScreenedFactor> Screening)
{
    internal static CorrelationMatrix Of(NumberTable table, Term response, IReadOnlyList<string> factors)
    {
        double[][] columns = [response.Values(table), .. factors.Select(table.Values)];
        var r = columns.Select(_ => new double?[columns.Length]).ToArray();
        for (var i = 0; i < columns.Length; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                r[i][j] = r[j][i] = Pearson(columns[i], columns[j]);
            }
        }

        // Only a factor that was kept can displace another. Otherwise factors that all rise together would all go.
        double Strength(int i, int j) => Math.Abs(r[i][j] ?? 0);
        List<int> kept = [];
        List<ScreenedFactor> screening = [];
        foreach (var i in Enumerable.Range(1, factors.Count).OrderByDescending(i => Strength(i, 0)))
        {
            var rival = kept.Where(j => Strength(i, j) > Strength(i, 0) + 1e-9).OrderBy(j => Strength(i, j)).LastOrDefault();
            screening.Add(new(factors[i - 1], r[i][0], rival == 0 ? null : factors[rival - 1]));
            if (rival == 0)
            {
                kept.Add(i);
            }
        }

        return new([response.Name, .. factors], r, screening);
    }

    private static double? Pearson(double[] a, double[] b)
    {
        var rows = Enumerable.Range(0, a.Length).Where(row => double.IsFinite(a[row] + b[row])).ToArray();
        var r = Correlation.Pearson(rows.Select(row => a[row]), rows.Select(row => b[row]));
        return double.IsFinite(r) ? Math.Clamp(r, -1, 1) : null;
    }
}

/// <summary>The outcome of screening one factor.</summary>
/// <param name="Factor">The column.</param>
/// <param name="R">Its correlation with the response.</param>
/// <param name="DisplacedBy">A kept factor with which it correlates more than with the response, or null.</param>
public sealed record ScreenedFactor(string Factor, double? R, string? DisplacedBy)
{
    /// <summary>Whether it passed.</summary>
    public bool Kept => DisplacedBy is null;
}
