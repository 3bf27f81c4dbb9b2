using System.CommandLine;
using Cardan.Rig.Service.Configuration;
using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Commands;

/// <summary>Options that mean the same in every command.</summary>
internal static class CommonOptions
{
    public static Option<bool> Json() => new("--json") { Description = "Print one JSON value instead of a table." };

    public static Argument<string> Recording() =>
        new("LOG|RUN") { Description = "A saved text log, a run's id, 'latest', or the path of a run file." };

    public static Argument<string> Run() => new("RUN") { Description = "A run's id, 'latest', or the path of a run file." };

    /// <summary>The file that a <see cref="Run"/> argument stands for.</summary>
    public static string RunFile(string run, string? config) => run.EndsWith(RunDatabase.Extension, StringComparison.OrdinalIgnoreCase)
        ? run
        : new RunStore(ConfigurationFile.Load(config, withCalibration: false).Storage.Directory).PathOf(run);

    public static Option<string?> Columns() => new("--columns")
    {
        Description =
            "A log's columns by position, where its header differs or is missing, as in time_us,input,output. 'skip' leaves one out.",
        HelpName = "A,B,…",
    };

    public static Option<string?> Config() =>
        new("--config")
        {
            Description = "The rig's configuration. Default: cardan.json in this folder, if there is one.",
            HelpName = "FILE",
        };
}
