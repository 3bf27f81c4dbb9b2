using Cardan.Core;
using Cardan.Rig.Drivers.Serial;
using Cardan.Rig.Service.Acquisition;

namespace Cardan.Rig.Service.Setup;

/// <summary>The ports that a page may name. A port is a path, and listening shows what it holds, so no other is opened.</summary>
/// <param name="offered">Ports that the system does not list, which whoever started the service named.</param>
internal sealed class PortChoice(LiveBench bench, IReadOnlyList<string> offered)
{
    /// <summary>The machine's own come first, by the name that survives replugging unless the configuration has the other.</summary>
    public IReadOnlyList<PortInfo> All()
    {
        string[] named = [.. bench.Configuration.Devices.Select(device => device.Port).OfType<string>(), .. offered];
        var found = PortList.Find().Select(port => named.Contains(port.Port) ? port : port with { Port = port.StableName ?? port.Port });
        return [.. found.Concat(named.Select(port => new PortInfo(port))).DistinctBy(port => port.Port)];
    }

    /// <exception cref="BadInputException">It is not among <see cref="All"/>.</exception>
    public void Check(string? port)
    {
        if (port is not null && All().All(known => known.Port != port))
        {
            throw new BadInputException(
                $"{port} is not one of this machine's serial ports. If it is plugged in and not listed, start with --offer-port.");
        }
    }
}
