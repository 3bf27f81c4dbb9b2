using System.Buffers.Binary;
using Cardan.Core.Sampling;

namespace Cardan.Rig.Drivers.Modbus;

/// <summary>One channel of a Modbus unit, and where its registers hold it.</summary>
/// <param name="Joint">Set if the value is an inclinometer's angle.</param>
internal sealed record RegisterValue(RegisterSettings Register, Channel Channel, AngleSensor? Joint = null)
{
    /// <summary>A channel's scale is fixed before the device is asked, so values with decimals are handed over in this many.</summary>
    public const int MostDecimals = 4;

    /// <summary>How many registers hold the number of decimals, high word first.</summary>
    public int DecimalsLength { get; init; } = 1;

    public int End => Register.Start + (Register.Type is RegisterType.Uint16 or RegisterType.Int16 ? 1 : 2);

    public static RegisterValue Of(RegisterSettings register, string key)
    {
        var channel = SettingException.Under(key, () => UnitSettings.ChannelOf(register.Column, nameof(register.Column)));
        var counts = channel.Unit == ChannelUnit.Counts;
        var value = new RegisterValue(register, channel with
        {
            Scale = register.DecimalsRegister is null ? register.Scale : register.Scale / Math.Pow(10, MostDecimals),
            Offset = register.Offset,
            Wrap = counts ? register.Type is RegisterType.Uint16 or RegisterType.Int16 ? 1L << 16 : 1L << 32 : null,
        });
        if (register.Scale == 0 || (counts && value.Channel.Scale != 1))
        {
            throw new SettingException(
                $"{key}.Scale", counts ? "counts take no scale and no decimals; set CountsPerRev under Channels." : "it cannot be 0.");
        }

        return value.End <= ushort.MaxValue + 1
            ? value
            : throw new SettingException($"{key}.Start", "the value ends past the last register.");
    }

    /// <summary>The raw value, from the bytes that begin with its first register.</summary>
    public double Read(ReadOnlySpan<byte> bytes, int decimals)
    {
        uint first = BinaryPrimitives.ReadUInt16BigEndian(bytes);
        uint second = End - Register.Start == 2 ? BinaryPrimitives.ReadUInt16BigEndian(bytes[2..]) : 0u;
        var both = Register.LowWordFirst ? second << 16 | first : first << 16 | second;
        var raw = Register.Type switch
        {
            RegisterType.Uint16 => first,
            RegisterType.Int16 => (short)first,
            RegisterType.Uint32 => both,
            RegisterType.Int32 => (int)both,
            _ => (double)BitConverter.UInt32BitsToSingle(both),
        };
        return Register.DecimalsRegister is null ? Joint?.NearStraight(raw) ?? raw : raw * Math.Pow(10, MostDecimals - decimals);
    }
}
