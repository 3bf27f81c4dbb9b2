using System.CommandLine;

namespace Cardan.Rig.Service.Commands;

internal static class ProbeCommand
{
    public static Command Create() => new("probe") { Hidden = true };
}
