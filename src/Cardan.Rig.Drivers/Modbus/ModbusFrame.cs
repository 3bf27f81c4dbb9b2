using System.Buffers.Binary;

namespace Cardan.Rig.Drivers.Modbus;

/// <summary>Modbus RTU frames for reading registers. USB hides the pauses between frames, so they are found by length and CRC.</summary>
internal static class ModbusFrame
{
    public const int MostRegisters = 125;

    /// <summary>Unit, function, byte count or exception code, and CRC: all of an exception, and a reply without its registers.</summary>
    public const int Overhead = 5;

    /// <summary>An RS-485 line can give a stray byte whenever a driver turns on or off. Too few to hide a frame are let pass.</summary>
    public const int ToleratedNoise = Overhead - 1;

    private const byte ExceptionFlag = 0x80;
    private const ushort Polynomial = 0xA001;

    public static byte[] Request(int unit, int function, int start, int count)
    {
        byte[] frame = [(byte)unit, (byte)function, (byte)(start >> 8), (byte)start, 0, (byte)count, 0, 0];
        BinaryPrimitives.WriteUInt16LittleEndian(frame.AsSpan(^2), Crc(frame.AsSpan(..^2)));
        return frame;
    }

    public static int ReplyLength(ReadOnlySpan<byte> request) => Overhead + 2 * request[5];

    /// <summary>The reply to this request, if the bytes hold it and little else; otherwise empty.</summary>
    public static ReadOnlySpan<byte> FindReply(ReadOnlySpan<byte> request, ReadOnlySpan<byte> received)
    {
        for (var start = 0; start <= ToleratedNoise && start + Overhead <= received.Length; start++)
        {
            var rest = received[start..];
            var refused = rest[1] == (request[1] | ExceptionFlag);
            var length = refused ? Overhead : ReplyLength(request);
            if (rest[0] == request[0] && (refused || (rest[1] == request[1] && rest[2] == length - Overhead))
                && rest.Length >= length && received.Length - length <= ToleratedNoise && Crc(rest[..length]) == 0)
            {
                return rest[..length];
            }
        }

        return [];
    }

    /// <summary>Whether the bytes are one frame with a good CRC, whoever sent it.</summary>
    public static bool IsIntact(ReadOnlySpan<byte> frame) => Crc(frame) == 0;

    public static int? ExceptionCode(ReadOnlySpan<byte> reply) => (reply[1] & ExceptionFlag) == 0 ? null : reply[2];

    public static ReadOnlySpan<byte> Registers(ReadOnlySpan<byte> reply) => reply[3..^2];

    // Over a frame that ends in its own CRC, this gives 0.
    private static ushort Crc(ReadOnlySpan<byte> bytes)
    {
        int crc = ushort.MaxValue;
        foreach (var value in bytes)
        {
            crc ^= value;
            for (var bit = 0; bit < 8; bit++)
            {
                crc = (crc >> 1) ^ (crc % 2 == 1 ? Polynomial : 0);
            }
        }

        return (ushort)crc;
    }
}
