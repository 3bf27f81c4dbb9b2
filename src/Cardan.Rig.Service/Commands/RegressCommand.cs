using System.CommandLine;

namespace Cardan.Rig.Service.Commands;

internal static class RegressCommand
{
    public static Command Create() => new("regress") { Hidden = true };
}
