using System.Text;
using System.Text.Unicode;
using Cardan.Core;

namespace Cardan.Rig.Drivers.Logs;

/// <summary>
/// Brings a saved file to bytes in which digits and separators are ASCII. That holds for UTF-8 and the Windows code pages as they
/// are, so only names and messages ever need decoding.
/// </summary>
internal static class SavedEncoding
{
    private const int ShownCharacters = 60;

    /// <summary>The file itself, or a stream that turns its UTF-16 or UTF-32 into UTF-8. A pipe is taken as it comes.</summary>
    /// <exception cref="BadInputException">The file is of a known kind that is not text.</exception>
    public static Stream Narrow(FileStream file, string name)
    {
        if (!file.CanSeek)
        {
            return file;
        }

        Span<byte> start = stackalloc byte[512];
        start = start[..file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
        file.Position = 0;
        if (OtherKind(start) is { } kind)
        {
            throw new BadInputException($"{name} is not text: it looks like {kind}.");
        }

        return WideEncoding(start) is { } wide ? Encoding.CreateTranscodingStream(file, wide, Encoding.UTF8) : file;
    }

    /// <summary>As UTF-8 where it is valid, and otherwise as Windows-1252.</summary>
    public static string Decode(ReadOnlySpan<byte> text) =>
        (Utf8.IsValid(text) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(1252)!).GetString(text);

    /// <summary>The text in quotes, made short and harmless for a terminal.</summary>
    public static string Quote(ReadOnlySpan<byte> text) => Quote(Decode(text));

    public static string Quote(string text) =>
        $"'{string.Concat(text.Take(ShownCharacters).Select(letter => char.IsControl(letter) ? ' ' : letter))}{(text.Length > ShownCharacters ? "…" : "")}'";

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
