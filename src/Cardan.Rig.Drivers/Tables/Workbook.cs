using System.Globalization;
using System.IO.Compression;
using System.Text;
using Cardan.Core;
using Cardan.Rig.Drivers.Text;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace Cardan.Rig.Drivers.Tables;

/// <summary>One sheet of an Excel workbook as text, row by row: a line for each row, and a tab between cells.</summary>
internal sealed class Workbook : IDisposable
{
    /// <summary>A full sheet, a million rows, of twenty columns.</summary>
    public const long MaxUnpackedBytes = 1000 * SavedFile.Megabyte;

    /// <summary>For the parts that are held in memory: all the texts and styles, or the whole of an .xls.</summary>
    public const long MaxHeldBytes = 200 * SavedFile.Megabyte;

    private const int MaxRows = 1 << 20;

    /// <summary>How many of a sheet's first rows show whether it holds a table.</summary>
    private const int JudgedRows = 300;

    private readonly IExcelDataReader _reader;
    private readonly StringBuilder _line = new();
    private ReadOnlyMemory<byte> _rest;
    private int _rows;

    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <exception cref="BadInputException">It is no workbook, is damaged or past a limit, or has no such sheet.</exception>
    public Workbook(FileStream file, string name, string? sheet, bool isZip)
    {
        Name = name;
        try
        {
            var bytes = new BufferedStream(file);
            CheckSize(bytes, isZip);
            bytes.Position = 0;
            _reader = ExcelReaderFactory.CreateReader(bytes);
            if (sheet is not null || _reader.ResultsCount > 1)
            {
                Choose(sheet);
                Name = $"{name}, sheet {SavedFile.Quote(_reader.Name)}";
            }
        }
        catch (Exception error) when (IsDamage(error))
        {
            throw Damaged(error);
        }

        if (_reader.FieldCount > LineFields.MaxCount || _reader.RowCount > MaxRows)
        {
            throw new BadInputException($"{Name} is past the limit of {LineFields.MaxCount} columns or {MaxRows} rows.");
        }
    }

    public string Name { get; }

    /// <summary>False for a single column, into which whole lines may have been pasted.</summary>
    public bool HasColumns => _reader.FieldCount > 1;

    public double Progress => _rows >= _reader.RowCount ? 1 : (double)_rows / _reader.RowCount;

    public string? Warning { get; private set; }

    /// <inheritdoc cref="SavedFile.Fill(Span{byte})"/>
    public int Fill(Span<byte> buffer)
    {
        var filled = 0;
        while (filled < buffer.Length && (!_rest.IsEmpty || NextLine()))
        {
            var count = Math.Min(_rest.Length, buffer.Length - filled);
            _rest.Span[..count].CopyTo(buffer[filled..]);
            _rest = _rest[count..];
            filled += count;
        }

        return filled;
    }

    public void Dispose() => _reader.Dispose();

    // The library meets a malformed part with whatever exception its parsing happens to raise.
    private static bool IsDamage(Exception error) => error is not (BadInputException or OutOfMemoryException);

    /// <summary>A fourth decimal keeps 1.234 from being taken for a thousand.</summary>
    private static string NumberText(double number)
    {
        var text = number.ToString("R", CultureInfo.InvariantCulture);
        return text is [.., '.', >= '0' and <= '9', _, _] && !text.Contains('E', StringComparison.Ordinal) ? $"{text}0" : text;
    }

    private static string MomentText(DateTime moment, string format)
    {
        // A time of day alone falls on the first days of the workbook's calendar, in 1900 or 1904.
        const int LastYearOfNoDate = 1904;
        var isDateAlone = moment.TimeOfDay == TimeSpan.Zero && !format.AsSpan().ContainsAny("hHsS");
        var date = moment.Year > LastYearOfNoDate ? "yyyy-MM-dd" : "";
        return moment.ToString(isDateAlone ? "yyyy-MM-dd" : $"{date} HH:mm:ss.fff".Trim(), CultureInfo.InvariantCulture);
    }

