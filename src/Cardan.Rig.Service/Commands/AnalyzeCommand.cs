using System.CommandLine;

namespace Cardan.Rig.Service.Commands;

internal static class AnalyzeCommand
{
    public static Command Create() => new("analyze") { Hidden = true };
}
