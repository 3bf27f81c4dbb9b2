using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Cardan.Core.Sampling;
using Cardan.Rig.Drivers.Modbus;
using Cardan.Rig.Drivers.Text;
using Cardan.Rig.Drivers.WitMotion;

namespace Cardan.Rig.Drivers;

/// <summary>
/// One sensor: an entry of a bus's <c>Units</c>, or the only one on its port. Null leaves a key to the protocol's default.
/// </summary>
internal record UnitSettings
{
    [Description("What the device measures; for text, each field of a line in order. time_s, time_ms, time_us, time_ns; input and output "
        + "(counts), or with _deg, _rad or _rev; angle1_deg, angle2_deg, …; torque_nm; skip.")]
    public IReadOnlyList<string>? Columns { get; init; }

    [Range(0, 255)]
    [Description("amt21, modbus: the address on the bus, such as 84 or \"0x54\". Default: the factory's.")]
    public int? Address { get; init; }

    [Range(1.0, 10_000.0)]
    [Description("e201, amt21, modbus: the most polls a second. Default: 1000 for a shaft, 100 for torque, 10 for a break angle.")]
    public double? PollHz { get; init; }

    [Description("modbus: a built-in register map.")]
    public Preset? Preset { get; init; }

    [Description("modbus: the register map of a device with no preset.")]
    public IReadOnlyList<RegisterSettings>? Registers { get; init; }

    [Range(3, 4)]
    [Description("modbus: 3 reads holding registers (the default), 4 input registers.")]
    public int? Function { get; init; }

    [Description("Inclinometers: the axis that follows the joint. Default: roll.")]
    public Axis? Axis { get; init; }

    [Range(-360.0, 360.0)]
    [Description("Break-angle sensors: the reading with the joint straight. It is subtracted.")]
    public double? OffsetDeg { get; init; }

    [Description("Break-angle sensors and the dyn200 preset: changes the sign. Shafts are reversed under Channels.")]
    public bool? Reverse { get; init; }

    /// <exception cref="SettingException">The name is not a channel's.</exception>
    public static Channel ChannelOf(string column, string key) =>
        Column.Named(column)?.Channel ?? throw new SettingException(
            key, $"'{column}' is not one of input, output (counts, or with _deg, _rad or _rev), angle1_deg, angle2_deg, … and torque_nm.");

    /// <summary>The channel of a sensor that measures one thing. <c>angle1_deg</c> among the choices stands for any joint.</summary>
    public Channel OnlyChannel(params string[] choices)
    {
        var channel = Columns is [var name] ? Column.Named(name)?.Channel : null;
        if (channel is null || !choices.Any(choice => Column.Named(choice)!.Channel! with { Joint = channel.Joint } == channel))
        {
            var hint = Columns is { Count: > 1 } ? " List the sensors of one bus under Units." : "";
            throw new SettingException(nameof(Columns), $"this sensor gives one value: [\"{string.Join("\"] or [\"", choices)}\"].{hint}");
        }

        var idle = OffsetDeg is not null && channel.Quantity != Quantity.BreakAngle ? nameof(OffsetDeg)
            : Reverse is not null && channel.Unit == ChannelUnit.Counts ? nameof(Reverse)
            : null;
        return idle is null ? channel : throw new SettingException(
            idle, $"it has no effect on {channel.Name}. A shaft's direction is set under Channels, and its zero under Driveline.");
    }

    /// <summary>The keys of this record that are set.</summary>
    public IEnumerable<string> UnitKeys() =>
        typeof(UnitSettings).GetProperties().Where(key => key.GetValue(this) is not null).Select(key => key.Name);
}
