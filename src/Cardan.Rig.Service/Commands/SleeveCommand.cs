using System.CommandLine;

namespace Cardan.Rig.Service.Commands;

internal static class SleeveCommand
{
    public static Command Create() => new("sleeve") { Hidden = true };
}
