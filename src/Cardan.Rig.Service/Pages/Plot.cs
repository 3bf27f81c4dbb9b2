namespace Cardan.Rig.Service.Pages;

/// <summary>
/// A chart as data, which <c>plot.js</c> draws. All text is shown as it is. An axis's title ends in a comma and its unit, as in
/// "ω, rad/s", which lets a saved figure have any other unit that <c>units.js</c> knows.
/// </summary>
internal sealed record Plot(string Title, string XTitle, string YTitle, IReadOnlyList<Series> Series)
{
    /// <summary>Of a series that has <see cref="Series.Z"/>.</summary>
    public string? ZTitle { get; init; }

    public bool LogY { get; init; }

    /// <summary>The colours follow the logarithm of <see cref="Series.Z"/>.</summary>
    public bool LogZ { get; init; }

    /// <summary>One unit is as long on both axes, as a drawing needs.</summary>
    public bool EqualAxes { get; init; }

    public double? XTickStep { get; init; }

    /// <summary>The axis's two ends. By default, those of the data.</summary>
    public IReadOnlyList<double>? XRange { get; init; }

    public IReadOnlyList<double>? YRange { get; init; }

    public IReadOnlyList<double>? ZRange { get; init; }

    /// <summary>The vertical axis includes zero, so that a steady value's scatter does not look like a change.</summary>
    public bool FromZero { get; init; }

    /// <summary>Limits, drawn as horizontal lines.</summary>
    public IReadOnlyList<Mark> Levels { get; init; } = [];

    /// <summary>Moments, drawn as vertical lines.</summary>
    public IReadOnlyList<Mark> Marks { get; init; } = [];
}

/// <summary>One curve, set of points or surface. A NaN leaves a hole.</summary>
internal sealed record Series(string Name, IReadOnlyList<double> X, IReadOnlyList<double> Y, SeriesStyle Style = SeriesStyle.Line)
{
    /// <summary>A place in the palette, so that series can share a colour. By default, its place in the plot.</summary>
    public int? Colour { get; init; }

    public SeriesLabel Label { get; init; }

    /// <summary>Half the length of each point's error bar.</summary>
    public IReadOnlyList<double>? Error { get; init; }

    /// <summary>The same, of a horizontal bar.</summary>
    public IReadOnlyList<double>? XError { get; init; }

    /// <summary>For a heat map, contour or surface: a row for each of <see cref="Y"/>, with a value for each of <see cref="X"/>.</summary>
    public IReadOnlyList<IReadOnlyList<double>>? Z { get; init; }

    /// <summary>To seven significant digits, which no plot can tell from seventeen, and which take half the space.</summary>
    public static double Rounded(double value) => Math.Abs(value) < 1e20 ? (double)(decimal)(float)value : value;
}

internal enum SeriesStyle
{
    Line,
    Dashed,
    Points,
    Bars,

    /// <summary>A closed, shaded outline: an interval around a curve, or a moment diagram.</summary>
    Area,
    Contour,

    /// <summary>In three dimensions. Drawn as a contour where the browser has no WebGL.</summary>
    Surface,
    Heatmap,
}

/// <summary>Where a series's name is shown. It always heads its columns in the figure's CSV.</summary>
internal enum SeriesLabel
{
    Legend,

    /// <summary>At the curve's last point.</summary>
    End,
    None,
}

internal sealed record Mark(double At, string Label);
