using System.CommandLine;

namespace Cardan.Rig.Service.Commands;

internal static class SweepCommand
{
    public static Command Create() => new("sweep") { Hidden = true };
}
