using Cardan.Rig.Drivers.Serial;

namespace Cardan.Rig.Drivers.Tests.Serial;

/// <summary>Against a copy of the layout that Linux gives /sys and /dev.</summary>
public sealed class PortListTests : IDisposable
{
    private readonly Scratch _root = new();

    public void Dispose() => _root.Dispose();

    [Fact]
    public void AdaptersAreListedWithTheirStableNamesAndPlaceholdersAreNot()
    {
        Prerequisite.Need(OperatingSystem.IsLinux(), "Linux");
        AddPort(
            "ttyUSB0",
            "usb1/1-2/1-2:1.0/ttyUSB0",
            ("../../../../product", "FT232R USB UART"),
            ("../../../../manufacturer", "FTDI"),
            ("device/latency_timer", "16"));
        AddPort("ttyACM0", "usb1/1-3/1-3:1.0", ("device/bInterfaceNumber", "00"));
        AddPort("ttyS0", "platform/serial8250", ("device/uevent", ""), ("type", "0"));
        AddPort("tty1", "virtual", ("active", ""));
        Link("dev/serial/by-path/usb-0:2", "../../ttyUSB0");
        Link("dev/serial/by-id/usb-FTDI_A1", "../../ttyUSB0");
        Link("dev/serial/by-path/usb-0:3", "../../ttyACM0");

        PortInfo[] expected =
        [
            new(_root.PathOf("dev/ttyACM0"), _root.PathOf("dev/serial/by-path/usb-0:3")),
            new(_root.PathOf("dev/ttyUSB0"), _root.PathOf("dev/serial/by-id/usb-FTDI_A1"), "FTDI FT232R USB UART", 16),
        ];
        Assert.Equal(expected, PortList.OnLinux(_root.Folder));
    }

    private void AddPort(string name, string parent, params (string Path, string Text)[] files)
    {
        var folder = $"devices/{parent}/tty/{name}";
        Link($"sys/class/tty/{name}", $"../../{folder}");
        foreach (var (path, text) in files)
        {
            var file = Path.GetFullPath(_root.PathOf($"sys/{folder}/{path}"));
            Directory.CreateDirectory(Path.GetDirectoryName(file)!);
            File.WriteAllText(file, text + "\n");
        }
    }

    private void Link(string path, string target)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(_root.PathOf(path))!);
        File.CreateSymbolicLink(_root.PathOf(path), target);
    }
}
