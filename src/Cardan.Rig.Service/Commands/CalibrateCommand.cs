using System.CommandLine;
using System.Text.Json;
using Cardan.Core.Comparison;
using Cardan.Rig.Service.Analysis;
using Cardan.Rig.Service.Export;
using Cardan.Rig.Service.Pages;

namespace Cardan.Rig.Service.Commands;

/// <summary><c>cardan calibrate</c>: the encoders' own error, from a run with the shaft straight.</summary>
internal static class CalibrateCommand
{
    private const string DefaultName = "calibration.json";

    public static Command Create()
    {
        var log = new LogOptions(takesRun: true);
        var config = CommonOptions.RecordingConfig();
        var json = CommonOptions.Json();
        var output = new Option<string?>("--out")
        {
            Description =
                $"The file to write. Default: the one that Analysis.Calibration names, or else {DefaultName} beside the configuration.",
            HelpName = "FILE",
        };
        var command =
            new Command("calibrate", "Measure the encoders' own error with the shaft straight, to remove it from later runs.")
            {
                config,
                output,
                json,
            };
        log.AddTo(command);
        command.SetAction(parsed =>
        {
            using var recording = Recording.Open(log.In(parsed), parsed.GetValue(config), withCalibration: false);
            var configuration = recording.Configuration;
            var named = configuration.FilePath is null ? null : configuration.Analysis.Calibration;
            var path = parsed.GetValue(output) ?? named ?? Path.Combine(Path.GetDirectoryName(configuration.FilePath) ?? "", DefaultName);
            using var file = new OutputFile(path, recording.Inputs);
            var analysis = AnalyzeCommand.Analyze(recording);
            var calibration = analysis.Calibrate();
            JsonSerializer.Serialize(file.Stream, calibration, JsonFormat.Indented);
            file.Commit();

            Print(calibration, parsed.GetValue(json));
            var limits = CalibrationText.Limits(calibration, configuration.ToSetup(), analysis.Summarize());
            foreach (var warning in recording.Warnings.Concat(limits))
            {
                Terminal.Warn(warning);
            }

            var use =
                $" To use it, put \"Analysis\": {{ \"Calibration\": {JsonSerializer.Serialize(Path.GetFullPath(path))} }} in the configuration.";
            Console.Error.WriteLine($"Wrote {path}.{(Path.GetFullPath(path) == named ? "" : use)}");
        });
        return command;
    }

    private static void Print(Calibration calibration, bool json)
    {
        if (json)
        {
            Terminal.WriteJson(calibration);
            return;
        }

        CalibrationText.Orders(calibration).Print();
    }
}
