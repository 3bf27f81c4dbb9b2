using Cardan.Core;
using Cardan.Rig.Service.Pages;
using static Cardan.Rig.Service.Studies.StudyDocument;

namespace Cardan.Rig.Service.Studies;

/// <summary>A sweep in tables, curves and surfaces.</summary>
internal sealed class SweepDocument
{
    private const int ListedRows = 100;
    private const int MostCurves = 5;
    private const int CurvePoints = 1441;
    private const int SurfacePoints = 181;

    private readonly Sweep _sweep;
    private readonly SweepAxis[] _varying;

    /// <param name="plotted">The axes to plot against first. By default the input angle, then the others in their order.</param>
    /// <exception cref="BadInputException">One of them does not vary.</exception>
    public SweepDocument(Sweep sweep, IEnumerable<string> plotted)
    {
        var varying = sweep.Axes.Where(axis => axis.Values.Count > 1).OrderBy(axis => axis.Name != StudyColumns.InputAngle).ToArray();
        SweepAxis Named(string name) => varying.FirstOrDefault(axis => axis.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? throw new BadInputException(
                $"Cannot plot against '{name}'. The axes that vary are: {string.Join(", ", varying.Select(axis => axis.Name))}.");
        (_sweep, _varying) = (sweep, [.. plotted.Select(Named).Union(varying)]);
    }

    public StudyDocument Document()
    {
        var axes = _sweep.Axes.Select(axis => axis.Values is [var only]
            ? $"{axis.Label.Words} = {axis.Label.Amount(only)}"
            : $"{axis.Label.Words} = {Digits(axis.Values[0])} to {axis.Label.Amount(axis.Values[^1])} ({axis.Values.Count} values)");
        return new("Sweep of the exact model", string.Join("; ", axes), Sections(), []);
    }

    // What is left of a perfectly uniform shaft's zero is rounding, and would read as a result.
    private static string Cell(string column, double value) =>
        column == StudyColumns.EquivalentAngle ? $"{value:F3}" : Digits(Math.Abs(value) < 1e-10 ? 0 : value);

    private IEnumerable<StudySection> Sections()
    {
        var table = _sweep.Table;
        string[] Extremes(string name)
        {
            var values = table[name];
            var least = Enumerable.Range(0, table.Rows).MinBy(row => values[row]);
            var greatest = Enumerable.Range(0, table.Rows).MaxBy(row => values[row]);
            var axes = _sweep.Axes.Where(axis => axis.Name != StudyColumns.InputAngle || _sweep.AtAngle.Contains(name));
            return
            [
                ColumnLabel.Of(name).Title,
                Cell(name, values[least]),
                _sweep.Place(least, axes),
                Cell(name, values[greatest]),
                _sweep.Place(greatest, axes),
            ];
        }

        string[] plotted =
        [
            StudyColumns.Omega,
            StudyColumns.Epsilon,
            StudyColumns.Torque,
            StudyColumns.EpsilonPeak,
            StudyColumns.TorqueAmplitude,
            StudyColumns.NonUniformity,
        ];
        yield return new($"Extremes of {table.Rows:N0} rows")
        {
            Table = new(
                ["", "least", "at", "greatest", "at"],
                _sweep.AtAngle.Concat(_sweep.OverTurn).Except([StudyColumns.OutputAngle]).Select(Extremes),
                TextColumns: 1),
            Plots = plotted.Intersect(table.Columns).SelectMany(Plots),
        };

        string[] listed =
            [.. _sweep.Axes.Intersect(_varying).Select(axis => axis.Name), .. _sweep.AtAngle is [] ? _sweep.OverTurn : _sweep.AtAngle];
        string[] Row(int row) => [.. listed.Select(name => Cell(name, table[name][row]))];
        yield return table.Rows > ListedRows
            ? new("Rows") { Note = $"More than {ListedRows} rows are not listed: --out and --json give them all." }
            : new("Rows")
            {
                Table = new([.. listed.Select(name => ColumnLabel.Of(name).Heading)], Enumerable.Range(0, table.Rows).Select(Row)),
            };
    }

    private IEnumerable<Plot> Plots(string result)
    {
        var axes = _varying.Where(axis => axis.Name != StudyColumns.InputAngle || _sweep.AtAngle.Contains(result)).ToArray();
        if (axes is not [var across, .. var others])
        {
            yield break;
        }

        // Axes beyond the two that a plot can show stay at their middle value.
        int Stride(SweepAxis axis) => _sweep.Stride(_sweep.Axes.ToList().IndexOf(axis));
        var origin = others.Skip(1).Sum(axis => axis.Values.Count / 2 * Stride(axis));
        var label = ColumnLabel.Of(result);
        var title = $"The {label.Words} against the {across.Label.Words}";
        var held = others.Length > 1 ? $", at {_sweep.Place(origin, others.Skip(1))}" : "";
        var (values, step) = (_sweep.Table[result], Stride(across));
        double[] Values(SweepAxis axis, int most) => [.. Spacing.Indices(axis.Values.Count, most).Select(i => axis.Values[i])];
        double[] Line(int start, int most) =>
            [.. Spacing.Indices(across.Values.Count, most).Select(i => values[origin + start + i * step])];
        Plot Curves(Series[] series) => new(title + held, across.Label.Title, label.Heading, series)
        {
            XTickStep = across.Name == StudyColumns.InputAngle && across.Values.Max() - across.Values.Min() is >= 180 and <= 720
                ? 45
                : null,
        };

        if (others is not [var second, ..])
        {
            yield return Curves([new("", Values(across, CurvePoints), Line(0, CurvePoints))]);
            yield break;
        }

        yield return Curves([.. Spacing.Indices(second.Values.Count, MostCurves)
            .Select(
                i => new Series(second.Label.At(second.Values[i]), Values(across, CurvePoints), Line(i * Stride(second), CurvePoints)))]);

        // Torque is ε times a constant, so its surface would repeat the one above.
        if (result is not (StudyColumns.Torque or StudyColumns.TorqueAmplitude))
        {
            var surface = new Series("", Values(across, SurfacePoints), Values(second, SurfacePoints), SeriesStyle.Surface)
            {
                Z = [.. Spacing.Indices(second.Values.Count, SurfacePoints).Select(i => Line(i * Stride(second), SurfacePoints))],
            };
            yield return new($"{title} and the {second.Label.Words}{held}", across.Label.Heading, second.Label.Heading, [surface])
            {
                ZTitle = label.Heading,
            };
        }
    }
}
