using System.CommandLine;
using System.Text.Json;
using Cardan.Core;
using Cardan.Core.Comparison;
using Cardan.Core.Kinematics;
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
            foreach (var warning in recording.Warnings.Concat(Limits(calibration, configuration.ToSetup(), analysis.Summarize())))
            {
                Terminal.Warn(warning);
            }

            var use =
                $" To use it, put \"Analysis\": {{ \"Calibration\": {JsonSerializer.Serialize(Path.GetFullPath(path))} }} in the configuration.";
            Console.Error.WriteLine($"Wrote {path}.{(Path.GetFullPath(path) == named ? "" : use)}");
        });
        return command;
    }

    private static IEnumerable<string> Limits(Calibration calibration, BenchSetup setup, AnalysisSummary summary)
    {
        var angle = Units.Degrees(Driveline.EquivalentAngleOf(calibration.Orders[1].AmplitudeRad));
        yield return $"Order 2 is that of a {angle:F1}° joint, and no data can tell the two apart. " +
            "If the shaft was not straight, every later angle will be wrong.";

        if (!setup.Input.KeepsZero)
        {
            yield return "The calibration holds only while the input encoder keeps its zero, " +
                "which an incremental one loses with its power. " +
                "It is applied to runs that show the same zero, and the others say so. " +
                "For an absolute encoder, or one whose index is wired, set Channels.Input.KeepsZero.";
        }

        if (summary.Timing.Basis == TimingBasis.DeviceClocks)
        {
            yield return "The shafts are on two clocks, which blurs the error's phase in proportion to the speed. Calibrate slowly.";
        }
    }

    private static void Print(Calibration calibration, bool json)
    {
        if (json)
        {
            Terminal.WriteJson(calibration);
            return;
        }

        Terminal.WriteTable(
            ["order", "error, mrad", "± std. error", "phase, °"],
            calibration.Orders.Select(order =>
            {
                var (value, error) = Wording.WithError(1e3 * order.AmplitudeRad, 1e3 * order.StdErrorRad);
                return new[] { $"{order.Order}", value, error, Wording.Fixed(Units.Degrees(order.PhaseRad), 0) };
            }));
    }
}
