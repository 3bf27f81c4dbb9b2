using Cardan.Rig.Service.Pages;
using Cardan.Rig.Service.Studies;

namespace Cardan.Rig.Service.Web.Views;

/// <summary>The model of a regression across runs.</summary>
internal sealed record RegressionView(
    IReadOnlyList<Finding> Findings, IReadOnlyList<Fact> Facts, TextTable Terms, IReadOnlyList<Plot> Plots)
{
    public static RegressionView Of(RegressionStudy study)
    {
        var model = study.Model();
        return new(
            [.. study.Report.Warnings.Select(warning => new Finding(Tone.Warning, warning))],
            [.. model.Facts.Select(fact => new Fact(fact.Label, fact.Value))],
            model.Table!,
            [.. model.Plots]);
    }
}
