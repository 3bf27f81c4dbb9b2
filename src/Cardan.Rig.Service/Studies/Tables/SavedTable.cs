using System.Text.RegularExpressions;
using Cardan.Core;
using Cardan.Core.Statistics.Regression;
using Cardan.Rig.Drivers.Logs;
using Cardan.Rig.Drivers.Text;

namespace Cardan.Rig.Service.Studies.Tables;

/// <summary>Reads the columns of numbers from a table as a spreadsheet, a script or a person saved it.</summary>
internal sealed partial class SavedTable
{
    public const int MaxRows = 1_000_000;
    public const int MaxColumns = LineFields.MaxCount;
    public const int MaxCells = 40_000_000;
    public const int MaxMegabytes = 1000;

    private const int SampledLines = 300;

    private readonly string _file;
    private readonly TableLayout _layout;
    private readonly List<NumberColumn> _columns = [];
    private readonly List<int> _lines = [];
    private readonly List<string> _warnings = [];
    private readonly List<(string Reason, int Line)> _leftOut = [];
    private int? _otherHeader;

    private SavedTable(string file, TableLayout layout)
    {
        (_file, _layout) = (file, layout);
        foreach (var (index, name) in layout.Names.Index().Where(column => column.Item != ""))
        {
            var unused = Enumerable.Range(1, layout.Names.Length + 1).Select(n => n == 1 ? name : $"{name}_{n}")
                .First(each => !_columns.Exists(column => column.Name == each) && (each == name || !layout.Names.Contains(each)));
            _columns.Add(new(unused, index));
            if (unused != name && layout.Numeric.Contains(index))
            {
                _warnings.Add($"Column {index + 1} repeats the name {name}, so it is called {unused}.");
            }
        }
    }

    /// <param name="mark">Unknown leaves it to the table's own numbers.</param>
    /// <exception cref="BadInputException">The file is no table, is ambiguous, or is past a limit.</exception>
    public static StudyData Read(string path, KnownMarks mark = KnownMarks.Unknown)
    {
        using var text = new SavedText(path);
        if (text.Length > MaxMegabytes * 1_000_000L)
        {
            throw new BadInputException($"{text.Name} is larger than the limit for a table, {MaxMegabytes} MB.");
        }

        SavedLine[] start = [.. Lines(text).Take(SampledLines)];
        var shape = new TableShape(text.Name, [.. start.Where(line => !LineFields.IsBlank(line.Text))], stripsPrefix: false);
        var separator = shape.Format.Separator == 0 ? ' ' : (char)shape.Format.Separator;
        IEnumerable<TableRow> Rows(IEnumerable<SavedLine> lines) =>
            TableRow.Read(lines.Select(line => SavedFile.Decode(line.Text)), separator);

        var layout = TableLayout.Find([.. Rows(start)], separator)
            ?? throw new BadInputException(Array.Find([.. Rows(start)], row => row.StrayQuote) is { } stray
            ? $"{text.Name}: {StrayQuote(stray)}"
            : $"{text.Name} has no rows with two or more numbers. {shape.Example}");
        var table = new SavedTable(text.Name, layout);
        foreach (var row in Rows(start.Concat(Lines(text))).Where(row => row.Line > layout.HeaderLine))
        {
            table.Add(row);
        }

        return table.Finish(mark);
    }

    private static IEnumerable<SavedLine> Lines(SavedText text)
    {
        while (text.TryReadLine(out var line))
        {
            yield return new(text.LineNumber, line.ToArray());
        }
    }

    private static string StrayQuote(TableRow row) =>
        $"line {row.Line} has a quote that is not closed in its cell. Remove it, or put the cell in quotes and double it.";

    private BadInputException Refusal(string fault) => new($"{_file}: {fault}");

