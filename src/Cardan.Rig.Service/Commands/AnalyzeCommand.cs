using System.CommandLine;
using System.Text.Json;
using Cardan.Core.Comparison;
using Cardan.Rig.Service.Analysis;
using Cardan.Rig.Service.Configuration;
using Cardan.Rig.Service.Export;
using Cardan.Rig.Service.Pages;

namespace Cardan.Rig.Service.Commands;

/// <summary><c>cardan analyze</c>: the comparison, for a saved log or a stored run.</summary>
internal static class AnalyzeCommand
{
    public static Command Create()
    {
        var log = new LogOptions(takesRun: true);
        var config = CommonOptions.RecordingConfig();
        var json = CommonOptions.Json();
        var output = new Option<string?>("--out")
        {
            Description = "Also write ω, ε and torque for each sample, as .csv or .parquet.",
            HelpName = "FILE",
        };
        var fit = new Option<string?>("--fit")
        {
            Description =
                "Fit parts of the geometry: angle, phase, plane, input-trunnion, output-trunnion or cross-error, " +
                "with the joint's number, as in angle2,phase2.",
            HelpName = "NAME,…",
        };
        var strict = new Option<bool>("--require-agreement") { Description = "Exit with 1 unless the verdict is 'agrees'." };
        var command = new Command("analyze", "Compare a saved log or a stored run with the model.")
        {
            config,
            json,
            output,
            fit,
            strict,
        };
        log.AddTo(command);
        command.SetAction(parsed =>
        {
            using var recording = Recording.Open(log.In(parsed), parsed.GetValue(config));
            var analysis = parsed.GetValue(output) is { } path ? AnalyzeInto(recording, path) : Analyze(recording);
            var summary = analysis.Summarize();
            var fitted = parsed.GetValue(fit) is { } names ? analysis.Fit(names.Split(',')) : null;
            AnalysisFinding[] further =
            [
                .. recording.Warnings.Select(text => new AnalysisFinding("log", text)),
                .. (fitted?.Warnings ?? []).Select(text => new AnalysisFinding("fit", text)),
            ];
            Print(summary.With(further) with { OrderTracking = null }, fitted, parsed.GetValue(json));
            return parsed.GetValue(strict) && summary.Verdict != Verdict.Agrees ? CommandLine.Failed : CommandLine.Done;
        });
        return command;
    }

    public static BenchAnalysis Analyze(Recording recording) => Feed(recording, new(recording.Configuration.ToSetup(), recording.Sources));

    private static BenchAnalysis AnalyzeInto(Recording recording, string path)
    {
        var format = TableWriter.FormatOf(path);
        using var file = new OutputFile(path, recording.Inputs);
        BenchAnalysis? analysis = null;
        var setup = recording.Configuration.ToSetup();
        var table = new MotionTable(file.Stream, format, setup, recording.Sources, () => analysis!.FirstSampleTime);
        Feed(recording, analysis = new(setup, recording.Sources, table));
        table.Complete();
        file.Commit();
        if (table.Table.Rows == 0)
        {
            Terminal.Warn($"{path} has no rows: the data are too short, too broken or too sparse for ω and ε.");
        }

        return analysis;
    }

    private static BenchAnalysis Feed(Recording recording, BenchAnalysis analysis)
    {
        ProgressBar.Run(recording.Name, progress => recording.Feed(analysis, progress));
        return analysis;
    }

    private static void Print(AnalysisSummary summary, GeometryFit? fit, bool json)
    {
        foreach (var warning in summary.Warnings)
        {
            Terminal.Warn(warning);
        }

        if (json && fit is null)
        {
            Terminal.WriteJson(summary);
        }
        else if (json)
        {
            var result = JsonSerializer.SerializeToNode(summary, JsonFormat.Compact)!;
            result["fit"] = JsonSerializer.SerializeToNode(fit, JsonFormat.Compact);
            Terminal.WriteJson(result);
        }
        else
        {
            PrintTables(summary, fit);
        }
    }

    private static void PrintTables(AnalysisSummary summary, GeometryFit? fit)
    {
        if (summary.Orders.Count > 0)
        {
            SummaryText.Orders(summary).Print();
        }

        if (summary.Typical is { } typical)
        {
            SummaryText.Peaks(typical).Print();
        }

        Terminal.WriteFacts(
        [
            ("Data", SummaryText.Extent(summary)),
            ("Timing", Wording.Timing(summary.Timing.Basis)),
            .. SummaryText.Figures(summary).Select(fact => (fact.Label, fact.Value)),
            ("Verdict", $"{SettingKeys.Word(summary.Verdict)}. {summary.Reason}"),
            .. summary.Causes.Select((cause, n) => (n == 0 ? "Likely cause" : "  or", cause.Text)),
        ]);
        if (fit is not null)
        {
            SummaryText.Fit(fit).Print();
        }
    }
}
