using System.CommandLine;

namespace Cardan.Rig.Service.Commands;

internal static class AdviseCommand
{
    public static Command Create() => new("advise") { Hidden = true };
}
