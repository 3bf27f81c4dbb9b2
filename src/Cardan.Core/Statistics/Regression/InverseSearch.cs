namespace Cardan.Core.Statistics.Regression;

/// <summary>Finds where a fitted curve meets a target, and how far to either side its confidence band still does.</summary>
internal static class InverseSearch
{
    private const int Steps = 1200;

    /// <param name="miss">The fitted value minus the target.</param>
    /// <param name="margin">Half the width of the confidence band.</param>
    public static IEnumerable<(double Value, double? Low, double? High)> Roots(
        FactorRange range, Func<double, double> miss, Func<double, double> margin)
    {
        var width = range.Max - range.Min;
        var from = Math.Max(range.Min - width, range.Min >= 0 ? 0 : double.NegativeInfinity);
        var to = Math.Min(range.Max + width, range.Max <= 0 ? 0 : double.PositiveInfinity);
        var grid = Enumerable.Range(0, width > 0 ? Steps + 1 : 0).Select(i => from + (to - from) * i / Steps).ToArray();
        var misses = Array.ConvertAll(grid, value => miss(value));
        for (var i = 1; i < grid.Length; i++)
        {
            var (before, after) = (misses[i - 1], misses[i]);
            if (double.IsNaN(before) || double.IsNaN(after) || before < 0 == after < 0)
            {
                continue;
            }

            var root = Boundary(grid[i - 1], grid[i], value => miss(value) < 0 == before < 0);
            // The sign also changes across a pole, as 1/x does at 0.
            if (Math.Abs(miss(root)) <= Math.Min(Math.Abs(before), Math.Abs(after)) + 1e-9 * Math.Min(Math.Abs(after - before), 1))
            {
                yield return (root, Edge(root, grid[..i].Reverse()), Edge(root, grid[i..]));
            }
        }

        double? Edge(double inside, IEnumerable<double> outward)
        {
            bool Plausible(double value) => Math.Abs(miss(value)) <= margin(value);
            foreach (var next in outward)
            {
                if (!Plausible(next))
                {
                    return Boundary(inside, next, Plausible);
                }

                inside = next;
            }

            return null;
        }
    }

    // Bisection on a condition, which unlike a root finder copes with a side where the curve has no value.
    private static double Boundary(double inside, double outside, Func<double, bool> holds)
    {
        for (var i = 0; i < 50; i++)
        {
            var middle = (inside + outside) / 2;
            (inside, outside) = holds(middle) ? (middle, outside) : (inside, middle);
        }

        return (inside + outside) / 2;
    }
}
