namespace Cardan.Rig.Service.Pages;

/// <summary>The names and colours that mean the same in every plot of the bench.</summary>
internal static class BenchPlot
{
    public const int Measured = 0;
    public const int Theory = 1;
    public const int Sensor = 2;
    public const int Residual = 3;

    /// <summary>Slices of time across a plot, about one for each pixel.</summary>
    public const int Slices = 700;

    public const string TimeAxis = "Time, s";
    public const string OmegaAxis = "ω, rad/s";
    public const string EpsilonAxis = "ε, rad/s²";
    public const string TorqueAxis = "Torque, N·m";

    /// <summary>Theory is dashed and on top, so that both show where they coincide.</summary>
    public static Series[] Pair(PeakTrace measured, PeakTrace theory) =>
        [measured.ToSeries("Measured", SeriesStyle.Line, Measured), theory.ToSeries("Theory", SeriesStyle.Dashed, Theory)];

    /// <summary>One entry in the legend for all the dashed curves of a plot that has a colour for each run or speed.</summary>
    public static Series TheoryKey { get; } = new("Theory", [double.NaN], [double.NaN], SeriesStyle.Dashed) { Colour = -1 };

    public static Series[] IfAny(Series series) => series.X.Count > 0 ? [series] : [];

    /// <summary>A plot of torque without the curves that are 0 only because no inertia was given.</summary>
    public static Plot KnownTorque(Plot plot)
    {
        Series[] known = [.. plot.Series.Where(series => series.Y.Any(y => Math.Abs(y) > 0))];
        var lacksInertia = known.Length == 0 && plot.Series.Any(series => series.Y.Contains(0));
        return plot with { Series = known, Title = lacksInertia ? "Torque needs the output's inertia" : plot.Title };
    }

    public static Mark[] Limit(double? limit) => limit is { } at ? [new(at, $"limit {at:0.###}")] : [];
}
