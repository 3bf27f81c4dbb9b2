namespace Cardan.Rig.Drivers.Logs;

/// <summary>
/// The time of day that a terminal puts before each line: <c>10:15:00.123 -&gt; </c>, <c>[2026-03-01 10:15:00] </c> and the like.
/// It tells when the line reached the computer, which is too rough to use.
/// </summary>
internal static class TimePrefix
{
    private const int LongestStamp = 48;

    /// <summary>The line without its prefix. A time that a comma or a semicolon follows is a column, and stays.</summary>
    public static ReadOnlySpan<byte> Strip(ReadOnlySpan<byte> line)
    {
        var bracketed = line.StartsWith((byte)'[');
        var length = bracketed ? BracketLength(line) : ClockLength(line);
        if (length == 0)
        {
            return line;
        }

        var rest = line[length..].TrimStart(" \t"u8);
        var arrow = rest switch
        {
            [(byte)'-', (byte)'>', ..] => 2,
            [0xE2, 0x86, 0x92, ..] => 3,
            [(byte)'>' or (byte)':' or (byte)'-', (byte)' ' or (byte)'\t', ..] or [(byte)'>'] => 1,
            _ => 0,
        };
        var standsApart = bracketed || arrow > 0 || rest.Length < line.Length - length;
        return standsApart && rest is not [(byte)',' or (byte)';' or (byte)'|', ..] ? rest[arrow..].TrimStart((byte)' ') : line;
    }

    private static int BracketLength(ReadOnlySpan<byte> line) =>
        line.IndexOf((byte)']') is > 0 and < LongestStamp and var end && line[..end].ContainsAnyInRange((byte)'0', (byte)'9') ? end + 1 : 0;

    private static int ClockLength(ReadOnlySpan<byte> line)
    {
        var at = DateLength(line);
        var hourEnd = Digits(line, at);
        if (hourEnd - at is not (1 or 2) || line[hourEnd..] is not [(byte)':', _, _, (byte)':', >= (byte)'0' and <= (byte)'9', ..])
        {
            return 0;
        }

        at = Run(line, hourEnd, "0123456789:."u8);
        at -= line[at - 1] == ':' ? 1 : 0;
        at += line[at..] is [(byte)',', _, _, _, (byte)' ', ..] && Digits(line, at + 1) == at + 4 ? 4 : 0;
        return line[at..] switch
        {
            [(byte)'Z', ..] => at + 1,
            [(byte)'+' or (byte)'-', >= (byte)'0' and <= (byte)'9', ..] => Run(line, at + 1, "0123456789:"u8),
            [(byte)' ', (byte)'A' or (byte)'P', (byte)'M', ..] => at + 3,
            _ => at,
        };
    }

    /// <summary>Of <c>2026-03-01T</c>, <c>01.03.2026 </c> or <c>Mar 01 </c>.</summary>
    private static int DateLength(ReadOnlySpan<byte> line) =>
        line is [>= (byte)'A' and <= (byte)'Z', >= (byte)'a', >= (byte)'a', (byte)' ', _, >= (byte)'0' and <= (byte)'9', (byte)' ', ..] ? 7
        : Run(line, 0, "0123456789-/."u8) is >= 8 and var end && line[end..] is [(byte)' ' or (byte)'T' or (byte)'_', ..] ? end + 1
        : 0;

    private static int Digits(ReadOnlySpan<byte> line, int at) => Run(line, at, "0123456789"u8);

    private static int Run(ReadOnlySpan<byte> line, int at, ReadOnlySpan<byte> letters)
    {
        while (at < line.Length && letters.Contains(line[at]))
        {
            at++;
        }

        return at;
    }
}
