using System.Runtime.InteropServices;
using System.Runtime.Versioning;
using System.Security;
using Microsoft.Win32;

namespace Cardan.Rig.Drivers.Serial;

/// <summary>What Device Manager knows of COM ports, from the registry's tree of bus, model and instance.</summary>
[SupportedOSPlatform("windows")]
internal static class WindowsPorts
{
    private const string DeviceTree = @"SYSTEM\CurrentControlSet\Enum";

    public static IReadOnlyList<PortInfo> Describe(IEnumerable<string> ports)
    {
        // The tree keeps every device that was ever plugged in, and an old one may have had the same port.
        var devices = Children("").SelectMany(Children).SelectMany(Children)
            .Select(id => (Id: id, Port: Value($@"{id}\Device Parameters", "PortName") as string))
            .Where(device => device.Port is not null)
            .OrderByDescending(device => IsPresent(device.Id))
            .ToLookup(device => device.Port!, device => device.Id, StringComparer.OrdinalIgnoreCase);
        return [.. ports.Select(port => devices[port].FirstOrDefault() is { } id ? Describe(port, id) : new(port))];
    }

    private static PortInfo Describe(string port, string id)
    {
        // A text may come as "@file.inf,%key%;text".
        string? Text(string name) => (Value(id, name) as string)?.Split(';')[^1];

        var description = Text("DeviceDesc") ?? Text("FriendlyName")?.Replace($"({port})", "", StringComparison.OrdinalIgnoreCase);
        var maker = Text("Mfg") is { } named && !named.StartsWith('(') ? named : null;
        return new(port, null, $"{maker} {description}".Trim(), Value($@"{id}\Device Parameters", "LatencyTimer") as int?);
    }

    private static string[] Children(string path) =>
        Read(path, key => Array.ConvertAll(key.GetSubKeyNames(), name => $@"{path}\{name}".TrimStart('\\'))) ?? [];

    private static object? Value(string path, string name) => Read(path, key => key.GetValue(name));

    private static T? Read<T>(string path, Func<RegistryKey, T?> read)
        where T : class
    {
        try
        {
            using var key = Registry.LocalMachine.OpenSubKey($@"{DeviceTree}\{path}");
            return key is null ? null : read(key);
        }
        catch (Exception error) when (error is SecurityException or UnauthorizedAccessException or IOException)
        {
            return null;
        }
    }

    private static bool IsPresent(string id) => CM_Locate_DevNodeW(out _, id, 0) == 0;

    [DllImport("cfgmgr32", CharSet = CharSet.Unicode)]
    private static extern int CM_Locate_DevNodeW(out uint node, string id, uint flags);
}
