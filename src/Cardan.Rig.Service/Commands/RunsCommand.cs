using System.CommandLine;

namespace Cardan.Rig.Service.Commands;

internal static class RunsCommand
{
    public static Command Create() => new("runs") { Hidden = true };
}
