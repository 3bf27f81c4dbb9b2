using System.Text.RegularExpressions;
using Cardan.Core;
using Cardan.Rig.Drivers.Text;

namespace Cardan.Rig.Drivers.Logs;

/// <summary>Any table of numbers as a person or a spreadsheet saved it, read whole.</summary>
internal sealed partial class SavedTable
{
    public const int MaxRows = 2_000_000;
    public const int MaxBytes = 256 << 20;

    /// <summary>A quote that is still open after so many lines was no quote.</summary>
    private const int MostLinesInCell = 10;

    private readonly List<double[]> _rows = [];
    private readonly List<long> _lineNumbers = [];
    private readonly List<string> _warnings = [];

    private SavedTable(string file, List<SavedLine> lines)
    {
        var (shape, header) = TableHeader.Find(file, lines, known: _ => false);
        Names = NameColumns(file, shape, header);
        lines = [.. lines.SkipWhile(line => header is null ? !shape.IsRow(line) : line.Number <= header.LastLineNumber)];
        var marks = new DecimalMarks(shape, lines, holdsIntegers: _ => false, _warnings).Marks;
        var (leftOut, unreadable) = (new LeftOut(), Names.Select(_ => new LeftOut()).ToArray());
        foreach (var line in lines)
        {
            if (Objection(shape, line) is { } reason)
            {
                leftOut.Add(line.Number, $"{SavedEncoding.Quote(line.Text)} {reason}");
                continue;
            }

            _rows.Add(Values(shape, line, marks, unreadable));
            _lineNumbers.Add(line.Number);
        }

        _warnings.AddRange(leftOut.Warnings(file));
        for (var column = 0; column < Names.Count; column++)
        {
            // A column with no number at all is one of text.
            if (unreadable[column].Count > 0 && _rows.Exists(row => double.IsFinite(row[column])))
            {
                _warnings.Add($"Cells of {SavedEncoding.Quote(Names[column])} that are not numbers count as missing: {unreadable[column].Places}.");
            }
        }
    }

    /// <summary>No two are alike, and none is empty.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>One value for each name: NaN where the cell is empty or not a number.</summary>
    public IReadOnlyList<double[]> Rows => _rows;

    /// <summary>Each row's line in the file.</summary>
    public IReadOnlyList<long> LineNumbers => _lineNumbers;

    public IReadOnlyList<string> Warnings => _warnings;

    /// <exception cref="BadInputException">The file is missing, empty, ambiguous or past a limit.</exception>
    public static SavedTable Read(string path)
    {
        using var text = new SavedText(path);
        var (lines, bytes) = (new List<SavedLine>(), 0L);
        while (text.TryReadLine(out var line))
        {
            if (Math.Max(text.Length, bytes += line.Length + 1) > MaxBytes || lines.Count > MaxRows)
            {
                throw new BadInputException($"{text.Name} is larger than the limit for a table, {MaxRows} rows and {MaxBytes >> 20} MiB.");
            }

            if (!LineFields.IsBlank(line) || line.Count((byte)'"') % 2 == 1)
            {
                lines.Add(new(text.LineNumber, line.ToArray()));
            }
        }

        return new(text.Name, JoinWrappedCells(lines));
    }

    /// <summary>A spreadsheet quotes a cell that has a line break in it.</summary>
    private static List<SavedLine> JoinWrappedCells(List<SavedLine> lines)
    {
        static bool HasOddQuotes(SavedLine line) => line.Text.AsSpan().Count((byte)'"') % 2 == 1;
        static bool OpensCell(ReadOnlySpan<byte> text) =>
            text[0] == '"' || text.IndexOf(",\""u8) >= 0 || text.IndexOf(";\""u8) >= 0 || text.IndexOf("\t\""u8) >= 0;

        var joined = new List<SavedLine>(lines.Count);
        for (var n = 0; n < lines.Count; n++)
        {
            var first = lines[n];
            if (HasOddQuotes(first) && OpensCell(first.Text)
                && lines.FindIndex(n + 1, Math.Min(MostLinesInCell, lines.Count - n - 1), HasOddQuotes) is > 0 and var last)
            {
                (first, n) = (first with { Text = [.. lines[n..(last + 1)].SelectMany(line => line.Text.Append((byte)' '))] }, last);
            }

            joined.Add(first);
        }

        return joined;
    }

    private static double[] Values(TableShape shape, SavedLine line, DecimalMark[] marks, LeftOut[] unreadable)
    {
        var text = shape.Split(line);
        var values = new double[unreadable.Length];
        for (var column = 0; column < values.Length; column++)
        {
            // A table that was typed may have a comma in one cell and a point in the next.
            var cell = column < shape.Fields.Count ? shape.Fields.Value(text, column) : [];
            var isNumber = Numeral.TryParse(cell, marks[column], out var number) || Numeral.TryParse(cell, DecimalMark.Unknown, out number);
            values[column] = isNumber && double.IsFinite(number.Value) ? number.Value : double.NaN;
            if (double.IsNaN(values[column]) && !cell.IsEmpty)
            {
                unreadable[column].Add(line.Number, unreadable[column].WantsReason ? SavedEncoding.Quote(cell) : null);
            }
        }

        return values;
    }

    [GeneratedRegex(@"^((grand |sub)?totals?|sum|mean|average)\W*$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Summary();

    private string[] NameColumns(string file, TableShape shape, TableHeader? header)
    {
        var text = shape.Split(shape.Typical);
        var names = header?.Names.ToArray() ?? new string[shape.Count];
        if (header is null)
        {
            for (var column = 0; column < names.Length; column++)
            {
                names[column] = SavedEncoding.Decode(shape.Fields.Label(text, column));
            }
        }
        else if (header.Mismatch(file, shape) is { } mismatch)
        {
            throw new BadInputException(mismatch);
        }

        if (names.All(name => name == ""))
        {
            _warnings.Add($"{file} has no header, so its columns are named column1, column2, ….");
        }

        var taken = new HashSet<string>(StringComparer.Ordinal);
        for (var column = 0; column < names.Length; column++)
        {
            var own = names[column] == "" ? $"column{column + 1}" : names[column];
            for (var (copy, name) = (2, names[column] = own); !taken.Add(name); copy++)
            {
                name = names[column] = $"{own}_{copy}";
            }

            if (names[column] != own)
            {
                _warnings.Add($"{file} has the name {SavedEncoding.Quote(own)} twice. Column {column + 1} is called {SavedEncoding.Quote(names[column])}.");
            }
        }

        return names;
    }

    private string? Objection(TableShape shape, SavedLine line)
    {
        var text = shape.Split(line);
        var (fields, hasNumber) = (shape.Fields, false);
        for (var field = 0; field < fields.Count && !hasNumber; field++)
        {
            hasNumber = Numeral.IsNumber(fields.Value(text, field));
        }

        // Without separators, nothing shows which of a short row's cells is missing.
        return !hasNumber ? "has no numbers"
            : fields.Width(text, least: 0) > Names.Count || (shape.Format.Separator == 0 && fields.Count < shape.Count)
                ? $"has {fields.Count} cells for {Names.Count} columns"
            : !Numeral.IsNumber(fields.Value(text, 0)) && Summary().IsMatch(SavedEncoding.Decode(fields.Value(text, 0))) ? "sums up other rows"
            : null;
    }
}
