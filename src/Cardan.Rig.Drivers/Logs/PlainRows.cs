using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Cardan.Core.Sampling;
using Cardan.Rig.Drivers.Text;

namespace Cardan.Rig.Drivers.Logs;

/// <summary>
/// The fast way through a log's ordinary rows: plain decimals between single separators. It finds each number's end with one vector
/// comparison, and converts eight digits at a time. It stops at any other line, which is then <see cref="RowParser"/>'s to judge, and
/// on the lines that it takes the two agree to the last bit.
/// </summary>
internal sealed class PlainRows
{
    private const int Value = -1;
    private const int Ignored = -2;

    /// <summary>For each field: the time's exponent, <see cref="Value"/> or <see cref="Ignored"/>.</summary>
    private readonly int[] _roles;
    private readonly DecimalMark[] _marks;
    private readonly double[] _values;
    private readonly byte _separator;

    /// <param name="count">The number of fields in a row.</param>
    public PlainRows(ColumnLayout layout, LineFormat format, int count, DecimalMark[] marks)
    {
        (_roles, _marks, _values) = (new int[count], marks, new double[layout.Channels.Count]);
        _separator = format.Separator == 0 ? (byte)' ' : format.Separator;
        for (var field = 0; field < count; field++)
        {
            _roles[field] = field < layout.Columns.Count && layout.Columns[field] is { IsUsed: true } column ? column.TimeExponent ?? Value : Ignored;
        }
    }

    /// <summary>Adds rows until the block is full, a line is not plain, or only <see cref="SavedText.LineRoom"/> is left.</summary>
    /// <returns>The bytes taken: one whole line for each row.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Read(ReadOnlySpan<byte> text, SampleBlock block)
    {
        ref var bytes = ref MemoryMarshal.GetReference(text);
        var (roles, values, separator) = (_roles, _values, _separator);
        nint taken = 0;
        for (var room = block.Capacity - block.Count; room > 0 && taken < text.Length - SavedText.LineRoom; room--)
        {
            // Reads are unchecked. No field starts past `last`, and none is read further than LineRoom allows beyond it.
            var (at, last, tick, channel) = (taken, taken + LineFields.MaxLineBytes - 64, 0L, 0);
            for (var field = 0; field < roles.Length; field++)
            {
                if (field > 0 && Unsafe.Add(ref bytes, at++) != separator)
                {
                    return (int)taken;
                }

                while (Unsafe.Add(ref bytes, at) == ' ' && at <= last)
                {
                    at++;
                }

                var role = roles[field];
                if (at > last)
                {
                    return (int)taken;
                }

                if (role == Ignored && separator != ' ')
                {
                    at = CellEnd(ref bytes, at, last, separator);
                    continue;
                }

                var negative = Unsafe.Add(ref bytes, at) == '-';
                if (negative)
                {
                    at++;
                }

                var length = DigitCount(ref bytes, at);
                if (length == 0)
                {
                    return (int)taken;
                }

                var (digits, decimals) = (Digits(ref bytes, at, length), 0);
                at += length;
                var next = Unsafe.Add(ref bytes, at);
                if (next != separator && next > '\r' && next == _marks[field] switch { DecimalMark.Point => '.', DecimalMark.Comma => ',', _ => 0 })
                {
                    decimals = DigitCount(ref bytes, ++at);
                    if (decimals == 0 || length + decimals > 18)
                    {
                        return (int)taken;
                    }

                    digits = digits * Numeral.PowersOfTen[decimals] + Digits(ref bytes, at, decimals);
                    at += decimals;
                }

                if (role == Value)
                {
                    var value = decimals == 0 ? (negative ? -(long)digits : (long)digits) : new Numeral(digits, -decimals, negative).Value;
                    if (Math.Abs(values[channel++] = value) > RowParser.LargestValue)
                    {
                        return (int)taken;
                    }
                }
                else if (role != Ignored && !new Numeral(digits, -decimals, negative).TryScale(role, out tick))
                {
                    return (int)taken;
                }
            }

            var end = Unsafe.Add(ref bytes, at++);
            if (end != '\n' && end != '\r')
            {
                break;
            }

            if (end == '\r' && Unsafe.Add(ref bytes, at) == '\n')
            {
                at++;
            }

            block.Add(tick, 0, values);
            taken = at;
        }

        return (int)taken;
    }

    /// <summary>The digits in a row from here, up to 16.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int DigitCount(ref byte bytes, nint at)
    {
        var digits = Vector128.LessThan(Vector128.LoadUnsafe(ref bytes, (nuint)at) - Vector128.Create((byte)'0'), Vector128.Create((byte)10));
        return BitOperations.TrailingZeroCount(~digits.ExtractMostSignificantBits());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Digits(ref byte bytes, nint at, int length) => length <= 8
        ? UpToEightDigits(ref bytes, at, length)
        : UpToEightDigits(ref bytes, at, length - 8) * 100_000_000 + UpToEightDigits(ref bytes, at + length - 8, 8);

    /// <summary>Each multiplication joins neighbours: digits into pairs, pairs into fours, fours into the number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong UpToEightDigits(ref byte bytes, nint at, int length)
    {
        var word = Unsafe.ReadUnaligned<ulong>(ref Unsafe.Add(ref bytes, at));
        word = (BitConverter.IsLittleEndian ? word : BinaryPrimitives.ReverseEndianness(word)) << (64 - 8 * length);
        word = ((word & 0x0F0F0F0F0F0F0F0F) * (10 << 8 | 1)) >> 8;
        word = ((word & 0x00FF00FF00FF00FF) * (100 << 16 | 1)) >> 16;
        return ((word & 0x0000FFFF0000FFFF) * (10000UL << 32 | 1)) >> 32;
    }

    /// <summary>The next separator, quote or control character, or some place past <paramref name="last"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static nint CellEnd(ref byte bytes, nint at, nint last, byte separator)
    {
        for (; at <= last; at += Vector128<byte>.Count)
        {
            var letters = Vector128.LoadUnsafe(ref bytes, (nuint)at);
            var ends = Vector128.Equals(letters, Vector128.Create(separator)) | Vector128.Equals(letters, Vector128.Create((byte)'"'))
                | Vector128.LessThan(letters, Vector128.Create((byte)' '));
            if (ends.ExtractMostSignificantBits() is not 0 and var found)
            {
                return at + BitOperations.TrailingZeroCount(found);
            }
        }

        return at;
    }
}
