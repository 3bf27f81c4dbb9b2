using System.CommandLine;
using Cardan.Rig.Service.Configuration;
using Cardan.Rig.Service.Pages;
using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Commands;

/// <summary><c>cardan runs</c>: what has been recorded.</summary>
internal static class RunsCommand
{
    private const int ShownNameLength = 40;

    public static Command Create()
    {
        var (config, json) = (CommonOptions.Config(), CommonOptions.Json());
        var search = new Option<string?>("--search")
        {
            Description = "Only runs with all these words in their id, name, notes, tags, rig, state or verdict.",
            HelpName = "WORDS",
        };
        var command = new Command("runs", "List the recorded runs, newest first.") { config, search, json };
        command.SetAction(parsed =>
        {
            var store = new RunStore(ConfigurationFile.Load(parsed.GetValue(config), withCalibration: false).Storage.Directory);
            var runs = store.List(parsed.GetValue(search));
            if (parsed.GetValue(json))
            {
                Terminal.WriteJson(runs);
            }
            else if (runs.Count == 0)
            {
                Console.WriteLine($"There are no {(parsed.GetValue(search) is null ? "" : "such ")}runs in {store.Directory}.");
            }
            else
            {
                Print(runs);
            }
        });
        return command;
    }

    private static void Print(IReadOnlyList<RunInfo> runs)
    {
        Terminal.WriteTable(["run", "name", "result", "seconds", "rpm", "angle", "peak ε", "torque ±"], runs.Select(Row), textColumns: 3);
        foreach (var run in runs.Where(run => run.Problem is not null))
        {
            Terminal.Warn($"{run.Id}: {run.Problem}");
        }
    }

    private static string[] Row(RunInfo run) =>
    [
        run.Id,
        run.Name.Length > ShownNameLength ? run.Name[..ShownNameLength] + "…" : run.Name,
        string.Join(", ", new[]
        {
            run.State == RunState.Complete ? null : SettingKeys.Word(run.State),
            run.Verdict is { } verdict ? SettingKeys.Word(verdict) : null,
            run.Simulated ? "simulated" : null,
            run.CorrectedAt is null ? null : "corrected",
            run.Pinned ? "pinned" : null,
        }.OfType<string>()),
        $"{run.Duration:F1}",
        $"{run.MeanSpeedRpm:F1}",
        Wording.Angle(run.EquivalentAngleDeg),
        Wording.Digits(run.EpsilonPeak, 3),
        Wording.Digits(run.TorqueAmplitudeNm, 3),
    ];
}
