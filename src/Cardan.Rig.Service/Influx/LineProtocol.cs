using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Cardan.Core.Comparison;
using Cardan.Rig.Service.Export;
using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Influx;

/// <summary>
/// One run's results as lines of InfluxDB's protocol. A result always gives the same line, so sending it twice stores it once.
/// The client's own PointData is no use here: it allocates 5 kB a point and breaks on a backslash.
/// </summary>
internal sealed partial class LineProtocol(string rig, string run, DateTimeOffset startedAt)
{
    private const string SampleMeasurement = "cardan_sample";

    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    private readonly string _tags = $",rig={Tag(rig)},run={Tag(run)}";
    private readonly long _startNs = (startedAt - DateTimeOffset.UnixEpoch).Ticks * TimeSpan.NanosecondsPerTick;
    private readonly StringBuilder _line = new();

    public static bool IsSample(string line) => line.StartsWith(SampleMeasurement, StringComparison.Ordinal);

    /// <summary>The protocol has no way to write a line break.</summary>
    public static string OneLine(string text) => string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c));

    /// <summary>Events, then revolutions, then samples.</summary>
    public string[] Lines(OutboxBatch batch) =>
    [
        .. batch.Events.Select(entry => Event(entry.Number, entry.Event)),
        .. batch.Revolutions.Select(Revolution),
        .. batch.Motion.SelectMany(rows => Enumerable.Range(0, rows.Count).Select(row => Sample(rows, row))),
    ];

    /// <summary>A point is known by its tags and time alone, so the event's number goes into the nanoseconds to keep it apart.</summary>
    public string Event(long number, BenchEvent benchEvent)
    {
        Begin("cardan_event", benchEvent.Time).Append(Invariant, $",kind={Text(benchEvent.Kind)},text={Text(benchEvent.Text)}");
        return End((long)Math.Round(benchEvent.Time * 1e6) * 1000 + number % 1000);
    }

    public string Revolution(Revolution revolution)
    {
        Begin("cardan_revolution", revolution.Time);
        foreach (var (column, figure) in RevolutionColumns.All)
        {
            if (figure(revolution) is { } value && double.IsFinite(value))
            {
                _line.Append(Invariant, $",{column.Name}={value}{(column.Kind == CellKind.Whole ? "i" : "")}");
            }
        }

        return End(Nanoseconds(revolution.Time));
    }

    private static long Nanoseconds(double seconds) => (long)Math.Round(seconds * 1e9);

    private static string Text(string text) => $"\"{SpecialInText().Replace(OneLine(text), @"\$0")}\"";

    // The versions disagree on a backslash that could be read as an escape, so such a one becomes its full-width twin.
    private static string Tag(string text) => SpecialInTag().Replace(AmbiguousBackslash().Replace(OneLine(text), "＼"), @"\$0");

    [GeneratedRegex("""["\\]""")]
    private static partial Regex SpecialInText();

    [GeneratedRegex("[, =]")]
    private static partial Regex SpecialInTag();

    [GeneratedRegex(@"\\(?=[\\, =]|$)")]
    private static partial Regex AmbiguousBackslash();

    private string Sample(MotionRows rows, int row)
    {
        var time = rows[MotionColumn.Time][row];
        Begin(SampleMeasurement, time);
        for (var column = 1; column < MotionBlock.ColumnNames.Count; column++)
        {
            var value = (float)rows[(MotionColumn)column][row];
            if (float.IsFinite(value))
            {
                _line.Append(Invariant, $",{MotionBlock.ColumnNames[column]}={value}");
            }
        }

        return End(Nanoseconds(time));
    }

    private StringBuilder Begin(string measurement, double time) =>
        _line.Clear().Append(Invariant, $"{measurement}{_tags} time_s={Nanoseconds(time) / 1e9}");

    private string End(long sinceStartNs) => _line.Append(Invariant, $" {_startNs + sinceStartNs}").ToString();
}
