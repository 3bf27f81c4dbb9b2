using System.CommandLine;
using Cardan.Core;
using Cardan.Rig.Service.Configuration;
using Cardan.Rig.Service.Export;
using Cardan.Rig.Service.Reports;
using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Commands;

/// <summary><c>cardan report</c>: a stored run on one page.</summary>
internal static class ReportCommand
{
    public static Command Create()
    {
        var (id, config) = (CommonOptions.Run(), CommonOptions.Config());
        var output = new Option<string>("--out") { Description = "The page to write: .html.", Required = true, HelpName = "FILE" };
        var again = new Option<bool>("--as-configured")
        {
            Description = "Analyse by the configuration as it is now, not as it was recorded.",
        };
        var command =
            new Command("report", "Write a run's set-up, plots, results and verdict as one printable page.") { id, output, config, again };
        command.SetAction(
            parsed => Write(parsed.GetRequiredValue(id), parsed.GetValue(config), parsed.GetValue(again), parsed.GetRequiredValue(output)));
        return command;
    }

    private static void Write(string id, string? config, bool again, string path)
    {
        if (Path.GetExtension(path).ToLowerInvariant() is not (".html" or ".htm"))
        {
            throw new BadInputException($"A report is a web page, so the name '{path}' must end in .html. A browser prints it as PDF.");
        }

        var configuration = again ? ConfigurationFile.Load(config) : null;
        if (configuration is { FilePath: null })
        {
            throw new BadInputException("--as-configured needs a configuration. Give --config.");
        }

        var runFile = CommonOptions.RunFile(id, config);
        using var run = RunReader.Open(runFile);
        using var file = new OutputFile(path, runFile, config);
        file.Stream.Write(
            RunReport.Of(run, configuration is null ? null : configuration with { Devices = run.Configuration.Devices }).ToBytes());
        file.Commit();
        Console.Error.WriteLine($"Wrote the report of run {run.Info.Id} to {path}.");
    }
}
