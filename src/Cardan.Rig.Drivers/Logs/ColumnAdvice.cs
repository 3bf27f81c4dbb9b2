using System.Text.RegularExpressions;
using Cardan.Rig.Drivers.Tables;
using Cardan.Rig.Drivers.Text;

namespace Cardan.Rig.Drivers.Logs;

/// <summary>Words for a log whose columns do not do: what it holds instead, and a <c>--columns</c> to start from.</summary>
/// <param name="columns">As far as they are known.</param>
/// <param name="names">The file's own, from its header or its labels.</param>
internal sealed partial class ColumnAdvice(TableFile table, FieldSurvey survey, Column[] columns, string[] names)
{
    /// <summary>Stands where the file states no unit. No name has it, so the user must put in the right one.</summary>
    private const string Placeholder = "UNIT";

    private const string OnlyAngles = "Only angles can be analysed, since ω and ε are derived from them: log the encoders' counts.";
    private const int ShownNames = 12;

    private readonly TableShape _shape = table.Shape;

    private IEnumerable<int> Fields => Enumerable.Range(0, Math.Max(_shape.Count, columns.Length));

    private bool HasNames => Array.Exists(names, name => name != "");

    public static string Listed(string[] subjects) =>
        subjects.Length == 1 ? subjects[0] : $"{string.Join(", ", subjects[..^1])} or {subjects[^1]}";

    public static string Needs(string[] missing) => missing is ["time"]
        ? "If the rows are evenly spaced, give their rate, as in --rate 1000."
        : "A log needs a time and both shafts. Where each shaft has a file of its own, give both files.";

    /// <param name="header">Null where the names are labels.</param>
    public string ForMissing(string[] missing, TableHeader? header)
    {
        var shown = string.Join(", ", Fields.Take(Math.Min(names.Length, ShownNames)).Select(field => SavedFile.Quote(Title(field))));
        var cause = HasNames
            ? $"{table.Name} has no {Listed(missing)} column{(missing.Contains("time") ? " with a known name and unit" : "")}: "
                + $"{(header is null ? "its labels are" : $"line {header.Line.Number} names")} {shown}."
            : $"{table.Name} has no header that names its columns.";

        // A table's own index has no name.
        var free = Fields.Where(field => !IsTaken(field) && survey.HoldsNumbers(field) && !(HasNames && Title(field) == "")).ToList();
        var shafts = missing.Count(subject => subject != "time");
        if (shafts > 0 && HoldLevels(free))
        {
            return $"{cause} Its columns hold only 0 and 1, like a logic analyser's. {FileKinds.LogicLevels}.";
        }

        var days = missing.Contains("time") && free.Exists(MayHoldDays)
            ? " If the time is a spreadsheet's count of days, format it there as a date and time with decimals, or give --rate."
            : "";
        var speeds = free.FindAll(IsSpeed);
        free.RemoveAll(IsSpeed);
        var suggestion = Suggestion(missing, free);
        return shafts > 0 && speeds is [var speed, ..]
            ? $"{cause} {SavedFile.Quote(Title(speed))} is a speed. {OnlyAngles} {suggestion}".TrimEnd()
            : $"{cause} {_shape.Example} {suggestion ?? Needs(missing)}{days}";
    }

    public string ForOtherWidth(TableHeader header, int width)
    {
        var commas = _shape.Format.Separator == ','
            ? " If some of those commas are decimal marks, only saving the file with semicolons can help."
            : "";
        return $"{table.Name}: line {header.Line.Number} names {names.Length} columns, but the rows have {width}. {_shape.Example}{commas} "
            + $"Otherwise name the columns by position with --columns. The names are {Column.Choices}.";
    }

    /// <summary>Warnings for shafts that the user has named, and the header calls a speed.</summary>
    public IEnumerable<string> SpeedsTakenAsAngles() =>
        columns.Index().Where(each => LogNames.IsShaft(each.Item) && IsSpeed(each.Index)).Select(each =>
            $"{table.Name} calls its {each.Item.Subject} {SavedFile.Quote(Title(each.Index))}, which looks like a speed. {OnlyAngles}");

