using Cardan.Core.Comparison;

namespace Cardan.Rig.Service.Pages;

/// <summary>The orders of the transmission error: as a spectrum, and against speed.</summary>
internal sealed class OrderPlots
{
    public const string AmplitudeAxis = "Amplitude, mrad";

    private const int TrackedOrders = 4;

    // Narrow enough to show a lightly damped resonance, and a few hundred bands span any bench.
    private const double SpeedBand = 0.01;

    private readonly SortedDictionary<double, Band> _bands = [];

    /// <summary>Whether the revolutions span enough speeds for <see cref="BySpeed()"/> to show something.</summary>
    public bool SpeedVaries => _bands.Count > 5;

    public static Plot Spectrum(IReadOnlyList<OrderComparison> orders) =>
        Spectrum([Bars("Measured", orders), Bars("Theory", orders, order => order.TheoryRad)]);

    /// <summary>On a logarithmic axis that ends below the noise, since the model's odd orders are zero.</summary>
    public static Plot Spectrum(IReadOnlyList<Series> bars)
    {
        var highest = bars.SelectMany(series => series.Y).Where(double.IsFinite).Append(0.01).Max();
        var noise = bars.SelectMany(series => series.Error ?? []).DefaultIfEmpty(1).Min();
        var floor = Math.Pow(10, Math.Floor(Math.Log10(Math.Clamp(noise, 1e-6 * highest, 0.01 * highest))));
        var shown = bars.Select(series => series with { Y = [.. series.Y.Select(y => y > floor ? y : double.NaN)] });
        return new("Order spectrum", "Order, cycles per revolution", AmplitudeAxis, [.. shown])
        {
            LogY = true,
            XTickStep = 1,
            YRange = [floor, 2 * highest],
        };
    }

    public static Series Bars(string name, IReadOnlyList<OrderComparison> orders) =>
        Bars(name, orders, order => order.MeasuredRad) with { Error = [.. orders.Select(order => 1e3 * order.StdErrorRad)] };

    public void Add(Revolution turn)
    {
        var key = Math.CopySign(Math.Round(Math.Log(1 + Math.Abs(turn.SpeedRpm)) / SpeedBand), turn.SpeedRpm);
        if (!_bands.TryGetValue(key, out var band))
        {
            _bands[key] = band = new();
        }

        band.Speed.Add(turn.SpeedRpm);
        band.Theory.Add(1e3 * turn.TheoryOrders[1]);
        for (var k = 0; k < Math.Min(TrackedOrders, turn.MeasuredOrders.Count); k++)
        {
            band.Orders[k].Add(1e3 * turn.MeasuredOrders[k]);
        }
    }

    /// <summary>The mean amplitude of one order in each band of speed.</summary>
    public Series Track(int order, string name) => Track(name, band => band.Orders[order - 1], SeriesStyle.Points);

    public Plot BySpeed()
    {
        int[] colours = [BenchPlot.Sensor, BenchPlot.Measured, BenchPlot.Residual, BenchPlot.Residual + 1];
        var tracks = colours.Select((colour, k) => Track(k + 1, $"{k + 1}×") with { Colour = colour });
        var theory = Track("2×, theory", band => band.Theory, SeriesStyle.Dashed) with { Colour = BenchPlot.Theory };
        return BySpeed("Orders against speed", [.. tracks, theory]);
    }

    public static Plot BySpeed(string title, IReadOnlyList<Series> tracks) =>
        new(title, "Input speed, rpm", AmplitudeAxis, tracks) { FromZero = true };

    private static Series Bars(string name, IReadOnlyList<OrderComparison> orders, Func<OrderComparison, double> radians) =>
        new(name, [.. orders.Select(order => (double)order.Order)], [.. orders.Select(order => 1e3 * radians(order))], SeriesStyle.Bars);

    private Series Track(string name, Func<Band, Mean> amplitude, SeriesStyle style) =>
        new(name, [.. _bands.Values.Select(band => band.Speed.Value)], [.. _bands.Values.Select(band => amplitude(band).Value)], style);

    private sealed class Band
    {
        public Mean Speed { get; } = new();

        public Mean Theory { get; } = new();

        public Mean[] Orders { get; } = [.. Enumerable.Range(0, TrackedOrders).Select(_ => new Mean())];
    }

    private sealed class Mean
    {
        private double _sum;
        private long _count;

        public double Value => Series.Rounded(_sum / _count);

        public void Add(double value) => (_sum, _count) = (_sum + value, _count + 1);
    }
}