    private void Add(TableRow row)
    {
        if (_layout.IsRemark(row))
        {
            return;
        }

        var (names, numeric) = (_layout.Names, _layout.Numeric);
        var hasNumbers = Array.Exists(numeric, column => CellNumber.Of(row[column]).IsNumber);
        var fault = row switch
        {
            { StrayQuote: true } => StrayQuote(row),
            _ when !hasNumbers => null,
            _ when _otherHeader is { } line => $"another table seems to begin at line {line}. Save each table in its own file.",
            _ when row.Cells.Length > names.Length
                && row.Cells.Skip(Array.FindLastIndex(names, name => name != "") + 1).Any(cell => cell != "") =>
                $"line {row.Line} has {row.Cells.Length} cells, and the header {names.Length}. " +
                "A cell that holds the separator, as a decimal comma may, needs quotes.",
            _ when _lines.Count == MaxRows || (long)_lines.Count * _columns.Count >= MaxCells =>
                $"the table is past the limit of {MaxRows:N0} rows or {MaxCells:N0} cells.",
            _ => null,
        };
        if (fault is not null)
        {
            throw Refusal(fault);
        }

        if (!hasNumbers)
        {
            PassOver(row);
        }
        else if (row.Cells.Length < (_layout.Separator == ' ' ? names.Length : numeric[^1] + 1))
        {
            // Its last number may be cut short, or the others may have moved up.
            _leftOut.Add(("too few cells", row.Line));
        }
        else if (Summary().IsMatch(Array.Find(row.Cells, cell => cell != "")!))
        {
            _leftOut.Add(("a total or a mean of other rows", row.Line));
        }
        else
        {
            _lines.Add(row.Line);
            _columns.ForEach(column => column.Add(row));
        }
    }

    // Files that were joined repeat their header. Other names over the same columns start another table.
    private void PassOver(TableRow row)
    {
        var names = TableLayout.NamesIn(row, _layout.Separator);
        if (!names.SequenceEqual(_layout.Names, StringComparer.OrdinalIgnoreCase))
        {
            _leftOut.Add(("no numbers", row.Line));
            _otherHeader ??= _lines.Count > 0 && TableLayout.NamesMost(row, _layout.Numeric) ? row.Line : null;
        }
    }

    private StudyData Finish(KnownMarks mark)
    {
        var seen = _columns.Aggregate(KnownMarks.Unknown, (marks, column) => marks | column.Seen);
        var columns = _columns
            .Select(column => (column.Name, Values: column.Values(mark, seen, _layout.Separator) ?? throw Refusal(column.Doubt)))
            .Where(column => Array.Exists(column.Values, double.IsFinite))
            .ToArray();
        if (columns is [])
        {
            throw Refusal("found no whole row of numbers under the header.");
        }

        if (_lines.Count > 3 && columns.Count(column => EndsInItsSum(column.Values)) > 1)
        {
            _leftOut.Add(("the sums of the rows above", _lines[^1]));
            columns = [.. columns.Select(column => (column.Name, column.Values[..^1]))];
        }

        var leftOut = _leftOut.GroupBy(row => row.Reason, row => row.Line).Select(lines => lines.Count() == 1
            ? $"Line {lines.First()} is left out: it has {lines.Key}."
            : $"{lines.Count()} lines are left out, the first of them line {lines.First()}: they have {lines.Key}.");
        return new(_file, new NumberTable(columns, row => $"line {_lines[row]}"), [.. _warnings, .. leftOut]);
    }

    // With three values above it, so that neither a lone 1 among zeros nor 1, 2, 3 passes for a total.
    private static bool EndsInItsSum(double[] values) =>
        values[..^1].Where(value => Math.Abs(value) > 0).ToArray() is { Length: > 2 } above
            && Math.Abs(above.Sum() / values[^1] - 1) < 1e-9;

    [GeneratedRegex(@"^((grand |sub-?)?totals?|sum|summe|gesamt|mean|average|avg|mittelwert|итого|разом|всього):?$", RegexOptions.IgnoreCase)]
    private static partial Regex Summary();
}
