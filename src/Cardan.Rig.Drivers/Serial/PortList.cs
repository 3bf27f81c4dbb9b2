using System.Globalization;
using System.IO.Ports;

namespace Cardan.Rig.Drivers.Serial;

/// <param name="StableName">A name that survives replugging, where the system gives one.</param>
/// <param name="LatencyMs">How long an FTDI bridge holds bytes back.</param>
internal sealed record PortInfo(string Port, string? StableName = null, string? Description = null, int? LatencyMs = null)
{
    /// <summary>A delay up to this is small beside USB's own.</summary>
    private const int HarmlessLatencyMs = 2;

    /// <summary>What the user should change about the adapter, or null.</summary>
    public string? Warning()
    {
        var remedy = OperatingSystem.IsWindows()
            ? "In Device Manager, open the port's Properties, Port Settings, Advanced, and set Latency Timer to 1."
            : $"Write 1 to /sys/bus/usb-serial/devices/{Path.GetFileName(Port)}/latency_timer.";
        return LatencyMs > HarmlessLatencyMs
            ? $"{Port} holds bytes back for up to {LatencyMs} ms, which slows a polled sensor. {remedy}"
            : null;
    }
}

/// <summary>The machine's serial ports. None is opened, since that resets many boards.</summary>
internal static class PortList
{
    public static IReadOnlyList<PortInfo> Find()
    {
        if (OperatingSystem.IsLinux())
        {
            return OnLinux("/");
        }

        // By length first, so that COM10 follows COM9.
        string[] names = [.. SerialPort.GetPortNames().Distinct().OrderBy(name => name.Length).ThenBy(name => name)];
        return OperatingSystem.IsWindows() ? WindowsPorts.Describe(names) : [.. names.Select(name => new PortInfo(name))];
    }

    public static IReadOnlyList<PortInfo> OnLinux(string root)
    {
        // An adapter with no serial number has no entry in by-id of its own, and is then known by its USB socket.
        var links = Entries(root, "dev/serial/by-id").Concat(Entries(root, "dev/serial/by-path"))
            .ToLookup(link => Path.GetFileName(new FileInfo(link).LinkTarget));

        // The kernel lists legacy ports that have no chip behind them, with type 0.
        return
        [
            .. from tty in Entries(root, "sys/class/tty")
               let name = Path.GetFileName(tty)
               where Directory.Exists(Path.Combine(tty, "device")) && Read(tty, "type") != "0"
               select new PortInfo(
                   Path.Combine(root, "dev", name),
                   links[name].FirstOrDefault(),
                   Describe(tty),
                   int.TryParse(Read(tty, "device/latency_timer"), CultureInfo.InvariantCulture, out var latency) ? latency : null),
        ];
    }

    private static IEnumerable<string> Entries(string root, string folder) =>
        Path.Combine(root, folder) is var path && Directory.Exists(path) ? Directory.GetFileSystemEntries(path).Order() : [];

    // The USB device that names itself is a level or two above the port.
    private static string? Describe(string tty)
    {
        var folder = new DirectoryInfo(new DirectoryInfo(tty).ResolveLinkTarget(returnFinalTarget: true)?.FullName ?? tty);
        for (var level = 0; folder is not null && level < 5; level++, folder = folder.Parent)
        {
            if (Read(folder.FullName, "product") is { } product)
            {
                return $"{Read(folder.FullName, "manufacturer")} {product}".Trim();
            }
        }

        return null;
    }

    private static string? Read(string folder, string file)
    {
        try
        {
            return File.ReadAllText(Path.Combine(folder, file)).Trim();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