    private static string Quoted(string text)
    {
        var flat = string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));
        return flat.Contains('"', StringComparison.Ordinal) ? $"\"{flat.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : flat;
    }

    private BadInputException Damaged(Exception error) => new(
        error is InvalidPasswordException
            ? $"{Name} is a workbook with a password. Save a copy without one."
            : $"{Name} looks like a workbook or a zip archive, but is damaged or of another kind. Save the sheet as CSV.",
        error);

    // The sizes in a zip's directory can be trusted: the runtime unpacks no part beyond its stated size.
    private void CheckSize(Stream bytes, bool isZip)
    {
        var held = bytes.Length;
        if (isZip)
        {
            using var zip = new ZipArchive(bytes, ZipArchiveMode.Read, leaveOpen: true);
            bool Has(string part) => zip.Entries.Any(entry => entry.Name.StartsWith(part, StringComparison.OrdinalIgnoreCase));
            if (!Has("workbook."))
            {
                var kind = Has("logic-1") || Has("digital-0") ? $"a logic analyser's capture. {FileKinds.LogicLevels}"
                    : Has("mimetype") ? "an OpenDocument file. Save the sheet as .xlsx or CSV"
                    : "a zip archive. Unpack it first";
                throw new BadInputException($"{Name} is not a table of text: it looks like {kind}.");
            }

            var limit = Math.Min(SavedFile.UnpackingLimit(bytes.Length), MaxUnpackedBytes);
            if (zip.Entries.Sum(entry => (double)entry.Length) > limit)
            {
                throw SavedFile.UnpacksTooFar(Name, MaxUnpackedBytes);
            }

            held = zip.Entries.Where(entry => !entry.FullName.Contains("worksheets", StringComparison.OrdinalIgnoreCase))
                .Sum(entry => entry.Length);
        }

        if (held > MaxHeldBytes)
        {
            throw new BadInputException(
                $"{Name} holds more than the limit of {MaxHeldBytes / SavedFile.Megabyte} MB of texts, styles and pictures. "
                + "Save the sheet as CSV.");
        }
    }

    private void Choose(string? wanted)
    {
        List<(string Name, int Rows)> sheets = [];
        do
        {
            if (string.Equals(_reader.Name, wanted, StringComparison.OrdinalIgnoreCase))
            {
                return;
            }

            sheets.Add((_reader.Name, wanted is null && _reader.VisibleState == "visible" && HoldsTable() ? _reader.RowCount : 0));
        }
        while (_reader.NextResult());

        string Listed(IEnumerable<(string Name, int Rows)> some) => string.Join(", ", some.Select(sheet => SavedFile.Quote(sheet.Name)));
        if (wanted is not null)
        {
            throw new BadInputException($"{Name} has no sheet {SavedFile.Quote(wanted)}. Its sheets are {Listed(sheets)}.");
        }

        var longest = sheets.MaxBy(sheet => sheet.Rows);
        if (sheets.FindAll(sheet => sheet.Rows > 0) is { Count: > 1 } tables)
        {
            Warning = $"{Name} has numbers in the sheets {Listed(tables)}. The longest is read, {SavedFile.Quote(longest.Name)}; "
                + "--sheet chooses another.";
        }

        _reader.Reset();
        for (var skipped = sheets.IndexOf(longest); skipped > 0; skipped--)
        {
            _reader.NextResult();
        }
    }

    private bool HoldsTable()
    {
        var rows = 0;
        var columns = Enumerable.Range(0, Math.Min(_reader.FieldCount, LineFields.MaxCount));
        for (var row = 0; row < JudgedRows && _reader.Read(); row++)
        {
            rows += columns.Any(column => Numeral.IsNumber(Encoding.UTF8.GetBytes(Cell(column)))) ? 1 : 0;
        }

        return rows > 1;
    }

    private bool NextLine()
    {
        try
        {
            if (!_reader.Read())
            {
                return false;
            }

            _rows++;
            _line.Clear().AppendJoin('\t', Enumerable.Range(0, _reader.FieldCount).Select(Cell)).Append('\n');
            _rest = Encoding.UTF8.GetBytes(_line.ToString());
            return true;
        }
        catch (Exception error) when (IsDamage(error))
        {
            throw Damaged(error);
        }
    }

    private string Cell(int column) => _reader.GetValue(column) switch
    {
        null => "",
        double number => NumberText(number),
        DateTime moment => MomentText(moment, _reader.GetNumberFormatString(column) ?? ""),
        TimeSpan span => FormattableString.Invariant($@"{(long)span.TotalHours:00}:{span:mm\:ss\.fff}"),
        var other => Quoted(Convert.ToString(other, CultureInfo.InvariantCulture) ?? ""),
    };
}
