using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Cardan.Core.Sampling;
using Cardan.Rig.Drivers.Tables;
using Cardan.Rig.Drivers.Text;

namespace Cardan.Rig.Drivers.Logs;

/// <summary>
/// The fast way through a log's ordinary rows: plain decimals between single separators. One vector comparison finds where the numbers
/// in 32 bytes end, and each is converted 16 digits at a time. It stops at any other line, which is then <see cref="RowParser"/>'s to
/// judge. On the lines that it takes, the two agree to the last bit.
/// </summary>
internal sealed class PlainRows
{
    private const int BatchRows = 512;
    private const int Value = -1;
    private const int Ignored = -2;

    /// <summary>Stands for no decimal mark: what ends a run of digits is never a digit.</summary>
    private const byte NoMark = (byte)'0';

    private readonly Field[] _fields;
    private readonly long[] _ticks = new long[BatchRows];
    private readonly double[] _values;
    private readonly byte _separator;

    /// <param name="count">The number of fields in a row.</param>
    public PlainRows(ColumnLayout layout, LineFormat format, int count, DecimalMark[] marks)
    {
        (_fields, _values) = (new Field[count], new double[layout.Channels.Count * BatchRows]);
        _separator = format.Separator == 0 ? (byte)' ' : format.Separator;
        for (var (field, channel) = (0, 0); field < count; field++)
        {
            var role = layout.Columns.ElementAtOrDefault(field) is { IsUsed: true } column ? column.TimeExponent ?? Value : Ignored;
            var mark = marks[field] switch
            {
                DecimalMark.Point => (byte)'.',
                DecimalMark.Comma when format.Separator != ',' && format.CommaInNumbers is not false => (byte)',',
                _ => NoMark,
            };
            _fields[field] = new(role, role == Value ? BatchRows * channel++ : 0, mark);
        }
    }

    /// <summary>Adds rows until the block is full, a line is not plain, or only <see cref="SavedText.LineRoom"/> is at hand.</summary>
    public void Read(SavedText text, SampleBlock block)
    {
        for (var rows = BatchRows; rows == BatchRows;)
        {
            (rows, var bytes) = ReadBatch(text.Ahead(), Math.Min(BatchRows, block.Capacity - block.Count));
            text.Skip(bytes, rows);
            var first = block.Count;
            block.Count += rows;
            _ticks.AsSpan(0, rows).CopyTo(block.Ticks[first..]);
            block.Arrivals[first..].Clear();
            for (var channel = 0; channel * BatchRows < _values.Length; channel++)
            {
                _values.AsSpan(channel * BatchRows, rows).CopyTo(block.Values(channel)[first..]);
            }
        }
    }

    /// <summary>The number that 1 to 16 digits make. Each multiplication joins neighbours: digits into pairs, pairs into fours.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Digits(ref byte first, nint length)
    {
        var digits = Vector128.LoadUnsafe(ref first) - Vector128.Create((byte)'0');

        // Moves the last digit to the last lane. Lanes whose index would be negative are zeroed.
        var places = Vector128<sbyte>.Indices + Vector128.Create((sbyte)(length - 16));
        digits = Vector128.ShuffleNative(digits, places.AsByte()) & Vector128.GreaterThan(places, Vector128<sbyte>.AllBitsSet).AsByte();
        var pairs = (digits.AsUInt16() * (10 << 8 | 1)) >>> 8;
        var fours = (pairs.AsUInt32() * (100 << 16 | 1)) >>> 16;
        var eights = (fours * 10_000 + (fours.AsUInt64() >>> 32).AsUInt32()).AsInt32();
        return eights[0] * 100_000_000L + eights[2];
    }

