using System.Text;
using Cardan.Rig.Drivers.Text;
using MathNet.Numerics.Statistics;

namespace Cardan.Rig.Drivers.Probing;

/// <summary>Names for the fields of a device's lines: from its header or labels, or else from how the numbers behave.</summary>
/// <param name="Guessed">Whether any shaft was named by its place alone.</param>
internal sealed record ColumnGuess(IReadOnlyList<string> Names, bool Guessed)
{
    private const int MostRows = 20_000;

    // Wide enough for USB's bursts over a short probe. Of several fields that pass, the first is taken.
    private const double ClockTolerance = 0.2;

    private static readonly (string Name, double PerSecond)[] Clocks =
        [("time_s", 1), ("time_ms", 1e3), ("time_us", 1e6), ("time_ns", 1e9)];

    /// <summary>Null where no line is a row of numbers.</summary>
    public static ColumnGuess? Of(IReadOnlyList<(byte[] Text, long Arrival)> lines)
    {
        var fields = new LineFields();
        var split = lines.Take(MostRows).Select(line => Row.Of(fields, line.Text, line.Arrival)).ToList();
        if (split.Where(row => row.IsNumbers)
            .GroupBy(row => row.Values.Length)
            .MaxBy(rows => rows.Count())?.ToList() is not [var first, _, ..] rows)
        {
            return null;
        }

        var header = split.LastOrDefault(
            row => !row.IsNumbers && row.Words.Length == first.Words.Length && row.Words.Any(word => Column.Named(word) is not null));
        var names = first.Labels.Select((label, n) => Column.Named(header?.Words[n] ?? label))
            .Select(column => column is { IsText: true } ? null : column)
            .ToArray();
        for (var field = 0; field < names.Length && !names.Any(name => name?.IsTime == true); field++)
        {
            names[field] ??= ClockOf(rows, field) is { } clock ? Column.Named(clock) : null;
        }

        Queue<string> shafts = new(((string[])["input", "output"]).Where(shaft => names.All(name => name?.Subject != shaft)));
        var unnamed = shafts.Count;
        for (var field = 0; field < names.Length; field++)
        {
            var unit = rows.All(row => double.IsInteger(row.Values[field])) ? "" : "_deg";
            names[field] ??= shafts.TryDequeue(out var shaft) ? Column.Named(shaft + unit) : Column.Skip;
        }

        return new([.. names.Select(name => name!.Name)], shafts.Count < unnamed);
    }

    // A clock keeps pace with the host's in one of the units. The median step is blind to a wrap.
    private static string? ClockOf(List<Row> rows, int field)
    {
        var pace = rows.Zip(
            rows.Skip(Math.Max(1, rows.Count / 3)),
            (early, late) => (late.Values[field] - early.Values[field]) * 1e9 / (late.Arrival - early.Arrival))
            .Where(double.IsFinite)
            .Median();
        return Clocks.FirstOrDefault(clock => Math.Abs(pace / clock.PerSecond - 1) < ClockTolerance).Name;
    }

    private sealed record Row(string[] Words, string[] Labels, double[] Values, long Arrival)
    {
        public bool IsNumbers => Values.Length > 0 && !Values.Any(double.IsNaN);

        public static Row Of(LineFields fields, byte[] line, long arrival)
        {
            fields.Split(line, default);
            var each = Enumerable.Range(0, fields.Count).ToArray();
            return new(
                [.. each.Select(n => Encoding.UTF8.GetString(fields.Value(line, n)))],
                [.. each.Select(n => Encoding.UTF8.GetString(fields.Label(line, n)))],
                [.. each.Select(
                    n => Numeral.TryParse(fields.Value(line, n), DecimalMark.Either, out var number) ? number.Value : double.NaN)],
                arrival);
        }
    }
}
