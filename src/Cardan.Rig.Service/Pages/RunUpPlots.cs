using Cardan.Core.Comparison;

namespace Cardan.Rig.Service.Pages;

/// <summary>The plots of a run whose speed changed: waterfalls, the Campbell diagram and order cuts.</summary>
internal sealed class RunUpPlots(AnalysisSummary summary, OrderTracking tracking)
{
    private const string SpeedAxis = "Input speed, rpm";
    private const string FrequencyAxis = "Frequency, Hz";

    // Under this share of the highest line there is only noise.
    private const double Depth = 2e-4;

    private static readonly int[] CutOrders = [2, 4];

    private IEnumerable<IGrouping<bool, SpeedBand>> Sweeps => tracking.Bands.GroupBy(band => band.Rising);

    /// <summary>None where the speed did not change.</summary>
    public static Dictionary<string, Plot> Of(AnalysisSummary summary) =>
        summary.OrderTracking is { } tracking ? new RunUpPlots(summary, tracking).All().ToDictionary() : [];

    /// <summary>Of the longer of the way up and the way down.</summary>
    public static Plot? Waterfall(AnalysisSummary? summary) =>
        summary?.OrderTracking is { } tracking && new RunUpPlots(summary, tracking) is var plots
        ? plots.InHz(plots.Sweeps.MaxBy(sweep => sweep.Count())!)
        : null;

    private static string NameOf(bool rising) => rising ? "run-up" : "coast-down";

    private static Plot Map(
        string title, string axis, double cell, IEnumerable<SpeedBand> sweep, Func<SpeedBand, IReadOnlyList<float>> cells)
    {
        SpeedBand[] bands = [.. sweep.Where(band => cells(band).Count > 0)];
        var highest = 1e3 * bands.SelectMany(cells).Append(1e-9f).Max();
        double[] places = [.. Enumerable.Range(0, bands.Length > 0 ? cells(bands[0]).Count : 0).Select(n => n * cell)];
        var map = new Series("", places, [.. bands.Select(band => Series.Rounded(band.SpeedRpm))], SeriesStyle.Heatmap)
        {
            Z = [.. bands.Select(band => cells(band).Select(rad => rad > 0 ? Series.Rounded(1e3 * rad) : double.NaN).ToArray())],
        };
        return new(title, axis, SpeedAxis, [map]) { ZTitle = OrderPlots.AmplitudeAxis, LogZ = true, ZRange = [Depth * highest, highest] };
    }

    private IEnumerable<(string Key, Plot Plot)> All()
    {
        yield return ("campbell", Campbell());
        foreach (var sweep in Sweeps)
        {
            var name = NameOf(sweep.Key);
            yield return ($"{name}-hz", InHz(sweep));
            yield return (
                $"{name}-orders",
                Map($"Waterfall in orders, {name}", "Order, cycles per revolution", tracking.CellOrders, sweep, band => band.ByOrder));
        }

        var amplitudes = Cuts(cut => 1e3 * cut.MeasuredRad, cut => 1e3 * cut.TheoryRad);
        yield return ("cut-amplitude", new("Order cuts: amplitude", SpeedAxis, OrderPlots.AmplitudeAxis, amplitudes) { LogY = true });
        var phases = Cuts(cut => Lag(cut, cut.PhaseDeg), cut => Lag(cut, cut.TheoryPhaseDeg));
        yield return ("cut-phase", new("Order cuts: phase against the rigid joints'", SpeedAxis, "Lead, °", phases));
    }

    // A resonance takes the phase to −180°, which must not flicker to +180°.
    // An order that is lost in the encoders' error has no phase.
    private double Lag(OrderCut cut, double degrees) =>
        cut.TheoryRad < summary.EncoderAccuracyRad / 4 ? double.NaN : degrees - (degrees > 90 ? 360 : 0);

    private Plot InHz(IGrouping<bool, SpeedBand> sweep) =>
        Map($"Waterfall, {NameOf(sweep.Key)}", FrequencyAxis, tracking.CellHz, sweep, band => band.ByHz);

