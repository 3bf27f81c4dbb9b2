using System.Globalization;
using System.IO.Hashing;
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
    /// <summary>A line that any working server stores: it has no time to be too old, and no field that others write.</summary>
    public const string Probe = "cardan_probe stored=true";

    private const string SampleMeasurement = "cardan_sample";
    private const string EventMeasurement = "cardan_event";

    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    private readonly string _tags = $",rig={Tag(rig)},run={Tag(run)}";
    private readonly long _startNs = (startedAt - DateTimeOffset.UnixEpoch).Ticks * TimeSpan.NanosecondsPerTick;
    private readonly StringBuilder _line = new();

    /// <summary>The same for lines with the same fields. Null for an event, which may be refused for its own text.</summary>
    public static string? Shape(string line) => line.StartsWith(EventMeasurement, StringComparison.Ordinal)
        ? null
        : $"{line.AsSpan(0, line.AsSpan().IndexOfAny(',', ' '))} {line.AsSpan().Count('=')}";

    /// <summary>The protocol has no way to write a line break.</summary>
    public static string OneLine(string text) => string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c));

    /// <summary>Events, then revolutions, then samples.</summary>
    public string[] Lines(OutboxBatch batch) =>
    [
        .. Events(batch.Events),
        .. batch.Revolutions.Select(Revolution),
        .. batch.Motion.SelectMany(rows => Enumerable.Range(0, rows.Count).Select(row => Sample(rows, row))),
    ];

    /// <summary>A point is known by its tags and time alone, so a number in the nanoseconds keeps events apart.</summary>
    public string Event(long number, BenchEvent benchEvent)
    {
        Begin(EventMeasurement, benchEvent.Time).Append(Invariant, $",kind={Text(benchEvent.Kind)},text={Text(benchEvent.Text)}");
        return End(WholeMicroseconds(benchEvent.Time) + number % 1000);
    }

    public string Revolution(Revolution revolution)
    {
        // As the run file keeps it, so that the point is the same one when it is sent from there.
        var time = WholeMicroseconds(revolution.Time);
        Begin("cardan_revolution", time / 1e9);
        foreach (var (column, figure) in RevolutionColumns.All)
        {
            if (figure(revolution) is { } value && double.IsFinite(value))
            {
                _line.Append(Invariant, $",{column.Name}={value}{(column.Kind == CellKind.Whole ? "i" : "")}");
            }
        }

        return End(time);
    }

    private static long WholeMicroseconds(double seconds) => (long)Math.Round(seconds * 1e6) * 1000;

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

    // An event's number comes from its words, so that it is the same however the event comes to be sent.
    private IEnumerable<string> Events(IEnumerable<BenchEvent> events)
    {
        var taken = new HashSet<long>();
        foreach (var benchEvent in events)
        {
            var number = Crc32.HashToUInt32(Encoding.UTF8.GetBytes(benchEvent.Kind + benchEvent.Text)) % 500;
            while (!taken.Add(WholeMicroseconds(benchEvent.Time) + number))
            {
                number++;
            }

            yield return Event(number, benchEvent);
        }
    }

    private string Sample(MotionRows rows, int row)
    {
        var time = rows[MotionColumn.Time][row];
        var hasInertia = rows[MotionColumn.Torque][row] != 0;
        Begin(SampleMeasurement, time);
        for (var column = 1; column < MotionBlock.ColumnNames.Count; column++)
        {
            var value = (float)rows[(MotionColumn)column][row];
            if (float.IsFinite(value) && (hasInertia || !MotionTable.NeedsInertia((MotionColumn)column)))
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
