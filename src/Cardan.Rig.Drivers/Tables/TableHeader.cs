using System.Text.RegularExpressions;
using Cardan.Rig.Drivers.Text;

namespace Cardan.Rig.Drivers.Tables;

/// <summary>The line that names a table's columns, told from the titles, banners and rows of groups or units around it.</summary>
/// <param name="LastLineNumber">The header's own line, or that of the units below it.</param>
/// <param name="Names">By position; empty for a column that has none.</param>
/// <param name="Units">Empty where there is no row of units.</param>
internal sealed partial record TableHeader(SavedLine Line, long LastLineNumber, string[] Names, string[] Units)
{
    /// <summary>So many rows of numbers in a run are the table itself, and not details of the export above it.</summary>
    public const int SureRows = 3;

    /// <param name="lines">The file's first lines that are not blank.</param>
    public static TableHeader? Find(TableShape shape, List<SavedLine> lines, TableOptions options)
    {
        var known = ByKnownNames(shape, lines, options.IsKnownName);
        if ((known ?? ByPlace(shape, lines, options.IsLog)) is not { } index)
        {
            return null;
        }

        var header = new TableHeader(lines[index], lines[index].Number, NamesIn(shape, lines[index].Text), []);
        if (lines.ElementAtOrDefault(index + 1) is not { } below || shape.NumbersIn(below) > 0)
        {
            return header;
        }

        // Below known names one unit is enough, since those that we do not know must not be passed over.
        var cells = NamesIn(shape, below.Text);
        var areUnits = cells.Length == header.Names.Length && !Array.Exists(cells, options.IsKnownName)
            && (known is null ? AreUnits(shape, cells) : Array.Exists(cells, IsUnit));
        return areUnits ? header with { LastLineNumber = below.Number, Units = cells } : header;
    }

    /// <summary>The fields of a line, read as names.</summary>
    public static string[] NamesIn(TableShape shape, ReadOnlySpan<byte> line)
    {
        var text = WithoutCommentMark(shape.Content(line), shape.Format.Separator);

        // A header that was typed in above the rows may have another separator than they.
        var format = new LineFormat(text.Contains(shape.Format.Separator) ? shape.Format.Separator : (byte)0, CommaInNumbers: false);
        shape.Fields.Split(text, format);
        var names = new List<string>();
        for (var field = 0; field < shape.Fields.Count; field++)
        {
            var name = SavedFile.Decode(shape.Fields.Value(text, field)).Replace("\"\"", "\"", StringComparison.Ordinal);
            name = string.Join(' ', name.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
            if (!format.PartsAtSpaces)
            {
                names.Add(name);
            }
            else if (name is ['(' or '[', ..] && names is [.., [not ('(' or '['), ..]])
            {
                names[^1] += $" {name}";
            }
            else if (field > 0 || !name.EndsWith(':'))
            {
                // Not the "Data:" that NIST puts before its names.
                names.Add(name.Trim('"'));
            }
        }

        return [.. names];
    }

    /// <summary>Whether cells have a word of their own in most of the places where rows have numbers.</summary>
    public static bool NameMost(TableShape shape, string[] cells) =>
        2 * AboveNumbers(shape, cells).Where(cell => !MissingValue().IsMatch(cell)).Distinct().Count()
        > shape.HoldsNumbers.AsSpan().Count(true);

    /// <summary>Whether cells hold nothing but units, such as <c>[deg]</c>, in the places where rows have numbers.</summary>
    public static bool AreUnits(TableShape shape, string[] cells) =>
        AboveNumbers(shape, cells).ToArray() is [_, ..] filled && Array.TrueForAll(filled, IsUnit);

    private static IEnumerable<string> AboveNumbers(TableShape shape, string[] cells) =>
        cells.Where((cell, field) => cell != "" && shape.HoldsNumbers.ElementAtOrDefault(field));

    private static bool IsUnit(string cell) => Column.UnitNamed(cell) is { Length: > 0 } || Unit().IsMatch(cell);

    /// <summary>NumPy, MATLAB and sketches write their header as a comment. A mark that fills its cell is a name.</summary>
    private static ReadOnlySpan<byte> WithoutCommentMark(ReadOnlySpan<byte> line, byte separator)
    {
        var rest = line.TrimStart("#% "u8);
        rest = rest.StartsWith("//"u8) ? rest[2..] : rest;
        return rest.StartsWith(separator) ? line : rest;
    }

    /// <summary>The first line with the most known names, two or more. Among the rows it is the header that a reboot prints.</summary>
    private static int? ByKnownNames(TableShape shape, List<SavedLine> lines, Predicate<string> isKnown)
    {
        int? best = null;
        var most = 1;
        var rowsBegan = false;
        for (var n = 0; n < lines.Count && !(rowsBegan && best is not null); n++)
        {
            if (shape.NumbersIn(lines[n]) > 0)
            {
                rowsBegan = rowsBegan || shape.IsRow(lines[n]);
            }
            else if (Array.FindAll(NamesIn(shape, lines[n].Text), isKnown).Length is var count && count > most)
            {
                best = n;
                most = count;
            }
        }

        return best;
    }

    /// <summary>The nearest line above the rows that is set out like them, and holds words that are not all units.</summary>
    private static int? ByPlace(TableShape shape, List<SavedLine> lines, bool isLog)
    {
        var above = Enumerable.Range(0, FirstRow(shape, lines)).Reverse()
            .Where(n => shape.NumbersIn(lines[n]) == 0)
            .Select(n => (Index: (int?)n, lines[n].Text, Names: NamesIn(shape, lines[n].Text)))
            .Where(line => Array.Exists(line.Names, name => name.Any(char.IsLetterOrDigit)))
            .ToArray();

        // In a log, any banner would do otherwise.
        bool IsSetOut(byte[] text, string[] names) => shape.Format.Separator == 0 || shape.Count == 1
            ? names.Length == shape.Count
            : text.AsSpan().Contains(shape.Format.Separator);

        var fitting = above.Where(line => IsSetOut(line.Text, line.Names) && NameMost(shape, line.Names))
            .OrderBy(line => AreUnits(shape, line.Names))
            .FirstOrDefault();

        // A table's header that is too narrow is still its header: the rows are then refused for their extra cells.
        return fitting.Index
            ?? Array.Find(above, line => !isLog && line.Names.Length > 1 && IsSetOut(line.Text, line.Names) && line.Text[0] != '#').Index;
    }

    private static int FirstRow(TableShape shape, List<SavedLine> lines)
    {
        var run = 0;
        for (var n = 0; n < lines.Count; n++)
        {
            run = shape.IsRow(lines[n]) ? run + 1 : 0;
            if (run == SureRows)
            {
                return n + 1 - run;
            }
        }

        return Math.Max(0, lines.FindIndex(shape.IsRow));
    }

    [GeneratedRegex(
        @"^(\[.*\]|\(\D.*\)|[-–%]|°[CF]|m?rad(/s(2|\^2|²)?)?|rpm|1/min|k?Hz|k?N[·*. ]?m?|[mµuc]?m|kg|[kMG]?Pa|m/s(2|\^2|²)?)$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Unit();

    [GeneratedRegex(@"^(#?n/?a|nan|null|none|-?inf(inity)?|#.*[!?])$", RegexOptions.IgnoreCase)]
    private static partial Regex MissingValue();
}
