using Cardan.Rig.Drivers.Modbus;

namespace Cardan.Rig.Drivers;

/// <summary>What an earlier release's drivers got wrong in the runs that it recorded. Those samples stay as they were stored.</summary>
internal static class KnownFaults
{
    /// <summary>The warning for a run, or null.</summary>
    /// <param name="softwareVersion">Of the program that recorded the run.</param>
    public static string? Of(string softwareVersion, IEnumerable<DeviceSettings> devices)
    {
        var presets = devices.SelectMany(device => device.Units ?? [device]).Select(unit => unit.Preset);
        return softwareVersion.Split('+')[0] == "1.0.0" && presets.Contains(Preset.Dyn200)
            ? "Version 1.0.0 recorded this run, and ignored the DYN-200's decimals: 12.34 N·m was stored as 1234. "
                + "Divide the sensor's torque by 10 for each decimal that its display showed. The torque from I·ε is right."
            : null;
    }
}
