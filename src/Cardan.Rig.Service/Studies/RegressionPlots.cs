using Cardan.Core.Statistics.Regression;
using Cardan.Rig.Service.Pages;
using static MathNet.Numerics.Generate;

namespace Cardan.Rig.Service.Studies;

/// <summary>The plots of a regression.</summary>
internal sealed class RegressionPlots(NumberTable table, RegressionReport report)
{
    private const int MostPoints = 3000;
    private const int CurvePoints = 120;
    private const int SurfacePoints = 40;
    private const double LeastCover = 0.1;

    private readonly RegressionFit _fit = report.Fit;

    private string Response => Title(report.Y);

    /// <summary>For each factor, the rows and every form that was fitted to them.</summary>
    public IEnumerable<Plot> Paired() => report.Paired.GroupBy(model => model.Factors[0].Name).Select(models => new Plot(
        $"Paired fits to {models.Key}",
        Title(models.Key),
        Response,
        [Rows(models.First().Fit, row => table[models.Key][row.Row]), .. models.Select(model => Curve(model.Form!, model.Fit))]));

    public IEnumerable<Plot> Model()
    {
        if (_fit.Factors is [var first, var second, ..])
        {
            var (low, high) = (_fit.Observations.Min(row => row.Observed), _fit.Observations.Max(row => row.Observed));
            Series perfect = new("perfect fit", [low, high], [low, high], SeriesStyle.Dashed);
            yield return new("Observed against fitted", $"fitted {Response}", Response, [Rows(_fit, Fitted), perfect]);
            if (Surface(first, second) is { } surface)
            {
                yield return surface;
            }
        }
        else
        {
            yield return Law(_fit.Factors[0]);
        }

        var shown = Shown(_fit);
        Series residuals = new("", [.. shown.Select(Fitted)], [.. shown.Select(row => row.Residual)], SeriesStyle.Points);
        yield return new("Residuals: a pattern here means that a term is missing", $"fitted {Response}", "observed − fitted", [residuals]);
    }

    private static double Fitted(Observation row) => row.Observed - row.Residual;

    private static Observation[] Shown(RegressionFit fit) =>
        [.. Spacing.Indices(fit.Observations.Count, MostPoints).Select(i => fit.Observations[i])];

    private static Series Rows(RegressionFit fit, Func<Observation, double> x)
    {
        var shown = Shown(fit);
        var name = shown.Length < fit.Observations.Count ? $"{shown.Length} of {fit.Observations.Count} rows" : "observed";
        return new(name, [.. shown.Select(x)], [.. shown.Select(row => row.Observed)], SeriesStyle.Points) { Colour = 0 };
    }

    private static Series Curve(string name, RegressionFit fit)
    {
        var factor = fit.Factors[0];
        var x = LinearSpaced(CurvePoints, factor.Min, factor.Max);
        return new(name, x, [.. x.Select(value => fit.ValueAt(At(factor, value)))]);
    }

    private static Dictionary<string, double> At(FactorRange factor, double value) => new() { [factor.Name] = value };

    private string Title(string column) => StudyColumns.AreOurs(table) ? ColumnLabel.Of(column).Title : column;

    private Plot Law(FactorRange factor)
    {
        var curve = Curve("fitted law", _fit) with { Colour = 0 };
        var band = curve.X.Where((_, i) => Math.Abs(curve.Y[i]) < 1e50)
            .Select(x => (X: x, Fit: _fit.Predict(At(factor, x), report.Confidence)))
            .ToArray();
        Series Band(string name, Func<Prediction, double> low, Func<Prediction, double> high) => new(
            $"{100 * report.Confidence:0.##} % for {name}",
            [.. band.Select(point => point.X), .. band.Reverse().Select(point => point.X)],
            [.. band.Select(point => low(point.Fit)), .. band.Reverse().Select(point => high(point.Fit))],
            SeriesStyle.Area)
        {
            Colour = 0,
        };

        Series[] theory = report.Theory is null ? [] : [Curve("theory", report.Theory.Fit) with { Style = SeriesStyle.Dashed, Colour = 1 }];
        Series[] series =
        [
            Band("one new row", at => at.Low, at => at.High),
            Band("the mean", at => at.MeanLow, at => at.MeanHigh),
            curve,
            .. theory,
            Rows(_fit, row => table[factor.Name][row.Row]),
        ];
        return new("The fitted law", Title(factor.Name), Response, series)
        {
            Levels = report.Target is { } target ? [new(target, "target")] : [],
        };
    }

    // Blank where the fit extrapolates: a smooth surface over empty ground would look like knowledge.
    private Plot? Surface(FactorRange first, FactorRange second)
    {
        var (x, y) = (LinearSpaced(SurfacePoints, first.Min, first.Max), LinearSpaced(SurfacePoints, second.Min, second.Max));
        double Height(double a, double b)
        {
            var at = _fit.Factors.ToDictionary(factor => factor.Name, factor => factor == first ? a : factor == second ? b : factor.Mean);
            return Math.Abs(_fit.ValueAt(at)) < 1e50 && _fit.Predict(at) is { Extrapolation: null } inside ? inside.Value : double.NaN;
        }

        var held = string.Concat(_fit.Factors.Skip(2).Select(factor => $", {factor.Name} = {StudyDocument.Digits(factor.Mean, 4)}"));
        Series surface = new("", x, y, SeriesStyle.Contour) { Z = [.. y.Select(b => x.Select(a => Height(a, b)).ToArray())] };
        return surface.Z.Sum(row => row.Count(double.IsFinite)) < LeastCover * x.Length * y.Length
            ? null
            : new($"The fit, where the rows support it{held}", Title(first.Name), Title(second.Name), [surface]) { ZTitle = Response };
    }
}
