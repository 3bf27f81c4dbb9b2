using System.Text.RegularExpressions;

namespace Cardan.Rig.Service.Studies.Tables;

/// <summary>Where a table's names and numbers stand among its titles, units and remarks, as its first rows show.</summary>
/// <param name="Names">By position; empty for a column that has none.</param>
/// <param name="HeaderLine">0 where the table has no header.</param>
/// <param name="Numeric">The positions of the columns that mostly hold numbers.</param>
internal sealed partial record TableLayout(char Separator, string[] Names, int HeaderLine, int[] Numeric)
{
    // So many rows of numbers in a run are the table itself, and not details of the export above it.
    private const int SureRun = 3;

    /// <summary>Null where no row has two numbers.</summary>
    public static TableLayout? Find(TableRow[] rows, char separator)
    {
        var numbers = Array.ConvertAll(rows, row => Array.ConvertAll(row.Cells, cell => CellNumber.Of(cell).IsNumber));
        var usual = numbers.Where(row => row.Count(number => number) > 1)
            .GroupBy(row => row.Length)
            .MaxBy(group => group.Count())?.ToArray()
            ?? [[]];
        int[] numeric = [.. Enumerable.Range(0, usual[0].Length).Where(column => 2 * usual.Count(row => row[column]) > usual.Length)];
        if (numeric is [])
        {
            return null;
        }

        var isData = Array.ConvertAll(numbers, row => 2 * numeric.Count(row.ElementAtOrDefault) > numeric.Length);
        var run = isData.AsSpan().IndexOf([.. Enumerable.Repeat(true, SureRun)]);
        var above = rows.Take(run < 0 ? Array.IndexOf(isData, true) : run)
            .Where((_, n) => !numeric.Any(numbers[n].ElementAtOrDefault))
            .Reverse()
            .ToArray();

        // A header that is too narrow is still the header: the rows are then refused for their extra cells.
        var header = above.Where(row => NamesMost(row, numeric)).OrderBy(row => HoldsUnits(row, numeric)).FirstOrDefault()
            ?? above.FirstOrDefault(row => row.Cells.Length > 1 && !row[0].StartsWith('#'));
        var names = header is null ? [.. usual[0].Select((_, n) => $"column{n + 1}")] : NamesIn(header, separator);
        return new(separator, names, header?.Line ?? 0, numeric);
    }

    /// <summary>Whether a row is a comment, or holds units such as <c>[deg]</c>.</summary>
    public bool IsRemark(TableRow row) =>
        row[0] is "#" or ['#', ' ', ..] || (row[0] is ['#', .. var rest] && Numeric[0] == 0 && CellNumber.Of(rest).IsNumber)
            || HoldsUnits(row, Numeric);

    /// <summary>The names that a row would give as a header.</summary>
    public static string[] NamesIn(TableRow row, char separator)
    {
        // NumPy writes its header as a comment, and NIST starts it with "Data:".
        var cells = separator == ' ' && row[0] is "#" or [.., ':'] ? row.Cells[1..] : row.Cells;
        return [.. cells.Select((cell, n) => Blanks().Replace(n == 0 && cell is ['#', _, ..] ? cell[1..] : cell, " ").Trim())];
    }

    /// <summary>Whether a row without numbers has a word of its own in most of these columns.</summary>
    public static bool NamesMost(TableRow row, int[] columns) =>
        2 * columns.Select(column => row[column]).Where(cell => cell != "" && !Missing().IsMatch(cell)).Distinct().Count() > columns.Length;

    private static bool HoldsUnits(TableRow row, int[] numeric) =>
        Array.TrueForAll(numeric, column => row[column] == "" || Unit().IsMatch(row[column]))
            && Array.Exists(numeric, column => row[column] != "");

    [GeneratedRegex(@"^(\[.*\]|\(\D.*\)|[-–%°]|°[CF]|deg(rees?)?|m?rad(/s(2|\^2|²)?)?|rpm|1/min|k?Hz|k?N[·*. ]?m?|[mµuc]?[ms]|kg|[kMG]?Pa|m/s(2|\^2|²)?)$", RegexOptions.IgnoreCase)]
    private static partial Regex Unit();

    [GeneratedRegex(@"^(#?n/?a|nan|null|none|-?inf(inity)?|#.*[!?])$", RegexOptions.IgnoreCase)]
    private static partial Regex Missing();

    [GeneratedRegex(@"[\s\p{Cc}]+")]
    private static partial Regex Blanks();
}
