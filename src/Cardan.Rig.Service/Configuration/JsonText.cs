using System.Text;
using Cardan.Core;

namespace Cardan.Rig.Service.Configuration;

/// <summary>A small JSON file as editors save it and as people mistype it.</summary>
internal static class JsonText
{
    public const string LegacyCodePage = "The text is in a legacy code page, and the file does not say which. Save it as UTF-8.";

    private const int MaxBytes = 1 << 20;

    /// <summary>The file as UTF-8. A legacy code page passes through untouched, which is harmless in comments.</summary>
    public static byte[] ReadUtf8(string path, string what)
    {
        if (!File.Exists(path))
        {
            throw new BadInputException($"{path}: {what} {(Directory.Exists(path) ? "is a folder, not a file" : "does not exist")}.");
        }

        using var file = File.OpenRead(path);
        var buffer = new byte[file.CanSeek && file.Length is > 0 and <= MaxBytes ? file.Length : MaxBytes + 1];
        var bytes = buffer.AsSpan(0, file.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false));
        if (bytes.Length > MaxBytes)
        {
            throw new BadInputException($"{path}: {what} may be at most 1 MiB. Is this the right file?");
        }

        var wide = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] or [_, 0, 0, 0, ..] => Encoding.UTF32,
            [0, 0, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
            [0xFF, 0xFE, ..] or [_, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, _, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };
        ReadOnlySpan<byte> utf8 = wide is null ? bytes : Encoding.UTF8.GetBytes(wide.GetString(bytes));
        while (utf8.StartsWith(Encoding.UTF8.Preamble))
        {
            utf8 = utf8[Encoding.UTF8.Preamble.Length..];
        }

        var text = utf8.TrimEnd("\0\u001a \t\r\n"u8).ToArray();
        if (!text.Contains((byte)'\n'))
        {
            text.AsSpan().Replace((byte)'\r', (byte)'\n');
        }

        return text.Length > 0 ? text : throw new BadInputException($"{path}: {what} is empty.");
    }

    /// <summary>Names the likeliest slip at the place where parsing stopped, without quoting the text. Both count from 0.</summary>
    public static string DescribeFault(byte[] utf8, string source, int line, int column)
    {
        var start = 0;
        for (var n = 0; n < line; n++)
        {
            start += utf8.AsSpan(start).IndexOf((byte)'\n') + 1;
        }

        var at = Math.Min(start + column, utf8.Length);
        var before = Encoding.UTF8.GetString(utf8, start, at - start);
        var after = Encoding.UTF8.GetString(utf8, at, Math.Min(4, utf8.Length - at));
        var hint = (before.TrimEnd(), after.FirstOrDefault()) switch
        {
            (_, '\0') => "The text ends too soon: a closing bracket or quote is missing.",
            ([.., '\uFFFD', '\\'], _) => LegacyCodePage,
            ([.., '\\'], _) => @"Write each backslash twice, or use /, as in ""C:/data"".",
            ([.., >= '0' and <= '9', ','], >= '0' and <= '9') => "Write decimals with a point.",
            (_, '\'' or '“' or '”' or '„' or '«' or '‘' or '’') => "Use straight double quotes.",
            (_, '`') => "Remove the ``` lines that were copied with it.",
            (_, '#') => "Comments begin with //.",
            (_, '\u00A0') => "There is a no-break space here: type a plain one.",
            (_, '"' or '{') => "A comma is probably missing before this.",
            (_, 'T' or 'F' or 'N') => "Write true, false and null in lower case, and put text in double quotes.",
            _ => "Look for a missing comma, colon, quote or bracket. Keys and text need double quotes, and numbers take no unit.",
        };
        return $"{source}, line {line + 1}, column {before.Length + 1}: this is not valid JSON. {hint}";
    }
}
