using Cardan.Rig.Drivers.Modbus;

namespace Cardan.Rig.Drivers;

/// <summary>Refuses a key that its protocol would ignore, since the user expects it to do something.</summary>
internal static class ProtocolKeys
{
    public static void Check(DeviceSettings device)
    {
        var protocol = device.Protocol;
        var isBus = protocol is Protocol.Amt21 or Protocol.Modbus;
        var ignored = device switch
        {
            { Port: not null, IsSimulator: true } => nameof(device.Port),
            { Simulator: not null, IsSimulator: false } => nameof(device.Simulator),
            { Units: not null } when !isBus => nameof(device.Units),
            { ReplyTimeoutMs: not null, Protocol: Protocol.Text or Protocol.Witmotion or Protocol.Simulator } =>
                nameof(device.ReplyTimeoutMs),
            _ => null,
        };
        if (ignored is not null)
        {
            throw new SettingException(ignored, $"the protocol {DeviceFactory.NameOf(protocol)} has no use for it.");
        }

        if (device.Units is null)
        {
            Check(protocol, device, "");
            return;
        }

        if (device.Units.Count == 0)
        {
            throw new SettingException(nameof(device.Units), "list at least one unit.");
        }

        if (device.UnitKeys().FirstOrDefault() is { } key)
        {
            throw new SettingException(key, "where there are Units, it belongs in each of them.");
        }

        for (var n = 0; n < device.Units.Count; n++)
        {
            Check(protocol, device.Units[n], $"Units[{n}].");
        }
    }

    private static void Check(Protocol protocol, UnitSettings unit, string place)
    {
        string[] polled = [nameof(unit.Address), nameof(unit.PollHz)], angle = [nameof(unit.OffsetDeg), nameof(unit.Reverse)];
        string[] modbus = [.. polled, nameof(unit.Function), nameof(unit.Preset), nameof(unit.Columns)];
        string[] used = (protocol, unit.Preset) switch
        {
            (Protocol.Simulator, _) => [],
            (Protocol.E201, _) => [nameof(unit.Columns), nameof(unit.PollHz)],
            (Protocol.Amt21, _) => [nameof(unit.Columns), .. polled, .. angle],
            (Protocol.Witmotion, _) => [nameof(unit.Columns), nameof(unit.Axis), .. angle],
            (Protocol.Modbus, null) when unit.Registers is not null => [.. polled, nameof(unit.Function), nameof(unit.Registers)],
            (Protocol.Modbus, Preset.Witmotion or Preset.WitmotionPrecise or null) => [.. modbus, nameof(unit.Axis), .. angle],
            (Protocol.Modbus, _) => [.. modbus, .. angle],
            _ => [nameof(unit.Columns)],
        };
        if (unit.UnitKeys().Except(used).FirstOrDefault() is { } key)
        {
            var user = protocol != Protocol.Modbus ? $"the protocol {DeviceFactory.NameOf(protocol)}"
                : unit.Preset is { } preset ? $"the preset {DeviceFactory.NameOf(preset)}"
                : "a unit with its own Registers";
            throw new SettingException(place + key, $"{user} has no use for it.");
        }
    }
}
