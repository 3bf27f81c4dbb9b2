using System.Buffers.Binary;
using System.IO.Hashing;

namespace Cardan.Rig.Service.Runs;

/// <summary>The wrapping of a run file's blobs. docs/run-files.md is the specification.</summary>
internal static class Packing
{
    /// <summary>In place of a column's number of decimals: its integers are the bits of the doubles.</summary>
    public const int RawBits = -1;

    public const int MaxDecimals = 15;

    /// <summary>Appends the CRC-32.</summary>
    public static byte[] Seal(ReadOnlySpan<byte> bytes)
    {
        byte[] result = [.. bytes, 0, 0, 0, 0];
        BinaryPrimitives.WriteUInt32LittleEndian(result.AsSpan(bytes.Length), Crc32.HashToUInt32(bytes));
        return result;
    }

    /// <exception cref="InvalidDataException">The checksum is wrong.</exception>
    public static ArraySegment<byte> Unseal(byte[] bytes) =>
        bytes.Length - sizeof(uint) is >= 0 and var length
        && Crc32.HashToUInt32(bytes.AsSpan(0, length)) == BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(length))
            ? new(bytes, 0, length)
            : throw new InvalidDataException("The checksum is wrong.");

    public static double PowerOfTen(int decimals) =>
        ((ReadOnlySpan<double>)[1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15])[decimals];
}
