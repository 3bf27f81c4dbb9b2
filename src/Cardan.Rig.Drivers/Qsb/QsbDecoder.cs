using System.Buffers;
using System.Globalization;

namespace Cardan.Rig.Drivers.Qsb;

/// <summary>One reply of a QSB.</summary>
/// <param name="Type"><c>r</c>, <c>w</c> or <c>s</c> as asked; <c>e</c> for a rejected value, <c>x</c> for an unsupported command.</param>
/// <param name="Time">In 1/512 s, if time stamps are on.</param>
internal readonly record struct QsbReply(char Type, int Register, int Data, uint? Time);

/// <summary>Cuts a QSB's bytes into replies, however they are split. Spaces and line ends are optional.</summary>
internal sealed class QsbDecoder
{
    private const int Short = 1 + 2 + 8, Stamped = Short + 8;
    private static readonly SearchValues<byte> HexDigits = SearchValues.Create("0123456789ABCDEFabcdef"u8);

    private readonly byte[] _frame = new byte[2 * Stamped];
    private int _length;
    private long _rejected;

    public long Rejected => Volatile.Read(ref _rejected);

    /// <summary>Whether the banner that follows a reset has been seen.</summary>
    public bool SawBanner { get; private set; }

    public void Reset() => (_length, SawBanner) = (0, false);

    /// <summary>Consumes bytes up to the end of the next valid reply, or all of them.</summary>
    public bool TryRead(ref ReadOnlySpan<byte> bytes, out QsbReply reply)
    {
        while (!bytes.IsEmpty)
        {
            var next = bytes[0];
            bytes = bytes[1..];
            if (next is (byte)'!' or (byte)'\r' or (byte)'\n' || _length == _frame.Length)
            {
                var frame = _frame.AsSpan(0, _length);
                _length = 0;
                if (next == '!' && TryParse(frame, out reply))
                {
                    return true;
                }

                SawBanner |= frame.IndexOf("QSB"u8) >= 0;
                Volatile.Write(ref _rejected, _rejected + (frame.IsEmpty ? 0 : 1));
            }
            else if (next != ' ')
            {
                _frame[_length++] = next;
            }
        }

        reply = default;
        return false;
    }

    private static bool TryParse(ReadOnlySpan<byte> frame, out QsbReply reply)
    {
        var valid = frame.Length is Short or Stamped && "rwsex"u8.Contains(frame[0]) && !frame[1..].ContainsAnyExcept(HexDigits);
        reply = valid
            ? new((char)frame[0], (int)Hex(frame[1..3]), (int)Hex(frame[3..Short]), frame.Length == Short ? null : Hex(frame[Short..]))
            : default;
        return valid;
    }

    private static uint Hex(ReadOnlySpan<byte> digits) => uint.Parse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture);
}
