using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.IO.Ports;
using System.Text.Json.Serialization;
using Cardan.Rig.Drivers.Simulation;

namespace Cardan.Rig.Drivers;

/// <summary>What a device speaks.</summary>
internal enum Protocol
{
    Text,
    Qsb,
    E201,
    Amt21,
    Modbus,
    Witmotion,
    Simulator,
}

/// <summary>One entry of the configuration's <c>Devices</c>: a port and what hangs on it, or the simulated bench.</summary>
internal sealed record DeviceSettings : UnitSettings, IValidatableObject
{
    [Description("The serial port, such as /dev/serial/by-id/… or COM3. 'cardan ports' lists them.")]
    public string? Port { get; init; }

    [Description("What the device speaks.")]
    public Protocol Protocol { get; init; }

    [Range(50, 20_000_000)]
    [Description("The baud rate. Default: 230400 for qsb, 9600 for modbus and witmotion, 38400 for the dyn200 preset, otherwise 115200.")]
    public int? Baud { get; init; }

    [Description("None (the default), even or odd. There are always 8 data bits.")]
    public Parity? Parity { get; init; }

    [Range(1, 2)]
    [Description("Default: 2 for the dyn200 preset, otherwise 1.")]
    public int? StopBits { get; init; }

    [Description("The level of the DTR line. Default: true, which many USB boards wait for.")]
    public bool? Dtr { get; init; }

    [Description("The level of the RTS line. Default: true.")]
    public bool? Rts { get; init; }

    [Range(0.0, 3600.0)]
    [Description("After this long without a sample the device counts as lost and its port is opened again. Default: 1.5. "
        + "0 is for a device that sends only while the shaft turns.")]
    public double? SilenceSeconds { get; init; }

    [Range(1, 1000)]
    [Description("qsb, e201, amt21, modbus: how long a reply may take, beyond its time on the wire. Default: " +
        "500 for qsb, 100 for modbus, otherwise 50.")]
    public int? ReplyTimeoutMs { get; init; }

    [Description("amt21, modbus: the sensors that share this bus, each with its own Address and Columns.")]
    public IReadOnlyList<UnitSettings>? Units { get; init; }

    [Description("simulator: the simulated bench's speed and imperfections.")]
    public SimulatorSettings? Simulator { get; init; }

    [JsonIgnore]
    public bool IsSimulator => Protocol == Protocol.Simulator;

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        try
        {
            DeviceFactory.Check(this);
            return [];
        }
        catch (SettingException error)
        {
            return [new(error.Reason, [error.Key])];
        }
    }
}