    private List<Series> Cuts(Func<OrderCut, double> measured, Func<OrderCut, double> theory)
    {
        static Series Curve(string name, IEnumerable<SpeedBand> sweep, int order, Func<OrderCut, double> value, SeriesStyle style)
        {
            SpeedBand[] bands = [.. sweep.Where(band => band.Orders.Count >= order)];
            double[] values = [.. bands.Select(band => Series.Rounded(value(band.Orders[order - 1])))];
            return new(name, [.. bands.Select(band => Series.Rounded(band.SpeedRpm))], values, style);
        }

        List<Series> curves = [];
        var longest = Sweeps.MaxBy(sweep => sweep.Count())!;
        foreach (var (n, order) in CutOrders.Index())
        {
            curves.AddRange(Sweeps.Select(sweep =>
                Curve($"{order}×, {NameOf(sweep.Key)}", sweep, order, measured, SeriesStyle.Points) with
                {
                    Colour = 2 * n + (sweep.Key ? 0 : 4),
                }));
            var model = Curve($"{order}×, theory", longest, order, cut => cut.TheoryRad > 0 ? theory(cut) : double.NaN, SeriesStyle.Dashed);
            curves.Add(model with { Colour = 2 * n + 1 });
        }

        return curves.FindAll(curve => curve.Y.Any(double.IsFinite));
    }

    private Plot Campbell()
    {
        var top = tracking.Bands.Max(band => band.SpeedRpm);
        (string Name, double? Hz)[] known =
            [("identified mode", summary.Dynamics.ModeHz?.Value), ("model's mode", summary.Elasticity?.FirstModeHz)];

        // Two modes that agree would only print over each other.
        var modes = known.Where((mode, n) => mode.Hz is not null && (n == 0 || !(Math.Abs(mode.Hz / known[0].Hz - 1 ?? 1) < 0.05)))
            .Select(mode => new Mark(mode.Hz!.Value, $"{mode.Name}, {Wording.Digits(mode.Hz, 3)} Hz")).ToArray();
        var highestHz = Math.Max(4.2 * top / 60, 1.2 * modes.Select(mode => mode.At).DefaultIfEmpty().Max());
        var criticals =
            (from mode in modes from order in CutOrders where 60 * mode.At / order <= top select (Rpm: 60 * mode.At / order, mode.At))
            .ToArray();
        Series Order(int order) =>
            new($"{order}×", [0, top], [0, order * top / 60], SeriesStyle.Dashed) { Colour = -1, Label = SeriesLabel.End };

        Series[] series =
        [
            Peaks(highestHz),
            .. BenchPlot.IfAny(
                new("critical speeds", [.. criticals.Select(each => each.Rpm)], [.. criticals.Select(each => each.At)], SeriesStyle.Points)
            {
                Colour = BenchPlot.Theory,
            }),
            .. ((int[])[1, 2, 4]).Select(Order),
        ];
        return new("Campbell diagram", SpeedAxis, FrequencyAxis, series)
        {
            Levels = modes,
            Marks = [.. criticals.Select(each => new Mark(each.Rpm, $"{Wording.Fixed(each.Rpm, 0)} rpm"))],
            YRange = [0, highestHz],
        };
    }

    /// <summary>The lines of each band's spectrum that stand well above its floor.</summary>
    private Series Peaks(double highestHz)
    {
        List<(double Rpm, double Hz)> peaks = [];
        foreach (var (speed, _, _, _, cells, _) in tracking.Bands.Where(band => band.ByHz.Count > 0))
        {
            var floor = Math.Max(6 * cells.Order().ElementAt(cells.Count / 2), Depth * cells.Max());
            for (var n = 1; n + 1 < cells.Count && n * tracking.CellHz < highestHz; n++)
            {
                if (cells[n] > floor && cells[n] > cells[n - 1] && cells[n] >= cells[n + 1])
                {
                    var shift = (cells[n + 1] - cells[n - 1]) / (cells[n - 1] + cells[n] + cells[n + 1]);
                    peaks.Add((Series.Rounded(speed), Series.Rounded((n + shift) * tracking.CellHz)));
                }
            }
        }

        return new("measured peaks", [.. peaks.Select(peak => peak.Rpm)], [.. peaks.Select(peak => peak.Hz)], SeriesStyle.Points)
        {
            Colour = BenchPlot.Measured,
        };
    }
}
