using Cardan.Rig.Drivers.Text;

namespace Cardan.Rig.Drivers.Tables;

/// <summary>
/// The time of day that a terminal puts before each line: <c>10:15:00.123 -&gt; </c>, <c>[2026-03-01 10:15:00] </c> and the like.
/// It tells when the line reached the computer, which is too rough to use.
/// </summary>
internal static class TimePrefix
{
    private const int LongestStamp = 48;

    public static bool Leads(ReadOnlySpan<byte> line) => Strip(line).Length < line.Length;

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
        line.IndexOf((byte)']') is > 0 and < LongestStamp and var end && Numeral.HasDigit(line[..end]) ? end + 1 : 0;

    private static int ClockLength(ReadOnlySpan<byte> line)
    {
        var length = ClockText.LengthAtStart(line);

        // Python's logging puts a comma before the milliseconds.
        var hasMilliseconds = length > 0 && line[length..] is [(byte)',', _, _, _, (byte)' ', ..]
            && !line.Slice(length + 1, 3).ContainsAnyExceptInRange((byte)'0', (byte)'9');
        return hasMilliseconds ? length + 4 : length;
    }
}
