using System.Text.Json.Nodes;
using Cardan.Rig.Service.Analysis;
using Cardan.Rig.Service.Pages;
using Cardan.Rig.Service.Runs;
using Cardan.Rig.Service.Setup;

namespace Cardan.Rig.Service.Web.Views;

/// <summary>A stored run as a whole.</summary>
internal sealed record RunView(
    RunInfo Run,
    JsonNode Settings,
    string? Correction,
    IReadOnlyList<Gauge> Gauges,
    IReadOnlyList<Finding> Findings,
    IReadOnlyList<Fact> Setup,
    IReadOnlyList<Fact> Quality,
    TextTable Orders,
    EventPage Events,
    ShaftOffer? ShaftOffer,
    IReadOnlyList<Fact> Results,
    Dictionary<string, Plot> Plots)
{
    public static RunView Of(RunReview results)
    {
        var (orders, configuration) = (new OrderPlots(), results.Configuration);
        var (summary, events) = results.Survey(orders.Add);
        // The page shows it above everything else.
        var correction = RunSetupText.Correction(results.Run);
        return new(
            results.Run.Info,
            SetupSettings.Of(configuration),
            correction,
            [
                Gauge.Speed(
                    "Mean speed",
                    summary.Revolutions > 0 ? summary.MeanSpeedRpm : null,
                    $"over {Wording.Duration(summary.Duration)}"),
                .. Gauge.Results(summary, configuration.ToSetup(), ofWholeRun: true),
            ],
            [.. SummaryText.Findings(summary).Where(finding => finding.Text != correction)],
            RunSetupText.Facts(configuration),
            [.. SummaryText.Quality(summary)],
            SummaryText.Orders(summary),
            events,
            ShaftOffer.Of(summary.Dynamics, configuration.ToSetup()),
            [.. SummaryText.Figures(summary)],
            new(RunUpPlots.Of(summary)) { ["orders"] = OrderPlots.Spectrum(summary.Orders), ["ordersBySpeed"] = orders.BySpeed() });
    }
}
