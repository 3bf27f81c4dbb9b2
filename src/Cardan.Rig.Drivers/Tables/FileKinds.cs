using System.Buffers;
using System.Text;
using Cardan.Rig.Drivers.Text;

namespace Cardan.Rig.Drivers.Tables;

/// <summary>Tells what a file is from its first bytes, whatever its name.</summary>
internal static class FileKinds
{
    public const string LogicLevels =
        "Levels are not angles: decode each encoder's A and B into counts first, as with the analyser's quadrature decoder";

    private const string Export = "Export it as CSV";
    private const string Unpack = "Unpack it first";

    /// <summary>So many clean lines in a row hardly ever occur in binary data.</summary>
    private const int TextLines = 3;

    /// <summary>One byte in nine of random data is a control character, and more of most binary formats.</summary>
    private const double BinaryControlShare = 0.02;

    // Without the tab, the line ends, the Ctrl-Z of DOS and the escape of a terminal's colours.
    private static readonly SearchValues<byte> Controls =
        SearchValues.Create([.. Enumerable.Range(0, ' ').Except(['\t', '\n', '\r', 0x1A, 0x1B]).Select(code => (byte)code)]);

    private static readonly SearchValues<byte> DigitsAndMarks = SearchValues.Create("0123456789-.,; \t"u8);

    private static readonly (string Signature, string Kind)[] Signatures =
    [
        ("PAR1\u0015", $"a Parquet file. {Export}"),
        ("SQLite format 3", "a run file. Give the run's id, or export it as CSV"),
        ("TDSm", $"a LabVIEW TDMS file. {Export}"),
        ("MATLAB 5.0 MAT", $"a MATLAB file. {Export}"),
        ("MATLAB 7.3 MAT", $"a MATLAB file. {Export}"),
        ("\u0089HDF\r\n", $"an HDF5 file. {Export}"),
        ("\u0093NUMPY", $"a NumPy array. {Export}"),
        ("MDF     ", $"an ASAM MDF measurement. {Export}"),
        ("RIFF", $"a sound or video recording. {Export}"),
        ("%PDF-", "a PDF document. Give the file that its numbers came from"),
        ("\u0089PNG", "a picture. Give the file that its numbers came from"),
        ("\u00ff\u00d8\u00ff\u00e0", "a picture. Give the file that its numbers came from"),
        ("<SALEAE>", $"a logic analyser's capture. {LogicLevels}"),
        ("$date", $"a logic analyser's capture (VCD). {LogicLevels}"),
        ("$version", $"a logic analyser's capture (VCD). {LogicLevels}"),
        ("$timescale", $"a logic analyser's capture (VCD). {LogicLevels}"),
        ("7z\u00bc\u00af", $"a 7-Zip archive. {Unpack}"),
        ("Rar!\u001a", $"a RAR archive. {Unpack}"),
        ("\u00fd7zXZ", $"an xz archive. {Unpack}"),
        ("BZh91AY", $"a bzip2 archive. {Unpack}"),
        ("(\u00b5/\u00fd", $"a Zstandard archive. {Unpack}"),
    ];

    public static bool IsGzip(ReadOnlySpan<byte> start) => start is [0x1F, 0x8B, ..];

    /// <summary>An .xlsx workbook is one.</summary>
    public static bool IsZip(ReadOnlySpan<byte> start) => start is [(byte)'P', (byte)'K', 3, 4, ..];

    /// <summary>The container of an .xls workbook, and of an .xlsx with a password.</summary>
    public static bool IsCompound(ReadOnlySpan<byte> start) => start is [0xD0, 0xCF, 0x11, 0xE0, ..];

    /// <summary>What a file that is no table looks like, and what to do with it. Null if it is of no known kind.</summary>
    public static string? Unreadable(ReadOnlySpan<byte> start)
    {
        const int TarSignatureAt = 257;
        var text = Encoding.Latin1.GetString(start);
        if (IsGzip(start) || IsZip(start) || IsCompound(start) || text.IndexOf("ustar", StringComparison.Ordinal) == TarSignatureAt)
        {
            return $"an archive within an archive. {Unpack}";
        }

        return Array.Find(Signatures, known => text.StartsWith(known.Signature, StringComparison.Ordinal)).Kind;
    }

    /// <summary>A terminal's log may start with noise and end in zeros, but it has clean lines between them.</summary>
    public static bool IsBinary(ReadOnlySpan<byte> start)
    {
        var clean = 0;
        foreach (var range in start.SplitAny("\r\n"u8))
        {
            var line = start[range];
            if (!line.IsEmpty)
            {
                clean = !line.ContainsAny(Controls) && Numeral.HasDigit(line) ? clean + 1 : 0;
            }

            if (clean == TextLines)
            {
                return false;
            }
        }

        // A device may frame each of its lines with a control character.
        var isMostlyDigits = 2 * start.CountAny(DigitsAndMarks) > start.Length;
        return !isMostlyDigits && start.CountAny(Controls) > Math.Max(TextLines, BinaryControlShare * start.Length);
    }

    /// <summary>UTF-16 or UTF-32, or else null: in UTF-8 and the code pages, digits and separators are ASCII as they are.</summary>
    public static Encoding? WideEncoding(ReadOnlySpan<byte> start) => start switch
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
