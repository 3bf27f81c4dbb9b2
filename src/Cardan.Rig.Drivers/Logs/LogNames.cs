using Cardan.Core.Sampling;
using Cardan.Rig.Drivers.Text;

namespace Cardan.Rig.Drivers.Logs;

/// <summary>The names of a log's columns: a device's, and those of a file that says in another way which shaft a reading is from.</summary>
internal static class LogNames
{
    private const string Reading = "count";

    private static readonly string[] ReadingWords = [Reading, "counts", "value", "position", "angle"];

    /// <summary>Holds <c>input</c> or <c>output</c> in each row.</summary>
    public static Column Channel { get; } = new("channel");

    public static bool IsKnown(string name) => Column.Named(name) is { IsUsed: true } column && column != Column.Date;

    public static Column? Named(string name)
    {
        var word = name.Trim().ToLowerInvariant();
        return Column.Named(name) ?? (word is "channel" or "shaft" ? Channel : ReadingNamed(word));
    }

    /// <summary>A unit below a name completes it, and must not contradict it.</summary>
    public static Column? Named(string name, string unit)
    {
        if (Named($"{name} {unit}") is { } whole)
        {
            return whole;
        }

        // With a unit that we do not know, a shaft's numbers are no counts.
        var column = Named(name);
        var agrees = Column.UnitNamed(unit) is not { Length: > 0 } known
            || column?.Name.EndsWith($"_{known}", StringComparison.Ordinal) == true;
        return column is { IsCount: false, Name: not Reading } && (agrees || column.IsText) ? column : null;
    }

    /// <summary>Whether a column holds an encoder's readings, and does not say whose.</summary>
    public static bool IsReading(Column column) => column.Name.StartsWith(Reading, StringComparison.Ordinal);

    public static bool IsShaft(Column column) => column.Channel?.Quantity is Quantity.Input or Quantity.Output;

    /// <param name="shaft"><c>input</c> or <c>output</c>.</param>
    public static Column OfShaft(Column reading, string shaft) => Column.Named(shaft + reading.Name[Reading.Length..])!;

    private static Column? ReadingNamed(string name)
    {
        if (Array.FindLast(ReadingWords, word => name.StartsWith(word, StringComparison.Ordinal)) is not { } stem)
        {
            return null;
        }

        // A position or an angle may be in any unit.
        var unit = name[stem.Length..];
        var needsUnit = stem is "position" or "angle";
        return Column.UnitNamed(unit) switch
        {
            "" when !needsUnit || unit.Any(char.IsLetter) => new(Reading),
            ("deg" or "rad" or "rev") and var angle => new($"{Reading}_{angle}"),
            _ => null,
        };
    }
}
