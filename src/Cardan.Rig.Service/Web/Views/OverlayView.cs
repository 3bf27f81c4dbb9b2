using Cardan.Core;
using Cardan.Core.Comparison;
using Cardan.Rig.Service.Analysis;
using Cardan.Rig.Service.Pages;
using Cardan.Rig.Service.Reports;
using Cardan.Rig.Service.Runs;
using Cardan.Rig.Service.Web.Api;
using static Cardan.Rig.Service.Pages.Wording;

namespace Cardan.Rig.Service.Web.Views;

/// <summary>Several runs in the same plots, each with its theory. The table's rows are in the order of the colours.</summary>
internal sealed record OverlayView(TextTable Table, IReadOnlyList<Plot> Plots)
{
    private const int MostRuns = 8;

    public static OverlayView Of(RunStore store, IReadOnlyList<string> ids, CancellationToken cancel)
    {
        if (ids.Count is 0 or > MostRuns)
        {
            throw new BadInputException($"An overlay takes 1 to {MostRuns} runs.");
        }

        var layers = ids.Select(id => RunRoutes.Read(store, id, run => Layer.Of(new(run, null, cancel)))).ToArray();
        Series[] Each(Func<Layer, Series> curve) => [.. layers.Select((layer, n) => curve(layer) with { Name = layer.Name, Colour = n })];
        IEnumerable<Series> Theories(Func<Layer, IEnumerable<Series>> curves) => layers.SelectMany((layer, n) => curves(layer)
            .Where(series => series.Name.EndsWith("theory", StringComparison.OrdinalIgnoreCase) && series.Style == SeriesStyle.Dashed)
            .Select(series => series with { Name = $"{layer.Name}, theory", Colour = n, Label = SeriesLabel.None }));
        Plot Merged(string name) => layers[0].Plots[name] with
        {
            Series =
            [
                .. Each(layer => layer.Plots[name].Series.First(series => series.Style == SeriesStyle.Line)),
                .. Theories(layer => layer.Plots[name].Series),
                .. name == "speed" ? [] : new[] { BenchPlot.TheoryKey },
            ],
            XRange = layers[0].Plots[name].XTickStep is null ? null : layers[0].Plots[name].XRange,
            Levels = [],
        };

        return new(
            new(
                ["Run", "Geometry", "Speed, rpm", "Equivalent angle", "Peak ε, rad/s²", "Verdict"],
                [.. layers.Select(layer => layer.Row)],
                TextColumns: 2),
            [
                Merged("omegaFolded"),
                Merged("epsilonFolded"),
                OrderPlots.Spectrum([.. Each(layer => OrderPlots.Bars("", layer.Summary.Orders)), .. layers.Select(TheoryOrders)]),
                Merged("speed"),
                Merged("epsilon"),
                OrderPlots.BySpeed(
                    "Order 2 against speed",
                    [.. Each(layer => layer.Orders.Track(2, "")), .. Theories(layer => layer.Orders.BySpeed().Series)]),
            ]);
    }

    private static Series TheoryOrders(Layer layer, int colour) => OrderPlots.Spectrum(layer.Summary.Orders).Series[1] with
    {
        Name = $"{layer.Name}, theory",
        Style = SeriesStyle.Points,
        Colour = colour,
        Label = SeriesLabel.None,
    };

    private sealed record Layer(string Name, string Geometry, AnalysisSummary Summary, OrderPlots Orders, Dictionary<string, Plot> Plots)
    {
        public string[] Row =>
        [
            Name, Geometry, Digits(Summary.MeanSpeedRpm), Angle(Summary.EquivalentAngleDeg), Digits(Summary.Typical?.Measured.EpsilonPeak),
            Verdict(Summary.Verdict).Text,
        ];

        public static Layer Of(RunReview results)
        {
            var (info, orders) = (results.Run.Info, new OrderPlots());
            var plots = RunStretch.Of(results, new(0, info.Duration), bySample: false).Plots;
            var geometry = RunSetupText.Geometry(results.Configuration.Driveline);
            return new(info.Name is "" ? info.Id : info.Name, geometry, results.Survey(orders.Add).Summary, orders, plots);
        }
    }
}
