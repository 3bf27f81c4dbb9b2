using System.CommandLine;

namespace Cardan.Rig.Service.Commands;

internal static class InitCommand
{
    public static Command Create() => new("init") { Hidden = true };
}
