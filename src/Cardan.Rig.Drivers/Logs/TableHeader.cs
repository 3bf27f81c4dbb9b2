using Cardan.Rig.Drivers.Text;

namespace Cardan.Rig.Drivers.Logs;

/// <summary>The line that names a table's columns, told from the titles, banners and rows of groups or units around it.</summary>
/// <param name="LastLineNumber">The header's own line, or that of the units below it.</param>
/// <param name="Units">Empty where there is no row of units.</param>
internal sealed record TableHeader(SavedLine Line, long LastLineNumber, string[] Names, string[] Units)
{
    /// <summary>
    /// The shape of a file's rows, and its header if it has one. A line with two known names is a header wherever it stands.
    /// </summary>
    public static (TableShape Shape, TableHeader? Header) Find(string name, List<SavedLine> lines)
    {
        var shape = new TableShape(name, lines, stripsPrefix: true);
        var header = Find(shape, lines);

        // A time of day before a tab or a space is a column after all if the header has a name for it.
        if (header is not null && !HasPrefix(header.Line) && HasPrefix(shape.Typical)
            && new TableShape(name, lines, stripsPrefix: false) is var whole && whole.Count > shape.Count
            && Find(whole, lines) is { } wider && wider.Names.Length == whole.Count)
        {
            return (whole, wider);
        }

        return (shape, header);
    }

    /// <summary>The fields of a line, read as names.</summary>
    public static string[] NamesIn(TableShape shape, SavedLine line)
    {
        var text = shape.Content(line.Text).TrimStart("#% "u8);
        text = text.StartsWith("//"u8) ? text[2..] : text;

        // A header that was typed in above the rows may have another separator than they.
        var separator = text.Contains(shape.Format.Separator) ? shape.Format.Separator : (byte)0;
        shape.Fields.Split(text, new(separator, CommaInNumbers: false));
        var names = new List<string>();
        for (var field = 0; field < shape.Fields.Count; field++)
        {
            var name = SavedFile.Decode(shape.Fields.Value(text, field)).Replace("\"\"", "\"", StringComparison.Ordinal).Trim();
            if (separator != 0)
            {
                names.Add(name);
            }
            else if (name is ['(' or '[', ..] && names is [.., [not ('(' or '['), ..]])
            {
                names[^1] += $" {name}";
            }
            else
            {
                names.Add(name.Trim('"'));
            }
        }

        return [.. names];
    }

    private static bool HasPrefix(SavedLine line) => TimePrefix.Strip(line.Text).Length < line.Text.Length;

    private static TableHeader? Find(TableShape shape, List<SavedLine> lines)
    {
        TableHeader? best = null;
        var (bestRank, rowsBegan) = (default((int Known, int Filled, bool Fits)), false);
        for (var n = 0; n < lines.Count && !(rowsBegan && bestRank.Known > 0); n++)
        {
            if (shape.NumbersIn(lines[n]) > 0)
            {
                rowsBegan = rowsBegan || shape.IsRow(lines[n]);
                continue;
            }

            var names = NamesIn(shape, lines[n]);
            if (n > 0 && ReferenceEquals(best?.Line, lines[n - 1]) && names.Length == best!.Names.Length && AreUnits(names))
            {
                best = best with { LastLineNumber = lines[n].Number, Units = names };
                continue;
            }

            var filled = names.Where((name, field) => field < shape.Count && shape.HoldsNumbers[field] && name != "").Distinct().Count();
            var rank = (
                Known: Array.FindAll(names, LogColumns.IsKnown).Length is > 1 and var count ? count : 0,
                filled,
                names.Length == shape.Count);
            var isBetter = rank.CompareTo(bestRank) is var order && (order > 0 || (order == 0 && rank.Known == 0));

            // Unknown names must be set out like the rows, or any banner would do.
            var isSetOut = shape.Format.Separator == 0
                ? names.Length == shape.Count
                : lines[n].Text.AsSpan().Contains(shape.Format.Separator);
            if (isBetter && (rank.Known > 0 || (!rowsBegan && isSetOut && 2 * filled > shape.HoldsNumbers.AsSpan().Count(true))))
            {
                (best, bestRank) = (new(lines[n], lines[n].Number, names, []), rank);
            }
        }

        return best;
    }

    private static bool AreUnits(string[] cells) =>
        Array.Exists(cells, cell => cell is ['(' or '[', .., ')' or ']'] || Column.UnitNamed(cell) is { Length: > 0 })
        && !Array.Exists(cells, LogColumns.IsKnown);
}
