using System.Buffers.Binary;
using Cardan.Core.Sampling;
using Cardan.Rig.Drivers.Serial;

namespace Cardan.Rig.Drivers.Modbus;

/// <summary>One Modbus RTU unit. All its values are read by one request, so that they belong to one instant.</summary>
internal sealed class ModbusUnit : IPolledUnit
{
    private const int HoldingRegisters = 3, HighestAddress = 247;

    /// <summary>The decimals can be changed on the device's panel at any time.</summary>
    private const int RowsBetweenDecimals = 100;

    private readonly RegisterValue[] _values;
    private readonly int _start;
    private readonly byte[] _valuesRequest;
    private readonly byte[]? _decimalsRequest;
    private int _decimals;
    private int _rowsLeft;

    public ModbusUnit(string port, UnitSettings settings, EncoderOf encoderOf)
    {
        var (address, function) =
            (settings.Address ?? ModbusPreset.Defaults(settings.Preset).Address, settings.Function ?? HoldingRegisters);
        if (address is < 1 or > HighestAddress)
        {
            throw new SettingException(nameof(settings.Address), $"a Modbus address is from 1 to {HighestAddress}, not {address}.");
        }

        _values = settings.Preset is { } preset ? [ModbusPreset.Value(preset, settings, encoderOf)]
            : settings.Registers is { Count: > 0 } map ? [.. map.Select((register, n) => RegisterValue.Of(register, $"Registers[{n}]"))]
            : throw new SettingException(nameof(settings.Preset), "a Modbus unit needs a Preset, or its own map under Registers.");
        _start = _values.Min(value => value.Register.Start);
        var count = _values.Max(value => value.End) - _start;
        int[] decimals = [.. _values.Select(value => value.Register.DecimalsRegister).OfType<int>().Distinct()];
        if (count > ModbusFrame.MostRegisters || decimals.Length > 1)
        {
            throw new SettingException(
                nameof(settings.Registers),
                $"a unit's values must lie within {ModbusFrame.MostRegisters} registers and share one DecimalsRegister. " +
                "List the unit twice under Units.");
        }

        _valuesRequest = ModbusFrame.Request(address, function, _start, count);
        _decimalsRequest = decimals is [var register]
            ? ModbusFrame.Request(address, function, register, _values.Max(value => value.DecimalsLength))
            : null;
        Source = new($"{port} unit {address}", ClockKind.Polled, [.. _values.Select(value => value.Channel)]);
    }

    public Source Source { get; }

    public ReadOnlySpan<byte> Request => NeedsDecimals ? _decimalsRequest : _valuesRequest;

    public int ReplyLength => ModbusFrame.ReplyLength(Request);

    public int ToleratedNoise => ModbusFrame.ToleratedNoise;

    public string? Refusal { get; private set; }

    private bool NeedsDecimals => _decimalsRequest is not null && _rowsLeft <= 0;

    /// <summary>The pause that the standard puts between frames: 3.5 characters, and 1.75 ms at least.</summary>
    public static long Gap(LineSettings line) => Math.Max(line.WireTime(3.5), 1750 * Duration.Microsecond);

    public void Restart() => (_rowsLeft, Refusal) = (0, null);

    // An intact frame that is not the reply belongs to another request, so the reply is still owed.
    public Reply Check(ReadOnlySpan<byte> received) =>
        !ModbusFrame.FindReply(Request, received).IsEmpty ? Reply.Whole
        : received.Length == ReplyLength && !ModbusFrame.IsIntact(received) ? Reply.Corrupt
        : Reply.Missing;

    public bool Take(ReadOnlySpan<byte> reply, Span<double> values, ref long tick)
    {
        var frame = ModbusFrame.FindReply(Request, reply);
        Refusal = ModbusFrame.ExceptionCode(frame) is { } code
            ? $"{Source.Name} answers with Modbus exception {code}: {Meaning(code)}"
            : null;
        if (Refusal is not null)
        {
            return false;
        }

        var registers = ModbusFrame.Registers(frame);
        if (NeedsDecimals)
        {
            var isWide = registers.Length == sizeof(uint);
            TakeDecimals(isWide ? BinaryPrimitives.ReadUInt32BigEndian(registers) : BinaryPrimitives.ReadUInt16BigEndian(registers));
            return false;
        }

        _rowsLeft--;
        for (var n = 0; n < _values.Length; n++)
        {
            values[n] = _values[n].Read(registers[(2 * (_values[n].Register.Start - _start))..], _decimals);
            if (!double.IsFinite(values[n]))
            {
                Refusal = $"{Source.Name} gives no number for {_values[n].Channel.Name}. Check the register's Type and LowWordFirst.";
            }
        }

        return Refusal is null;
    }

    private static string Meaning(int code) => code switch
    {
        1 => "it lacks this function. Try the other Function, 3 or 4.",
        2 or 3 => "it lacks these registers. Check Preset or Registers against its manual; addresses count from 0.",
        _ => "it is busy or has failed. See its manual.",
    };

    private void TakeDecimals(uint decimals)
    {
        if (decimals > RegisterValue.MostDecimals)
        {
            Refusal =
                $"{Source.Name} reports {decimals} decimals, and {RegisterValue.MostDecimals} is the most. " +
                "Check Preset or DecimalsRegister.";
            return;
        }

        _decimals = (int)decimals;
        _rowsLeft = RowsBetweenDecimals;
    }
}
