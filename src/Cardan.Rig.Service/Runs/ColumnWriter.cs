using System.IO.Compression;
using System.Runtime.InteropServices;

namespace Cardan.Rig.Service.Runs;

/// <summary>Packs columns of numbers without loss. A smooth column shrinks to its noise: a few bits a value.</summary>
internal sealed class ColumnWriter
{
    private readonly List<byte> _bytes = [];
    private long[] _work = [];

    public void Write(long value)
    {
        var rest = ZigZag(value);
        for (; rest >= 0x80; rest >>= 7)
        {
            _bytes.Add((byte)(rest | 0x80));
        }

        _bytes.Add((byte)rest);
    }

    public void Write(ReadOnlySpan<long> column)
    {
        var work = Work(column.Length);
        column.CopyTo(work);
        WriteDifferences(work);
    }

    /// <summary>Values that were read from decimal text are stored as the integers that they were.</summary>
    public void Write(ReadOnlySpan<double> column)
    {
        var work = Work(column.Length);
        var decimals = 0;
        while (decimals <= Packing.MaxDecimals && !TryScale(column, Packing.PowerOfTen(decimals), work))
        {
            decimals++;
        }

        if (decimals > Packing.MaxDecimals)
        {
            decimals = Packing.RawBits;
            MemoryMarshal.Cast<double, long>(column).CopyTo(work);
        }

        Write(decimals);
        WriteDifferences(work);
    }

    /// <summary>The finished blob. The writer is then ready for the next.</summary>
    public byte[] Take()
    {
        using var packed = new MemoryStream();
        using (var deflate = new DeflateStream(packed, CompressionLevel.Optimal, leaveOpen: true))
        {
            deflate.Write(CollectionsMarshal.AsSpan(_bytes));
        }

        _bytes.Clear();
        return Packing.Seal(packed.GetBuffer().AsSpan(0, (int)packed.Length));
    }

    private static bool TryScale(ReadOnlySpan<double> column, double scale, Span<long> integers)
    {
        for (var i = 0; i < column.Length; i++)
        {
            var scaled = Math.Round(column[i] * scale);
            if (Math.Abs(scaled) > 1L << 53 || scaled / scale != column[i])
            {
                return false;
            }

            integers[i] = (long)scaled;
        }

        return true;
    }

    private void WriteDifferences(Span<long> values)
    {
        var order = BestOrder(values);
        for (var pass = 0; pass < order; pass++)
        {
            for (var i = values.Length - 1; i > 0; i--)
            {
                values[i] -= values[i - 1];
            }
        }

        Write(order);
        foreach (var head in values[..order])
        {
            Write(head);
        }

        var rest = values[order..];
        var (centre, step) = (Typical(rest), 0UL);
        for (var i = 0; i < rest.Length && step != 1; i++)
        {
            step = GreatestCommonDivisor(step, Magnitude(rest[i] - centre));
        }

        Write(centre);
        Write((long)step);
        for (var i = 0; i < rest.Length && step != 0; i++)
        {
            Write(step == 1 ? rest[i] - centre : (rest[i] - centre) / (long)step);
        }
    }

    // How many times to take differences: whichever leaves the fewest bits, judged on the column's beginning.
    private static int BestOrder(ReadOnlySpan<long> values)
    {
        Span<long> trial = stackalloc long[Math.Min(values.Length, 512)];
        values[..trial.Length].CopyTo(trial);
        var (best, fewest) = (0, long.MaxValue);
        for (var order = 0; order <= 3 && trial.Length > 0; order++)
        {
            var (centre, bits) = (Typical(trial), 32L * order);
            for (var i = 0; i < trial.Length; i++)
            {
                bits += 64 - (long)ulong.LeadingZeroCount(ZigZag(trial[i] - centre));
                trial[i] = i + 1 < trial.Length ? trial[i + 1] - trial[i] : 0;
            }

            (best, fewest) = bits < fewest ? (order, bits) : (best, fewest);
            trial = trial[..^1];
        }

        return best;
    }

    // The median of a few values from all along the column.
    private static long Typical(ReadOnlySpan<long> values)
    {
        Span<long> picks = stackalloc long[7];
        for (var i = 0; i < picks.Length; i++)
        {
            picks[i] = values[(int)((values.Length - 1) * (i * 0.618 % 1))];
        }

        picks.Sort();
        return picks[picks.Length / 2];
    }

    private static ulong GreatestCommonDivisor(ulong a, ulong b) => b == 0 ? a : GreatestCommonDivisor(b, a % b);

    private static ulong Magnitude(long value) => value < 0 ? (ulong)-value : (ulong)value;

    private static ulong ZigZag(long value) => (ulong)((value << 1) ^ (value >> 63));

    private Span<long> Work(int length)
    {
        if (_work.Length < length)
        {
            _work = new long[2 * length];
        }

        return _work.AsSpan(0, length);
    }
}
