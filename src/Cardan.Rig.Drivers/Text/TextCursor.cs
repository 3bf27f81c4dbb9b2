using System.Text;

namespace Cardan.Rig.Drivers.Text;

/// <summary>Takes the parts of a date or a time off the front of a text. A part that is not there leaves the text as it was.</summary>
internal ref struct TextCursor(ReadOnlySpan<byte> text)
{
    public ReadOnlySpan<byte> Rest { get; private set; } = text;

    /// <summary>How many digits come next.</summary>
    public readonly int Digits => Rest.IndexOfAnyExceptInRange((byte)'0', (byte)'9') is >= 0 and var count ? count : Rest.Length;

    /// <summary>A whole run of digits, if it has such a length.</summary>
    public bool TakeNumber(int shortest, int longest, out int number)
    {
        var digits = Digits;
        var fits = digits >= shortest && digits <= longest;
        number = fits ? TakeDigits(digits) : 0;
        return fits;
    }

    /// <summary>So many digits, up to nine, which the caller knows to be there.</summary>
    public int TakeDigits(int count)
    {
        var number = 0;
        foreach (var digit in Rest[..count])
        {
            number = 10 * number + (digit - '0');
        }

        Skip(count);
        return number;
    }

    /// <summary>In either case.</summary>
    public bool Take(ReadOnlySpan<byte> word)
    {
        var found = Rest.Length >= word.Length && Ascii.EqualsIgnoreCase(Rest[..word.Length], word);
        Skip(found ? word.Length : 0);
        return found;
    }

    public bool TakeAny(ReadOnlySpan<byte> letters)
    {
        var found = !Rest.IsEmpty && letters.Contains(Rest[0]);
        Skip(found ? 1 : 0);
        return found;
    }

    public void Skip(int count) => Rest = Rest[count..];
}
