using System.Text.RegularExpressions;
using Cardan.Core;
using Cardan.Core.Statistics.Regression;
using Cardan.Rig.Drivers.Tables;
using Cardan.Rig.Drivers.Text;

namespace Cardan.Rig.Service.Studies;

/// <summary>Gathers the observations in a saved table, and leaves out its remarks and totals.</summary>
internal sealed partial class SavedTable
{
    public const int MaxRows = 1_000_000;
    public const int MaxColumns = LineFields.MaxCount;
    public const int MaxCells = 40_000_000;
    public const int MaxMegabytes = 1000;

    private readonly TableFile _file;
    private readonly TableShape _shape;
    private readonly string[] _names;
    private readonly List<NumberColumn> _columns = [];
    private readonly List<long> _lines = [];
    private readonly List<string> _warnings = [];
    private readonly Dictionary<string, (long FirstLine, long Count)> _leftOut = [];
    private long? _otherHeader;

    private SavedTable(TableFile file)
    {
        _file = file;
        _shape = file.Shape;
        _names = file.Header?.Names ?? [.. Enumerable.Range(1, _shape.Count).Select(n => $"column{n}")];
        var marks = new DecimalMarks(_shape.Format);
        foreach (var (index, name) in _names.Index().Where(column => column.Item != ""))
        {
            var unused = Enumerable.Range(1, _names.Length + 1).Select(n => n == 1 ? name : $"{name}_{n}")
                .First(each => !_columns.Exists(column => column.Name == each) && (each == name || !_names.Contains(each)));
            _columns.Add(new(unused, index, marks));
            if (unused != name && _shape.HoldsNumbers.ElementAtOrDefault(index))
            {
                _warnings.Add($"Column {index + 1} repeats the name {name}, so it is called {unused}.");
            }
        }
    }

    private LineFields Cells => _shape.Fields;

    /// <param name="mark">Unknown leaves it to the table's own numbers.</param>
    /// <param name="sheet">Of a workbook. Null takes the one with the most rows of numbers.</param>
    /// <exception cref="BadInputException">The file is no table, is ambiguous, or is past a limit.</exception>
    public static StudyData Read(string path, DecimalMark mark = DecimalMark.Unknown, string? sheet = null)
    {
        using var file = TableFile.Open(path, new() { Sheet = sheet });
        if (!file.FirstLines.Exists(line => file.Shape.NumbersIn(line) > 1))
        {
            throw new BadInputException($"{file.Name} has no rows with two or more numbers. {file.Shape.Example}");
        }

        var table = new SavedTable(file);
        while (file.Text.TryReadLine(out var text))
        {
            if (Math.Max(file.File.Length, file.File.TextBytes) > MaxMegabytes * SavedFile.Megabyte)
            {
                throw new BadInputException($"{file.Name} is larger than the limit for a table, {MaxMegabytes} MB.");
            }

            if (file.Text.LineNumber > (file.Header?.LastLineNumber ?? 0) && !LineFields.IsBlank(text))
            {
                table.Add(new(file.Text.LineNumber, text.ToArray()));
            }
        }

        return table.Finish(mark);
    }

    private BadInputException Refusal(string fault) => new($"{_file.Name}: {fault}");

    private ReadOnlySpan<byte> Cell(SavedLine row, int field) => field < Cells.Count ? Cells.Value(row.Text, field) : [];

    private void LeaveOut(long line, string reason) =>
        _leftOut[reason] = _leftOut.TryGetValue(reason, out var earlier) ? (earlier.FirstLine, earlier.Count + 1) : (line, 1);

    private void Add(SavedLine row)
    {
        var hasNumbers = _shape.NumbersIn(row) > 0;
        if (IsComment(Cell(row, 0)))
        {
            return;
        }

        if (!hasNumbers)
        {
            PassOver(row);
            return;
        }

        Check(row);
        if (Cells.Count < (_shape.Format.PartsAtSpaces ? _names.Length : Array.LastIndexOf(_shape.HoldsNumbers, true) + 1))
        {
            // Its last number may be cut short, or the others may have moved up.
            LeaveOut(row.Number, "too few cells");
        }
        else if (IsSummary(row))
        {
            LeaveOut(row.Number, "a total or a mean of other rows");
        }
        else
        {
            _lines.Add(row.Number);
            _columns.ForEach(column => column.Add(Cell(row, column.Field), row.Number));
        }
    }

