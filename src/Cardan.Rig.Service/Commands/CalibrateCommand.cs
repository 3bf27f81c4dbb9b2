using System.CommandLine;

namespace Cardan.Rig.Service.Commands;

internal static class CalibrateCommand
{
    public static Command Create() => new("calibrate") { Hidden = true };
}
