using System.CommandLine;
using Cardan.Rig.Service.Configuration;
using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Commands;

/// <summary>Options that mean the same in every command.</summary>
internal static class CommonOptions
{
    public static Option<bool> Json() => new("--json") { Description = "Print one JSON value instead of a table." };

    public static Argument<string> Run() => new("RUN") { Description = "A run's id, 'latest', or the path of a run file." };

    /// <summary>The file that a <see cref="Run"/> argument stands for.</summary>
    public static string RunFile(string run, string? config) => run.EndsWith(RunDatabase.Extension, StringComparison.OrdinalIgnoreCase)
        ? run
        : new RunStore(ConfigurationFile.Load(config, withCalibration: false).Storage.Directory).PathOf(run);

    public static Option<string?> Sheet() =>
        new("--sheet") { Description = "A workbook's sheet. Default: the one with the most rows of numbers.", HelpName = "NAME" };

    /// <summary>For a command that takes a log or a run.</summary>
    public static Option<string?> RecordingConfig() =>
        new("--config")
        {
            Description = "The rig's configuration. Default: for a run, its own; for a log, cardan.json in this folder.",
            HelpName = "FILE",
        };

    public static Option<string?> Config() =>
        new("--config")
        {
            Description = "The rig's configuration. Default: cardan.json in this folder, if there is one.",
            HelpName = "FILE",
        };
}