    // #DIV/0! is none, and neither is a run's name, such as #4.
    private bool IsComment(ReadOnlySpan<byte> first) =>
        first is [(byte)'#'] or [(byte)'#', (byte)' ', ..]
        || (first is [(byte)'#', .. var rest] && _shape.HoldsNumbers[0] && Numeral.IsNumber(rest));

    private bool IsSummary(SavedLine row)
    {
        var first = Cell(row, Enumerable.Range(0, Cells.Count).First(field => !Cell(row, field).IsEmpty));
        return !Numeral.IsNumber(first) && Summary().IsMatch(SavedFile.Decode(first));
    }

    private void Check(SavedLine row)
    {
        if (_otherHeader is { } line)
        {
            throw Refusal($"another table seems to begin at line {line}. Save each table in its own file.");
        }

        var named = Array.FindLastIndex(_names, name => name != "") + 1;
        if (Cells.Count > _names.Length && Enumerable.Range(named, Cells.Count - named).Any(field => !Cell(row, field).IsEmpty))
        {
            throw Refusal($"line {row.Number} has {Cells.Count} cells, and the header {_names.Length}. "
                + "A cell that holds the separator, as a decimal comma may, needs quotes.");
        }

        if (_lines.Count == MaxRows || (long)_lines.Count * _columns.Count >= MaxCells)
        {
            throw Refusal($"the table is past the limit of {MaxRows:N0} rows or {MaxCells:N0} cells.");
        }
    }

    // Files that were joined repeat their header and units. Other names over the same columns start another table.
    private void PassOver(SavedLine row)
    {
        var words = TableHeader.NamesIn(_shape, row.Text);
        var isRule = !Array.Exists(words, word => word.Any(char.IsLetterOrDigit));
        if (!isRule && !words.SequenceEqual(_names, StringComparer.OrdinalIgnoreCase) && !TableHeader.AreUnits(_shape, words))
        {
            LeaveOut(row.Number, "no numbers");
            _otherHeader ??= _lines.Count > 0 && TableHeader.NameMost(_shape, words) ? row.Number : null;
        }
    }

    private StudyData Finish(DecimalMark mark)
    {
        var columns = _columns
            .Select(column => (column.Name, Values: column.Values(mark) ?? throw Refusal(column.Ambiguity)))
            .Where(column => Array.Exists(column.Values, double.IsFinite))
            .ToArray();
        if (columns is [])
        {
            throw Refusal("found no whole row of numbers under the header.");
        }

        if (_lines.Count > 3 && columns.Count(column => EndsInItsSum(column.Values)) > 1)
        {
            LeaveOut(_lines[^1], "the sums of the rows above");
            columns = [.. columns.Select(column => (column.Name, column.Values[..^1]))];
        }

        var leftOut = _leftOut.Select(lines => lines.Value.Count == 1
            ? $"Line {lines.Value.FirstLine} is left out: it has {lines.Key}."
            : $"{lines.Value.Count} lines are left out, the first of them line {lines.Value.FirstLine}: they have {lines.Key}.");
        string?[] warnings = [_file.File.Warning, .. _warnings, .. leftOut];
        return new(_file.Name, new NumberTable(columns, row => $"line {_lines[row]}"), [.. warnings.OfType<string>()]);
    }

    // With three values above it, so that neither a lone 1 among zeros nor 1, 2, 3 passes for a total.
    private static bool EndsInItsSum(double[] values) =>
        values[..^1].Where(value => Math.Abs(value) > 0).ToArray() is { Length: > 2 } above
            && Math.Abs(above.Sum() / values[^1] - 1) < 1e-9;

    [GeneratedRegex(
        @"^((grand |sub-?)?totals?|sum|summe|gesamt|mean|average|avg|mittelwert|итого|разом|всього):?$", RegexOptions.IgnoreCase)]
    private static partial Regex Summary();
}