    // A call in this loop would cost it its registers.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Rows, int Bytes) ReadBatch(ReadOnlySpan<byte> text, int most)
    {
        ref var line = ref MemoryMarshal.GetReference(text);
        var (row, taken, separator) = (0, 0, _separator);
        for (; row < most && taken < text.Length - SavedText.LineRoom; row++)
        {
            var stops = new Stops(ref line);
            nint end = -1;
            foreach (ref readonly var field in _fields.AsSpan())
            {
                if (end >= 0 && Unsafe.Add(ref line, end) != separator)
                {
                    return (row, taken);
                }

                var start = end + 1;
                end = stops.Next(ref line);
                if (field.Role == Ignored && separator != ' ')
                {
                    while (Unsafe.Add(ref line, end) is >= (byte)' ' and not (byte)'"' and var letter && letter != separator
                        && end < Stops.Reach)
                    {
                        end = stops.Next(ref line);
                    }

                    continue;
                }

                var negative = false;
                while (end == start && !negative && Unsafe.Add(ref line, start) is (byte)' ' or (byte)'-')
                {
                    negative = Unsafe.Add(ref line, start++) == '-';
                    end = stops.Next(ref line);
                }

                var length = end - start;
                if ((nuint)(length - 1) >= 16)
                {
                    return (row, taken);
                }

                var digits = Digits(ref Unsafe.Add(ref line, start), length);
                var decimals = 0;
                if (Unsafe.Add(ref line, end) == field.Mark)
                {
                    start = end + 1;
                    end = stops.Next(ref line);
                    decimals = (int)(end - start);
                    if ((uint)(decimals - 1) >= 16 || length + decimals > 18)
                    {
                        return (row, taken);
                    }

                    digits = digits * Power(decimals) + Digits(ref Unsafe.Add(ref line, start), decimals);
                }

                if (field.Role == Value)
                {
                    // 15 digits are within RowParser's largest value.
                    if (length > 15)
                    {
                        return (row, taken);
                    }

                    double value = negative ? -digits : digits;
                    _values[field.Offset + row] = decimals == 0 ? value : value / Power(decimals);
                }
                else if (field.Role != Ignored)
                {
                    var shift = field.Role - decimals;
                    var tick = shift >= 0 ? digits * Power(shift) : (digits + Power(-shift) / 2) / Power(-shift);
                    if (length + field.Role > 19 || tick < 0)
                    {
                        return (row, taken);
                    }

                    _ticks[row] = negative ? -tick : tick;
                }
            }

            if (end >= Stops.Reach || Unsafe.Add(ref line, end) is not ((byte)'\n' or (byte)'\r'))
            {
                break;
            }

            if (Unsafe.Add(ref line, end) == '\r' && Unsafe.Add(ref line, end + 1) == '\n')
            {
                end++;
            }

            line = ref Unsafe.Add(ref line, end + 1);
            taken += (int)end + 1;
        }

        return (row, taken);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static long Power(int exponent) => (long)Numeral.PowersOfTen[exponent];
    }

    /// <param name="Role">The time's exponent, <see cref="Value"/> or <see cref="Ignored"/>.</param>
    /// <param name="Offset">Where a value's column starts in the batch.</param>
    private readonly record struct Field(int Role, int Offset, byte Mark);

    /// <summary>
    /// The places in a line that hold no digit, one after the other. Reads are unchecked: no place is more than 32 past
    /// <see cref="Reach"/>, and <see cref="SavedText.LineRoom"/> leaves room for a vector beyond that.
    /// </summary>
    private struct Stops
    {
        public const int Reach = LineFields.MaxLineBytes;

        private nint _window;
        private uint _left;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Stops(ref byte line) => _left = Find(ref line);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public nint Next(ref byte line)
        {
            while (_left == 0 && _window < Reach)
            {
                _window += Vector256<byte>.Count;
                _left = Find(ref Unsafe.Add(ref line, _window));
            }

            var place = _window + BitOperations.TrailingZeroCount(_left);
            _left &= _left - 1;
            return place;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static uint Find(ref byte first) =>
            Vector256.GreaterThan(Vector256.LoadUnsafe(ref first) - Vector256.Create((byte)'0'), Vector256.Create((byte)9))
                .ExtractMostSignificantBits();
    }
}
