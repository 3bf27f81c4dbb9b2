using System.Text;
using System.Text.Unicode;
using Cardan.Core;

namespace Cardan.Rig.Drivers.Logs;

/// <summary>Opens a text file that a person, a terminal or a spreadsheet saved, and finds its encoding.</summary>
internal static class SavedFile
{
    private const int ShownCharacters = 60;

    /// <summary>
    /// The file, at its start, and its encoding if that is UTF-16 or UTF-32. In UTF-8 and the code pages, digits and separators are
    /// ASCII as they are. A pipe is taken to be one of those.
    /// </summary>
    /// <exception cref="BadInputException">The file cannot be opened, or is of a known kind that is not text.</exception>
    public static (FileStream File, Encoding? Wide) Open(string path)
    {
        var file = OpenBytes(path);
        if (!file.CanSeek)
        {
            return (file, null);
        }

        Span<byte> start = stackalloc byte[512];
        start = start[..file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
        file.Position = 0;
        if (OtherKind(start) is { } kind)
        {
            file.Dispose();
            throw new BadInputException($"{Path.GetFileName(path)} is not text: it looks like {kind}.");
        }

        return (file, WideEncoding(start));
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

    private static string? OtherKind(ReadOnlySpan<byte> start) => start switch
    {
        [(byte)'P', (byte)'K', 3, 4, ..] => "a workbook or a zip archive. Save the sheet as CSV, or unpack the archive",
        [0xD0, 0xCF, 0x11, 0xE0, ..] => "an Excel workbook. Save the sheet as CSV",
        [0x1F, 0x8B, ..] => "a gzip archive. Unpack it",
        _ when start.StartsWith("PAR1\u0015"u8) => "a Parquet file. Export it as CSV",
        _ when start.StartsWith("SQLite format 3"u8) => "a run file. Give the run's id, or export it as CSV",
        _ => null,
    };

    private static Encoding? WideEncoding(ReadOnlySpan<byte> start) => start switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
        [0xFF, 0xFE, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
        _ when IsMostlyWideAscii(start, zeroAt: 1) => Encoding.Unicode,
        _ when IsMostlyWideAscii(start, zeroAt: 0) => Encoding.BigEndianUnicode,
        _ => null,
    };

    private static bool IsMostlyWideAscii(ReadOnlySpan<byte> start, int zeroAt)
    {
        var letters = 0;
        for (var at = 0; at + 1 < start.Length; at += 2)
        {
            letters += start[at + zeroAt] == 0 && start[at + 1 - zeroAt] != 0 ? 1 : 0;
        }

        return letters * 4 > start.Length;
    }
}
