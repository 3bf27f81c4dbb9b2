using Cardan.Core;
using nietras.SeparatedValues;

namespace Cardan.Rig.Service.Studies.Tables;

/// <summary>One row of a saved table, with its cells unquoted and trimmed.</summary>
/// <param name="Line">Where it starts in the file, from 1.</param>
/// <param name="StrayQuote">Whether a quote in the middle of a cell has swallowed a separator or a line's end.</param>
internal sealed record TableRow(int Line, string[] Cells, bool StrayQuote)
{
    /// <summary>Empty past the row's end.</summary>
    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    /// <summary>The rows that hold anything but rules and blanks.</summary>
    /// <param name="separator">A space stands for any run of spaces.</param>
    /// <exception cref="BadInputException">A row has no end.</exception>
    public static IEnumerable<TableRow> Read(IEnumerable<string> lines, char separator)
    {
        using var source = lines.GetEnumerator();
        using var text = new LineReader(source);
        var options = new Sep(separator).Reader() with { HasHeader = false, DisableColCountCheck = true };
        using var reader = Bounded(() => options.From(text));
        // Counted here, since Sep gives the first row of a table without a header the number of the second.
        for (var line = 1; Bounded(reader.MoveNext); line += 1 + reader.Current.Span.Count('\n'))
        {
            if (Of(reader.Current, line, separator) is var row && Array.Exists(row.Cells, cell => cell.Any(char.IsLetterOrDigit)))
            {
                yield return row;
            }
        }
    }

    private static T Bounded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (NotSupportedException error)
        {
            throw new BadInputException("A row of the table runs on for millions of characters. Is a quote left open?", error);
        }
    }

    // Unquoted here rather than by Sep, which would hide a stray quote, and with it the rows that the quote swallowed.
    private static TableRow Of(SepReader.Row row, int line, char separator)
    {
        var (cells, stray) = (new List<string>(row.ColCount), false);
        for (var i = 0; i < row.ColCount; i++)
        {
            var cell = row[i].Span.Trim();
            if (cell is ['"', .. var quoted, '"'])
            {
                cells.Add(quoted.Trim().ToString().Replace("\"\"", "\"", StringComparison.Ordinal));
            }
            else if (!cell.IsEmpty || separator != ' ')
            {
                stray |= cell.ContainsAny('\n', separator);
                cells.Add(cell.ToString());
            }
        }

        return new(line, [.. cells], stray);
    }
}
