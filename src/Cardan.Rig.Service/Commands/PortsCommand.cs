using System.CommandLine;
using Cardan.Rig.Drivers.Serial;

namespace Cardan.Rig.Service.Commands;

/// <summary><c>cardan ports</c>: the machine's serial ports.</summary>
internal static class PortsCommand
{
    public static Command Create()
    {
        var json = CommonOptions.Json();
        var command = new Command("ports", "List the serial ports, with names that survive replugging.") { json };
        command.SetAction(parsed => Print(PortList.Find(), parsed.GetValue(json)));
        return command;
    }

    private static void Print(IReadOnlyList<PortInfo> ports, bool json)
    {
        if (json)
        {
            Terminal.WriteJson(ports);
        }
        else if (ports.Count == 0)
        {
            Console.WriteLine("No serial port was found. Plug the device in, with a cable that carries data as well as power.");
        }
        else
        {
            // Not a table, which would wrap the names that are there to be copied.
            Terminal.WriteFacts([.. ports.Select(port => (port.Port, $"{port.StableName}  {port.Description}".Trim()))]);
            var stable = ports.Any(port => port.StableName is not null) ? " Use the longer name: it survives replugging." : "";
            Console.Error.WriteLine($"'cardan probe PORT' shows what one gives.{stable}");
        }

        foreach (var warning in ports.Select(port => port.Warning()).OfType<string>())
        {
            Terminal.Warn(warning);
        }
    }
}
