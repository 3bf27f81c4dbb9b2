using Cardan.Core.Statistics.Regression;
using static Cardan.Rig.Service.Studies.StudyDocument;

namespace Cardan.Rig.Service.Studies;

/// <summary>A regression in tables and plots.</summary>
internal static class RegressionDocument
{
    private const int ListedRows = 20;
    private const int ListedModels = 10;
    private const int LongestTermList = 70;

    public static StudyDocument Of(StudyData data, RegressionReport report) =>
        new($"Regression of {report.Y}", data.Source, Sections(data.Table, report), report.Warnings);

    public static StudySection Model(NumberTable table, RegressionReport report) =>
        Coefficients(report, StudyColumns.AreOurs(table)) with { Plots = new RegressionPlots(table, report).Model() };

    private static IEnumerable<StudySection> Sections(NumberTable table, RegressionReport report)
    {
        if (report.Correlation is { } correlation)
        {
            yield return new("Paired fits")
            {
                Table = new(
                    ["form", $"{report.Y} =", "R", "adj. R²", "rows"],
                    report.Paired.Select(fit => PairedRow(fit, StudyColumns.AreOurs(table))),
                    TextColumns: 2),
                Plots = new RegressionPlots(table, report).Paired(),
            };
            yield return Correlations(correlation);
            yield return new(
                report.Models.Count > ListedModels ? $"The best {ListedModels} of {report.Models.Count} models" : "Models, best first")
            {
                Table = new(
                    ["form", "terms", "R", "adj. R²", "s", "highest VIF", "rows"],
                    report.Models.Take(ListedModels).Select(RankedRow),
                    TextColumns: 2),
            };
        }

        if (report.Rows <= ListedRows)
        {
            yield return Rows(table, report);
        }

        yield return Model(table, report);
        var level = $"{100 * report.Confidence:0.##} %";
        var factors = report.Factors.Select(factor => factor.Name).ToArray();
        if (report.Predictions.Count > 0)
        {
            string[] Row(Prediction p) =>
            [
                .. factors.Select(name => Digits(p.At[name])),
                Digits(p.Value), Interval(p.MeanLow, p.MeanHigh), Interval(p.Low, p.High), Flag(p.Extrapolation),
            ];
            yield return new("Predictions")
            {
                Table = new(
                    [.. factors, report.Y, $"mean, {level}", $"one new row, {level}", "extrapolated"],
                    report.Predictions.Select(Row)),
            };
        }

        if (report.Solutions is [var first, ..])
        {
            string[] Row(Solution s) => [.. factors.Select(name => Digits(s.At[name])), Interval(s.Low, s.High), Flag(s.Extrapolation)];
            yield return new($"Where {report.Y} = {Digits(report.Target)}")
            {
                Table = new([.. factors, $"{first.Factor}, {level}", "extrapolated"], report.Solutions.Select(Row)),
            };
        }
    }

    private static string[] PairedRow(FitReport fit, bool ourColumns) =>
        [fit.Form!, new LawText(fit, ourColumns).RightSide, $"{fit.R:F6}", $"{fit.AdjustedR2:F6}", $"{fit.Rows}"];

    private static string[] RankedRow(FitReport fit)
    {
        var slopes = fit.Terms.Where(term => term.Vif is not null).ToArray();
        var terms = string.Join(", ", slopes.Select(term => term.Name));
        return
        [
            fit.Form!,
            terms.Length <= LongestTermList
                ? terms
                : $"{slopes.Length} terms in {string.Join(", ", fit.Factors.Select(factor => factor.Name))}",
            $"{fit.R:F6}",
            $"{fit.AdjustedR2:F6}",
            Digits(fit.ResidualStdError, 4),
            Digits(slopes.Max(term => term.Vif), 3),
            $"{fit.Rows}",
        ];
    }

    private static StudySection Correlations(CorrelationMatrix matrix) => new("Correlations")
    {
        Table = new(
            ["r", .. matrix.Names],
            matrix.R.Select((row, i) => row.Select(r => r is null ? "–" : $"{r:0.000}").Prepend(matrix.Names[i]).ToArray()),
            1),
        Facts = [.. matrix.Screening.Select(factor => (
            factor.Factor,
            factor.Kept ? "kept" : $"screened out: it correlates more with {factor.DisplacedBy} than with {matrix.Names[0]}"))],
    };

    private static StudySection Rows(NumberTable table, RegressionReport report)
    {
        string[] theory = report.Theory is null ? [] : [report.Theory.Y];
        string[] factors = [.. report.Factors.Select(factor => factor.Name)];
        string[] Row(Observation each) =>
        [
            table.RowName(each.Row),
            .. factors.Select(name => Digits(table[name][each.Row])),
            Digits(each.Observed),
            .. theory.Select(name => Digits(table[name][each.Row])),
            Digits(each.Residual, 3),
        ];
        return new("Rows")
        {
            Table = new(["", .. factors, report.Y, .. theory, "residual"], report.Fit.Observations.Select(Row), TextColumns: 1),
        };
    }

    private static StudySection Coefficients(RegressionReport report, bool ourColumns)
    {
        var law = new LawText(report, ourColumns);
        string[] Theory(Func<FitReport, string> text) => report.Theory is { } theory ? [text(theory)] : [];
        string[] Row(TermEstimate term, int n) =>
        [
            term.Name,
            Digits(term.Estimate, 7),
            .. Theory(theory => Digits(theory.Terms[n].Estimate, 7)),
            Digits(term.StdError, 4),
            Digits(term.T, 4),
            Digits(term.P, 3),
            Digits(term.Beta, 4),
            Digits(term.Vif, 3),
        ];

        return new(report.Form is null ? "The model" : $"The best model: {report.Form}")
        {
            Table = new(
                ["term", "estimate", .. Theory(_ => "theory"), "std. error", "t", "p", "β", "VIF"],
                report.Terms.Select(Row),
                TextColumns: 1),
            Facts =
            [
                ("Fitted law", law.Equation(report.Y)),
                .. Theory(theory => new LawText(theory, ourColumns).Equation(report.Y)).Select(equation => ("Theory", equation)),
                .. law.Units is { } units ? [("With", units)] : Array.Empty<(string, string)>(),
                ("R", $"{report.R:F7}"),
                ("R²", $"{report.R2:F7}, adjusted {report.AdjustedR2:F7}"),
                ($"F({report.Terms.Count(term => term.Vif is not null)}, {report.DegreesOfFreedom})",
                    $"{Digits(report.F, 7)}, p = {Digits(report.P, 3)}"),
                ("Scatter s", $"{Digits(report.ResidualStdError)}, over {report.Rows} rows"),
            ],
        };
    }

    private static string Interval(double? low, double? high) =>
        $"{(low is null ? "open" : Digits(low))} to {(high is null ? "open" : Digits(high))}";

    private static string Flag(string? extrapolation) => extrapolation is null ? "no" : "yes";
}
