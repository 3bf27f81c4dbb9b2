using System.CommandLine;

namespace Cardan.Rig.Service.Commands;

internal static class ReportCommand
{
    public static Command Create() => new("report") { Hidden = true };
}
