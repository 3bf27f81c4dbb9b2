using System.Buffers;
using System.Text;

namespace Cardan.Rig.Drivers.Text;

/// <summary>How the fields of a line are told apart.</summary>
/// <param name="Separator">
/// A table's separator, whose cells may be quoted; a space stands for any run of blanks. 0 for a device's free style: any separator,
/// and labels.
/// </param>
/// <param name="CommaInNumbers">In free style, whether a comma between digits is a decimal mark. Null decides line by line.</param>
internal readonly record struct LineFormat(byte Separator = 0, bool? CommaInNumbers = null)
{
    /// <summary>In free style, whether a date and a time are one field in spite of the spaces in them.</summary>
    public bool JoinsClock { get; init; }

    public bool PartsAtSpaces => Separator is 0 or (byte)' ';
}

/// <summary>The places of the values and labels in the line that was split last.</summary>
internal sealed class LineFields
{
    /// <summary>The most fields in a line.</summary>
    public const int MaxCount = 256;

    /// <summary>The longest line, without its end.</summary>
    public const int MaxLineBytes = 16384;

    private static readonly SearchValues<byte> LabelEnds = SearchValues.Create(":=,;|\t"u8);

    private static readonly SearchValues<byte> Filler = SearchValues.Create(" \t,;|\""u8);

    private readonly (int LabelStart, int LabelEnd, int Start, int End)[] _fields = new (int, int, int, int)[MaxCount + 1];

    /// <summary>Stops at one more than <see cref="MaxCount"/>.</summary>
    public int Count { get; private set; }

    public bool HasLabels { get; private set; }

    /// <summary>Whether a comma was taken as part of a free-style value.</summary>
    public bool HasCommaInNumber { get; private set; }

    /// <summary>Whether a line holds nothing but blanks and empty fields.</summary>
    public static bool IsBlank(ReadOnlySpan<byte> line) => !line.ContainsAnyExcept(Filler);

    public ReadOnlySpan<byte> Value(ReadOnlySpan<byte> line, int field) => line[_fields[field].Start.._fields[field].End];

    /// <summary>Empty where the value has none.</summary>
    public ReadOnlySpan<byte> Label(ReadOnlySpan<byte> line, int field) => line[_fields[field].LabelStart.._fields[field].LabelEnd];

    /// <param name="wanted">How many fields the caller needs, which settles a comma that the format leaves open.</param>
    public void Split(ReadOnlySpan<byte> line, LineFormat format, int wanted = 0)
    {
        if (format.Separator != 0)
        {
            SplitCells(line, format.Separator);
            return;
        }

        var commaInNumbers = format.CommaInNumbers ?? line.TrimEnd("; \t"u8).TrimStart(" \t"u8).ContainsAny("; \t:="u8);
        SplitFreely(line, format.JoinsClock, commaInNumbers);
        if (format.CommaInNumbers is null && HasCommaInNumber && Count < wanted && !line.TrimEnd("; \t"u8).Contains((byte)';'))
        {
            SplitFreely(line, format.JoinsClock, commaInNumbers: false);
        }
    }

    /// <summary>The count without what may trail some lines and not others: empty fields, remarks and labelled values.</summary>
    public int Width(ReadOnlySpan<byte> line, int least)
    {
        var width = Count;
        while (width > least && !(Label(line, width - 1).IsEmpty && IsReading(Value(line, width - 1))))
        {
            width--;
        }

        return width;
    }

    private static bool IsReading(ReadOnlySpan<byte> text) =>
        (!text.IsEmpty && StartsNumber(text[0]))
        || Ascii.EqualsIgnoreCase(text, "nan"u8) || Ascii.EqualsIgnoreCase(text, "inf"u8) || Ascii.EqualsIgnoreCase(text, "ovf"u8);

    private static bool StartsNumber(byte first) => IsDigit(first) || first is (byte)'-' or (byte)'+' or (byte)'.';

    private static bool IsDigit(byte letter) => (uint)(letter - '0') <= 9;

    private static bool IsBlank(byte letter) => letter is (byte)' ' or (byte)'\t';

    private static bool IsSeparator(byte letter) => letter is (byte)',' or (byte)';' or (byte)'|';

    private static int SkipBlanks(ReadOnlySpan<byte> line, int at, byte except = 0)
    {
        while (at < line.Length && IsBlank(line[at]) && line[at] != except)
        {
            at++;
        }

        return at;
    }

    private static int TrimBlanks(ReadOnlySpan<byte> line, int start, int end)
    {
        while (end > start && IsBlank(line[end - 1]))
        {
            end--;
        }

        return end;
    }

    private void SplitCells(ReadOnlySpan<byte> line, byte separator)
    {
        (Count, HasLabels, HasCommaInNumber) = (0, false, false);
        var isSpace = separator == ' ';
        line = isSpace ? line.TrimEnd(" \t"u8) : line;
        for (var at = 0; at <= line.Length && Count <= MaxCount; at++)
        {
            var start = at = SkipBlanks(line, at, except: isSpace ? default : separator);
            var quoted = at < line.Length && line[at] == '"';
            for (var open = false; at < line.Length && (open || (isSpace ? !IsBlank(line[at]) : line[at] != separator)); at++)
            {
                open ^= quoted && line[at] == '"';
            }

            var end = TrimBlanks(line, start, at);
            if (quoted && end - start >= 2 && line[end - 1] == '"')
            {
                start = SkipBlanks(line, start + 1);
                end = TrimBlanks(line, start, end - 1);
            }

            _fields[Count++] = (0, 0, start, end);
        }
    }

    private void SplitFreely(ReadOnlySpan<byte> line, bool joinsClock, bool commaInNumbers)
    {
        (Count, HasLabels, HasCommaInNumber) = (0, false, false);
        for (var at = SkipBlanks(line, 0); at < line.Length && Count <= MaxCount;)
        {
            at += line[at] == '>' ? 1 : 0;
            var (labelStart, labelEnd) = (at, at);
            if (at < line.Length && !StartsNumber(line[at]) && line[at..].IndexOfAny(LabelEnds) is > 0 and var length
                && line[at + length] is (byte)':' or (byte)'=')
            {
                (labelEnd, HasLabels) = (TrimBlanks(line, at, at + length), true);
                at = SkipBlanks(line, at + length + 1);
            }

            var start = at;
            at += joinsClock ? ClockText.LengthAtStart(line[at..]) : 0;
            for (; at < line.Length && !IsBlank(line[at]); at++)
            {
                if (IsSeparator(line[at]))
                {
                    if (!(commaInNumbers && line[at] == ',' && at > start && at + 1 < line.Length && IsDigit(line[at - 1])
                        && IsDigit(line[at + 1])))
                    {
                        break;
                    }

                    HasCommaInNumber = true;
                }
            }

            _fields[Count++] = (labelStart, labelEnd, start, at);
            at = SkipBlanks(line, at);
            at = at < line.Length && IsSeparator(line[at]) ? SkipBlanks(line, at + 1) : at;
        }
    }
}
