using System.CommandLine;
using Cardan.Core;
using Cardan.Rig.Service.Export;
using Cardan.Rig.Service.Pages;
using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Commands;

/// <summary><c>cardan export</c>: a stored run as a table.</summary>
internal static class ExportCommand
{
    public static Command Create()
    {
        var id = CommonOptions.Run();
        var output = new Option<string>("--out")
        {
            Description = "The file to write: .csv or .parquet.",
            Required = true,
            HelpName = "FILE",
        };
        var config = CommonOptions.Config();
        Dictionary<Option<bool>, ExportKind> kinds = new()
        {
            [new("--raw") { Description = "Every sample as it was received." }] = ExportKind.Raw,
            [new("--revolutions") { Description = "One row for each revolution." }] = ExportKind.Revolutions,
            [new("--events") { Description = "Alarms, gaps and notes." }] = ExportKind.Events,
            [new("--orders") { Description = "Order cuts of a run-up: amplitude and phase against speed." }] = ExportKind.Orders,
            [new("--waterfall") { Description = "The spectrum at each speed of a run-up." }] = ExportKind.Waterfall,
        };
        var command =
            new Command("export", "Write a run as CSV or Parquet: by default ω, ε and torque for each sample.") { id, output, config };
        foreach (var option in kinds.Keys)
        {
            command.Add(option);
        }

        command.SetAction(parsed =>
        {
            var kind = kinds.Keys.Where(parsed.GetValue).ToArray() switch
            {
                [] => ExportKind.Motion,
                [var only] => kinds[only],
                var several => throw new BadInputException(
                    $"A file holds one table: give only one of {string.Join(", ", several.Select(o => o.Name))}."),
            };
            Export(parsed.GetRequiredValue(id), parsed.GetValue(config), kind, parsed.GetRequiredValue(output));
        });
        return command;
    }

    private static void Export(string id, string? config, ExportKind kind, string path)
    {
        var format = TableWriter.FormatOf(path);
        var runFile = CommonOptions.RunFile(id, config);
        using var run = RunReader.Open(runFile);
        using var file = new OutputFile(path, runFile, config);
        var rows = RunExport.Write(run, kind, file.Stream, format);
        file.Commit();

        foreach (var warning in run.Warnings.Append(RunSetupText.Correction(run)).OfType<string>())
        {
            Terminal.Warn(warning);
        }

        if (rows == 0)
        {
            Terminal.Warn(kind switch
            {
                ExportKind.Raw => "The run has no samples.",
                ExportKind.Orders or ExportKind.Waterfall => "The speed did not change enough for order tracking.",
                _ => "The run has no such results. --raw gives what was recorded.",
            });
        }

        var state = run.Info.State == RunState.Recording ? ", which is still being recorded," : "";
        Console.Error.WriteLine($"Wrote {rows} rows of run {run.Info.Id}{state} to {path}.");
    }
}
