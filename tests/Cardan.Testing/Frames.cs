namespace Cardan.Testing;

/// <summary>What sensors send, built from their manuals.</summary>
public static class Frames
{
    public static byte[] Amt21(int position)
    {
        int Check(int lowest) => Enumerable.Range(0, 7).Aggregate(1, (parity, n) => parity ^ ((position >> (lowest + 2 * n)) & 1));
        var word = position | Check(1) << 15 | Check(0) << 14;
        return [(byte)word, (byte)(word >> 8)];
    }

    public static byte[] WitMotion(int type, params short[] values)
    {
        byte[] body = [0x55, (byte)type, .. values.SelectMany(value => new[] { (byte)value, (byte)(value >> 8) })];
        return [.. body, (byte)body.Sum(value => value)];
    }

    public static byte[] ModbusReply(byte[] request, params int[] registers) =>
        Modbus([request[0], request[1], (byte)(2 * registers.Length), .. registers.SelectMany(
            value => new[] { (byte)(value >> 8), (byte)value })]);

    /// <summary>Appends the CRC, found by long division by x¹⁶ + x¹⁵ + x² + 1.</summary>
    public static byte[] Modbus(params byte[] body)
    {
        var bits = body.SelectMany(value => Enumerable.Range(0, 8).Select(n => (value >> n) & 1)).Concat(new int[16])
            .Select((bit, n) => n < 16 ? 1 - bit : bit).ToArray();
        for (var n = 0; n < bits.Length - 16; n++)
        {
            foreach (var term in bits[n] == 1 ? new[] { 0, 1, 14, 16 } : [])
            {
                bits[n + term] ^= 1;
            }
        }

        return [.. body, .. bits[^16..].Chunk(8).Select(chunk => (byte)chunk.Select((bit, n) => bit << n).Sum())];
    }

    /// <summary>What a UART set to one baud rate makes of bytes sent without pause at another.</summary>
    public static byte[] AtWrongBaud(byte[] sent, double sentBaud, double receiverBaud)
    {
        int[] line = [.. sent.SelectMany(value => Enumerable.Range(0, 10).Select(n => ((value << 1 | 1 << 9) >> n) & 1))];
        var (received, bit) = (new List<byte>(), sentBaud / receiverBaud);
        for (var edge = 0; edge + 10 * bit < line.Length; edge++)
        {
            if (line[edge] == 0 && (edge == 0 || line[edge - 1] == 1))
            {
                received.Add((byte)Enumerable.Range(0, 8).Sum(n => line[(int)(edge + (n + 1.5) * bit)] << n));
                edge += (int)(9.5 * bit);
            }
        }

        return [.. received];
    }
}
