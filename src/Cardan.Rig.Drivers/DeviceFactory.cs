using System.IO.Ports;
using System.Text.RegularExpressions;
using Cardan.Core.Comparison;
using Cardan.Core.Sampling;
using Cardan.Rig.Drivers.Amt21;
using Cardan.Rig.Drivers.E201;
using Cardan.Rig.Drivers.Modbus;
using Cardan.Rig.Drivers.Qsb;
using Cardan.Rig.Drivers.Serial;
using Cardan.Rig.Drivers.Simulation;
using Cardan.Rig.Drivers.Text;
using Cardan.Rig.Drivers.WitMotion;

namespace Cardan.Rig.Drivers;

/// <summary>A shaft's encoder as configured, or null while only a device's own settings are known.</summary>
internal delegate ShaftEncoder? EncoderOf(Quantity shaft);

/// <summary>Turns settings into a device, with each protocol's defaults. Nothing is opened until the device runs.</summary>
internal static partial class DeviceFactory
{
    private const double DefaultSilenceSeconds = 1.5;

    /// <exception cref="Core.BadInputException">The settings cannot be used; the message names the key.</exception>
    public static IDevice Create(DeviceSettings settings, BenchSetup setup) =>
        settings.IsSimulator
            ? new SimulatedBench(settings.Simulator ?? new(), setup)
            : CreateSerial(settings, shaft => shaft == Quantity.Input ? setup.Input : setup.Output);

    /// <summary>Finds every fault that does not depend on the rest of the configuration.</summary>
    public static void Check(DeviceSettings settings)
    {
        if (settings.IsSimulator)
        {
            ProtocolKeys.Check(settings);
        }
        else
        {
            CreateSerial(settings, _ => null);
        }
    }

    public static SerialDevice CreateSerial(DeviceSettings settings, EncoderOf encoderOf)
    {
        ProtocolKeys.Check(settings);
        var line = Line(settings);
        var silence = settings.SilenceSeconds ?? DefaultSilenceSeconds;
        long Timeout(int defaultMs) => (settings.ReplyTimeoutMs ?? defaultMs) * Duration.Millisecond;
        IProtocol protocol = settings.Protocol switch
        {
            Protocol.Qsb => new QsbProtocol(line.Port, settings, Timeout(500)),
            Protocol.E201 => Bus(settings, silence, unit => new E201Unit(line.Port, unit), E201Unit.Gap, Timeout(50)),
            Protocol.Amt21 => Bus(settings, silence, unit => new Amt21Unit(line.Port, unit, encoderOf), Amt21Unit.Gap, Timeout(50)),
            Protocol.Modbus =>
                Bus(settings, silence, unit => new ModbusUnit(line.Port, unit, encoderOf), ModbusUnit.Gap(line), Timeout(100)),
            Protocol.Witmotion => new WitMotionProtocol(line.Port, settings),
            _ => new TextProtocol(line.Port, settings),
        };
        return new(line, NameOf(settings.Protocol), protocol, (long)(silence * Duration.Second));
    }

    public static string NameOf<T>(T choice)
        where T : struct, Enum => choice.ToString().ToLowerInvariant();

    public static LineSettings Line(DeviceSettings settings)
    {
        if (string.IsNullOrWhiteSpace(settings.Port) || settings.Port.Any(char.IsControl))
        {
            throw new SettingException(
                nameof(settings.Port), "name the device's port, such as /dev/ttyUSB0 or COM3. 'cardan ports' lists them.");
        }

        if (settings.Parity is Parity.Mark or Parity.Space)
        {
            throw new SettingException(nameof(settings.Parity), "it is none, even or odd.");
        }

        var presets = (settings.Units ?? [settings]).Select(unit => ModbusPreset.Defaults(unit.Preset)).ToList();
        var baud = settings.Baud ?? settings.Protocol switch
        {
            Protocol.Qsb => 230400,
            Protocol.Witmotion => 9600,
            Protocol.Modbus => presets.DistinctBy(preset => preset.Baud).Count() == 1 ? presets[0].Baud : throw new SettingException(
                nameof(settings.Baud), "these units leave the factory with different baud rates. Set them all to one, and give it here."),
            _ => 115200,
        };

        // A receiver that expects one stop bit takes a second as a pause.
        var stopBits = settings.StopBits ?? presets.Max(preset => preset.StopBits);
        return new(PortName(settings.Port), baud, settings.Parity ?? Parity.None, stopBits, settings.Dtr ?? true, settings.Rts ?? true);
    }

    /// <summary>Other programs want <c>\\.\COM12</c> for a high port number. System.IO.Ports adds that prefix itself.</summary>
    private static string PortName(string typed) =>
        WindowsPortName().Match(typed) is { Success: true } match ? $"COM{match.Groups["number"]}" : typed;

    [GeneratedRegex(@"^\s*([\\/]+[.?][\\/]+)?COM(?<number>[0-9]+):?\s*$", RegexOptions.IgnoreCase)]
    private static partial Regex WindowsPortName();

    private static PolledBus Bus(DeviceSettings settings, double silence, Func<UnitSettings, IPolledUnit> create, long gap, long timeout)
    {
        var requests = new HashSet<string>();
        (IPolledUnit, double) Station(UnitSettings unitSettings)
        {
            var unit = create(unitSettings);
            var pollHz = unitSettings.PollHz ?? unit.Source.Channels.Max(channel => channel.Quantity switch
            {
                Quantity.BreakAngle => 10,
                Quantity.Torque => 100,
                _ => 1000,
            });
            if (!requests.Add(Convert.ToHexString(unit.Request)))
            {
                throw new SettingException(nameof(unitSettings.Address), "an earlier unit has the same address. Each needs its own.");
            }

            return silence == 0 || silence * pollHz > 1 ? (unit, pollHz) : throw new SettingException(
                nameof(unitSettings.PollHz), "the time between polls must be shorter than SilenceSeconds.");
        }

        return new(
            settings.Units is { } units
                ? [.. units.Select((unit, n) => SettingException.Under($"Units[{n}]", () => Station(unit)))]
                : [Station(settings)],
            gap,
            timeout);
    }
}
