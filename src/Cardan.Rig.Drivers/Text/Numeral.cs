using System.Globalization;

namespace Cardan.Rig.Drivers.Text;

/// <summary>What a point or a comma inside a number means.</summary>
internal enum DecimalMark
{
    /// <summary>Both start the decimals. Devices do not group thousands.</summary>
    Either,

    /// <summary>1,234.5</summary>
    Point,

    /// <summary>1.234,5</summary>
    Comma,

    /// <summary>Not known, so a number that reads in two ways, such as 1,234, does not read at all.</summary>
    Unknown,
}

/// <summary>A number as it was written, ± digits × 10^exponent, so that a decimal time stamp becomes ns with no rounding.</summary>
internal readonly record struct Numeral(ulong Digits, int Exponent, bool Negative)
{
    private const ulong RoomForADigit = 1_000_000_000_000_000_000;

    public static ReadOnlySpan<ulong> PowersOfTen =>
    [
        1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000, 1_000_000_000, 10_000_000_000, 100_000_000_000,
        1_000_000_000_000, 10_000_000_000_000, 100_000_000_000_000, 1_000_000_000_000_000, 10_000_000_000_000_000,
        100_000_000_000_000_000, 1_000_000_000_000_000_000, 10_000_000_000_000_000_000,
    ];

    /// <summary>The nearest double for up to 15 digits, and within two units in the last place beyond.</summary>
    public double Value
    {
        get
        {
            var size = Math.Abs(Exponent);
            var scale = size < PowersOfTen.Length ? PowersOfTen[size] : Math.Pow(10, size);
            var value = Digits == 0 ? 0 : Exponent < 0 ? Digits / scale : Digits * scale;
            return Negative ? 0 - value : value;
        }
    }

    /// <summary>The nearest double at any length, which takes longer.</summary>
    public double ExactValue
    {
        get
        {
            if (Digits < 1UL << 53 && Math.Abs(Exponent) < PowersOfTen.Length)
            {
                return Value;
            }

            Span<char> text = stackalloc char[40];
            text.TryWrite(CultureInfo.InvariantCulture, $"{Digits}e{Exponent}", out var length);
            var value = double.Parse(text[..length], CultureInfo.InvariantCulture);
            return Negative ? 0 - value : value;
        }
    }

    /// <summary>Reads the whole of a trimmed field, whatever the culture. <c>nan</c>, <c>inf</c> and <c>ovf</c> are not numbers.</summary>
    public static bool TryParse(ReadOnlySpan<byte> text, DecimalMark mark, out Numeral number)
    {
        if (mark != DecimalMark.Unknown)
        {
            return TryRead(text, mark, out number);
        }

        var (asPoint, asComma) = (TryRead(text, DecimalMark.Point, out var point), TryRead(text, DecimalMark.Comma, out var comma));
        number = asPoint ? point : comma;
        return asPoint && asComma ? point == comma : asPoint || asComma;
    }

    /// <summary>Whether the text is a number with one decimal mark or the other.</summary>
    public static bool IsNumber(ReadOnlySpan<byte> text) =>
        TryRead(text, DecimalMark.Point, out _) || TryRead(text, DecimalMark.Comma, out _);

    public static bool HasDigit(ReadOnlySpan<byte> text) => text.ContainsAnyInRange((byte)'0', (byte)'9');

    /// <summary>The nearest integer to this × 10^<paramref name="power"/>, if 64 bits hold it.</summary>
    public bool TryScale(int power, out long scaled)
    {
        var shift = Exponent + power;
        var size = shift switch
        {
            < -19 => UInt128.Zero,
            < 0 => ((UInt128)Digits + PowersOfTen[-shift] / 2) / PowersOfTen[-shift],
            _ => Math.BigMul(Digits, PowersOfTen[Math.Min(shift, 19)]),
        };
        scaled = Negative ? -(long)size : (long)size;
        return size <= long.MaxValue;
    }

    private static bool TryRead(ReadOnlySpan<byte> text, DecimalMark mark, out Numeral number)
    {
        if (text is [.., >= (byte)'0' and <= (byte)'9'] || mark == DecimalMark.Either)
        {
            return TryReadPlain(text, mark, out number);
        }

        // A spreadsheet's formats: a degree sign in UTF-8 or a code page, and an accountant's (4.5) and 4.5- for -4.5.
        text = text switch { [.. var bare, 0xC2, 0xB0] => bare, [.. var bare, 0xB0] => bare, _ => text };
        var size = text switch
        {
            [(byte)'(', >= (byte)'0' and <= (byte)'9', .., (byte)')'] => text[1..^1],
            [>= (byte)'0' and <= (byte)'9', .., (byte)'-'] => text[..^1],
            _ => text,
        };
        var read = TryReadPlain(size, mark, out number);
        number = size.Length < text.Length ? number with { Negative = true } : number;
        return read;
    }

    private static bool TryReadPlain(ReadOnlySpan<byte> text, DecimalMark mark, out Numeral number)
    {
        number = default;
        var at = text switch { [(byte)'-' or (byte)'+', ..] => 1, [0xE2, 0x88, 0x92, ..] => 3, _ => 0 };
        var (negative, start, digits, exponent) = (at > 0 && text[0] != '+', at, 0UL, 0);
        var count = ReadDigits(text, ref at, ref digits, ref exponent);
        if (at < text.Length && count is >= 1 and <= 3 && text[start] != '0' && mark != DecimalMark.Either)
        {
            while (GroupMarkLength(text[at..], mark) is > 0 and var length)
            {
                at += length;
                if (ReadDigits(text, ref at, ref digits, ref exponent) != 3)
                {
                    return false;
                }
            }
        }

        if (at < text.Length && (text[at] == '.' ? mark != DecimalMark.Comma : text[at] == ',' && mark != DecimalMark.Point))
        {
            at++;
            var decimals = ReadDigits(text, ref at, ref digits, ref exponent);
            (count, exponent) = (count + decimals, exponent - decimals);
        }

        if (count == 0 || !TryReadExponent(text[at..], out var power))
        {
            return false;
        }

        number = new(digits, exponent + power, negative);
        return true;
    }

    private static int ReadDigits(ReadOnlySpan<byte> text, ref int at, ref ulong digits, ref int exponent)
    {
        var (start, end, sum) = (at, at, digits);
        for (; end < text.Length && (uint)(text[end] - '0') <= 9; end++)
        {
            if (sum < RoomForADigit)
            {
                sum = sum * 10 + (uint)(text[end] - '0');
            }
            else
            {
                exponent++;
            }
        }

        (at, digits) = (end, sum);
        return end - start;
    }

    private static bool TryReadExponent(ReadOnlySpan<byte> text, out int power)
    {
        power = 0;
        return text.IsEmpty || (text.Length <= 5 && text[0] is (byte)'e' or (byte)'E' && char.IsAsciiDigit((char)text[^1])
            && int.TryParse(text[1..], NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out power));
    }

    private static int GroupMarkLength(ReadOnlySpan<byte> text, DecimalMark mark) => text switch
    {
        [(byte)',', ..] => mark == DecimalMark.Point ? 1 : 0,
        [(byte)'.', ..] => mark == DecimalMark.Comma ? 1 : 0,

        // An apostrophe or a space: plain, no-break in a code page or UTF-8, thin, narrow.
        [(byte)'\'' or (byte)' ' or 0xA0, ..] => 1,
        [0xC2, 0xA0, ..] => 2,
        [0xE2, 0x80, 0x89 or 0x99 or 0xAF, ..] => 3,
        _ => 0,
    };
}
