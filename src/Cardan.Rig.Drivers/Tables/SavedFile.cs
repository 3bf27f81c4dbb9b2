using System.IO.Compression;
using System.Text;
using System.Text.Unicode;
using Cardan.Core;

namespace Cardan.Rig.Drivers.Tables;

/// <summary>The text of a file that a person, a terminal or a spreadsheet saved, unpacked and with its digits in ASCII.</summary>
internal sealed class SavedFile : IDisposable
{
    /// <summary>The most text that a packed file may hold: ten days of rows at 1 kHz.</summary>
    public const long MaxBytes = 20_000 * Megabyte;

    public const long Megabyte = 1_000_000;

    /// <summary>Measurements pack to a third or a tenth. What packs far better holds next to nothing, and takes long to show it.</summary>
    private const int MaxPackingRatio = 100;

    private const long AlwaysUnpackedBytes = 50 * Megabyte;
    private const int SignatureBytes = 512;
    private const int ShownCharacters = 60;

    private readonly FileStream _file;
    private readonly Stream _text;
    private readonly Workbook? _workbook;
    private readonly bool _isPacked;

    private SavedFile(FileStream file, string name, string? sheet)
    {
        _text = _file = file;
        Name = name;

        // A pipe cannot be read twice, and is taken to be plain text.
        Length = file.CanSeek ? file.Length : 0;
        var start = file.CanSeek ? StartOf(file) : [];
        if (FileKinds.IsZip(start) || FileKinds.IsCompound(start))
        {
            _isPacked = true;
            _workbook = new(file, name, sheet, FileKinds.IsZip(start));
            Name = _workbook.Name;
            return;
        }

        if (sheet is not null)
        {
            throw new BadInputException($"--sheet is for workbooks, and {name} is none.");
        }

        if (FileKinds.IsGzip(start))
        {
            _isPacked = true;
            using (var trial = new GZipStream(file, CompressionMode.Decompress, leaveOpen: true))
            {
                start = StartOf(trial);
            }

            _text = new GZipStream(new BufferedStream(file, 1 << 16), CompressionMode.Decompress);
        }

        if (FileKinds.Unreadable(start) is { } kind)
        {
            throw new BadInputException($"{name} is not a table of text: it looks like {kind}.");
        }

        if (FileKinds.WideEncoding(start) is { } wide)
        {
            _text = Encoding.CreateTranscodingStream(_text, wide, Encoding.UTF8);
        }
    }

    /// <summary>For messages: the file's name, and the sheet's where there are several.</summary>
    public string Name { get; }

    /// <summary>The file's size in bytes when it was opened; 0 for a pipe.</summary>
    public long Length { get; }

    /// <summary>About how much of <see cref="Length"/> has been read.</summary>
    public long Position => Length == 0 ? 0 : Math.Min((long?)(_workbook?.Progress * Length) ?? _file.Position, Length);

    /// <summary>How many bytes of text have been read.</summary>
    public long TextBytes { get; private set; }

    /// <summary>Whether the cells are known to be parted by tabs, as a workbook's are.</summary>
    public bool HasCells => _workbook is { HasColumns: true };

    public string? Warning => _workbook?.Warning;

    /// <param name="sheet">Of a workbook. Null takes the one with the most rows of numbers.</param>
    /// <exception cref="BadInputException">The file cannot be opened, or is of a known kind that holds no table.</exception>
    public static SavedFile Open(string path, string? sheet = null)
    {
        var file = OpenBytes(path);
        try
        {
            return new(file, Path.GetFileName(path), sheet);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    /// <summary>As UTF-8 where the text is valid in it, and otherwise as Windows-1252.</summary>
    public static string Decode(ReadOnlySpan<byte> text) =>
        (Utf8.IsValid(text) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(1252)!).GetString(text);

    /// <summary>The text in quotes, made short and harmless for a terminal.</summary>
    public static string Quote(ReadOnlySpan<byte> text) => Quote(Decode(text));

    public static string Quote(string text)
    {
        var shown = string.Concat(text.Take(ShownCharacters).Select(letter => char.IsControl(letter) ? ' ' : letter));
        return text.Length > ShownCharacters ? $"'{shown}…'" : $"'{shown}'";
    }

    /// <summary>How many bytes so many packed ones may unpack to.</summary>
    public static long UnpackingLimit(long packed) => Math.Clamp(MaxPackingRatio * packed, AlwaysUnpackedBytes, MaxBytes);

    public static BadInputException UnpacksTooFar(string name, long maxBytes) =>
        new($"{name} unpacks past the limit: {MaxPackingRatio} times its own size, and {maxBytes / Megabyte:N0} MB at most. "
            + "Give it as plain CSV, which has no such limit.");

    /// <summary>Fills the buffer, unless the text ends sooner.</summary>
    /// <exception cref="BadInputException">A packed file is damaged, or past the limit.</exception>
    public int Fill(Span<byte> buffer)
    {
        var count = _workbook?.Fill(buffer) ?? Fill(_text, buffer);
        TextBytes += count;

        // By the part that has been read, so that the refusal comes soon.
        return _isPacked && TextBytes > UnpackingLimit(Position) ? throw UnpacksTooFar(Name, MaxBytes) : count;
    }

    public void Dispose()
    {
        _workbook?.Dispose();
        _text.Dispose();
        _file.Dispose();
    }

    private static FileStream OpenBytes(string path)
    {
        try
        {
            // A terminal or a spreadsheet may still hold the file open.
            return new(
                path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0, FileOptions.SequentialScan);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new BadInputException($"There is no file '{path}'.", error);
        }
        catch (UnauthorizedAccessException error)
        {
            throw new BadInputException(
                Directory.Exists(path) ? $"{path} is a folder, not a file." : $"There is no permission to read {path}.", error);
        }
    }

    private int Fill(Stream text, Span<byte> buffer)
    {
        try
        {
            return text.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
        }
        catch (InvalidDataException error)
        {
            throw new BadInputException(
                $"{Name} is a gzip file that is damaged or cut short. Copy it again, or unpack it to save the rows that are whole.", error);
        }
    }

    /// <summary>Leaves the file at its start.</summary>
    private byte[] StartOf(Stream text)
    {
        var start = new byte[SignatureBytes];
        var count = Fill(text, start);
        _file.Position = 0;
        return start[..count];
    }
}
