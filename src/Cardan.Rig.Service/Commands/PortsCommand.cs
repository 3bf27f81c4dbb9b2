using System.CommandLine;

namespace Cardan.Rig.Service.Commands;

internal static class PortsCommand
{
    public static Command Create() => new("ports") { Hidden = true };
}
