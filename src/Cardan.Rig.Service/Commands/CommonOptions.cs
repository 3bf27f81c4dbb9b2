using System.CommandLine;

namespace Cardan.Rig.Service.Commands;

/// <summary>Options that mean the same in every command.</summary>
internal static class CommonOptions
{
    public static Option<bool> Json() => new("--json") { Description = "Print one JSON value instead of a table." };

    public static Option<string?> Config() =>
        new("--config") { Description = "The rig's configuration. Default: cardan.json in this folder, if there is one.", HelpName = "FILE" };
}
