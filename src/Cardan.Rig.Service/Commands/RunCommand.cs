using System.CommandLine;

namespace Cardan.Rig.Service.Commands;

internal static class RunCommand
{
    public static Command Create() => new("run") { Hidden = true };
}
