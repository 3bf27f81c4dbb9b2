using System.IO.Compression;
using System.Runtime.InteropServices;

namespace Cardan.Rig.Service.Runs;

/// <summary>Reads what <see cref="ColumnWriter"/> wrote, one blob after another through the same buffer.</summary>
internal sealed class ColumnReader
{
    private byte[] _bytes = new byte[4096];
    private int _length;
    private int _position;

    /// <exception cref="InvalidDataException">The blob is damaged.</exception>
    public void Load(byte[] blob)
    {
        var packed = Packing.Unseal(blob);
        using var inflate = new DeflateStream(new MemoryStream(blob, packed.Offset, packed.Count), CompressionMode.Decompress);
        (_length, _position) = (0, 0);
        while (inflate.Read(_bytes.AsSpan(_length)) is > 0 and var read)
        {
            _length += read;
            if (_length == _bytes.Length)
            {
                Array.Resize(ref _bytes, 2 * _length);
            }
        }
    }

    public long Read()
    {
        var value = 0UL;
        for (var shift = 0; _position < _length; shift += 7)
        {
            var next = _bytes[_position++];
            value |= (next & 0x7FUL) << shift;
            if (next < 0x80)
            {
                return (long)(value >> 1) ^ -(long)(value & 1);
            }
        }

        throw new InvalidDataException("The blob ends too soon.");
    }

    public int Read(int least, int most) =>
        Read() is var value && value >= least && value <= most ? (int)value : throw new InvalidDataException("A field is out of range.");

    public void Read(Span<long> column)
    {
        var order = Read(0, column.Length);
        for (var i = 0; i < order; i++)
        {
            column[i] = Read();
        }

        var (centre, step) = (Read(), Read());
        for (var i = order; i < column.Length; i++)
        {
            column[i] = step == 0 ? centre : centre + step * Read();
        }

        for (var pass = 0; pass < order; pass++)
        {
            for (var i = 1; i < column.Length; i++)
            {
                column[i] += column[i - 1];
            }
        }
    }

    public void Read(Span<double> column)
    {
        var decimals = Read(Packing.RawBits, Packing.MaxDecimals);
        var integers = MemoryMarshal.Cast<double, long>(column);
        Read(integers);
        if (decimals != Packing.RawBits)
        {
            var scale = Packing.PowerOfTen(decimals);
            for (var i = 0; i < column.Length; i++)
            {
                column[i] = integers[i] / scale;
            }
        }
    }
}
