using System.CommandLine;

namespace Cardan.Rig.Service.Commands;

internal static class ExportCommand
{
    public static Command Create() => new("export") { Hidden = true };
}