    private bool IsTaken(int field) => columns.ElementAtOrDefault(field) is { IsUsed: true };

    private string Title(int field) => $"{names.ElementAtOrDefault(field)} {table.Header?.Units.ElementAtOrDefault(field)}".Trim();

    private bool IsSpeed(int field) => SpeedName().IsMatch(Title(field));

    /// <summary>From 1900, the years 1995 to 2091; and the surveyed rows span less than a quarter of an hour.</summary>
    private bool MayHoldDays(int field) =>
        survey.Numbers(field) is [> 35_000 and < 70_000 and var first, .., var last] && last - first is > 0 and < 0.01;

    /// <summary>With no header, levels that never change may as well be the counts of a shaft at rest.</summary>
    private bool HoldLevels(List<int> free)
    {
        var levels = free.Select(survey.Numbers).Where(values => values is [_, ..] && values.All(value => value is 0 or 1)).ToArray();
        var isSeen = Array.Exists(levels, values => values.Contains(1) && (HasNames || values.Contains(0)));
        return isSeen && levels.Length >= Math.Max(2, free.Count - 1);
    }

    /// <summary>Gives what is missing to the free columns. Null where there is nothing to give it to.</summary>
    private string? Suggestion(string[] missing, List<int> free)
    {
        var list = Fields.Select(field => IsTaken(field) ? columns[field].Name : "skip").ToList();
        var shafts = Array.FindAll(missing, subject => subject != "time");
        if (free.Count < shafts.Length)
        {
            return null;
        }

        void Give(string subject)
        {
            var field = free.FirstOrDefault(field => Title(field).Contains(subject, StringComparison.OrdinalIgnoreCase), free[0]);
            var stated = Column.Named($"{subject} {StatedUnit(field)}");
            list[field] = stated is { IsText: false } ? stated.Name : $"{subject}_{Placeholder}";
            free.Remove(field);
        }

        var hasSpare = missing.Contains("time") && free.Count > shafts.Length;
        Array.ForEach(hasSpare ? missing : shafts, Give);
        var lacksTime = missing.Contains("time") && !hasSpare;
        if (lacksTime && Fields.Where(survey.HoldsClock).ToArray() is [var clock, ..])
        {
            list[clock] = Column.Clock.Name;
        }
        else if (lacksTime && _shape.StripsPrefix && ClockText.LengthAtStart(_shape.Typical.Text) > 0)
        {
            list.Insert(0, Column.Clock.Name);
        }
        else if (lacksTime && shafts is [])
        {
            return null;
        }

        var rate = lacksTime && !list.Contains(Column.Clock.Name) ? " --rate HZ" : "";
        var given = string.Join(',', list[..(list.FindLastIndex(name => name != "skip") + 1)]);
        var units = given.Contains(Placeholder, StringComparison.Ordinal)
            ? $" and put in each {Placeholder}: s, ms, us, 100ns or ns for a time, and counts, deg, rad or rev for a shaft's angle"
            : " if that is what they hold";
        return $"Name the columns by position, as in --columns {given}{rate}{units}.";
    }

    /// <summary>The whole of a bracket, of the cell below, or of an ending such as <c>_ms</c>; never a part, as in (10 ms).</summary>
    private string StatedUnit(int field) =>
        table.Header?.Units.ElementAtOrDefault(field) is { Length: > 0 } below ? below
        : UnitInName().Match(Title(field)) is { Success: true } match ? match.Groups["unit"].Value
        : Placeholder;

    [GeneratedRegex(@"[\[(](?<unit>[^\[\]()]*[\p{L}°])[\])]$|(?<!_[0-9.]+|_per|_rad|_deg)_(?<unit>\p{L}+)$")]
    private static partial Regex UnitInName();

    [GeneratedRegex(@"rpm|\brps\b|/min|(rad|deg|rev|°)[/_ ]s(ec)?\b|speed|veloc|omega|ω|drehzahl", RegexOptions.IgnoreCase)]
    private static partial Regex SpeedName();
}
