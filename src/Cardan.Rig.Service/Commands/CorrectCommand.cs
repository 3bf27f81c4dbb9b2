using System.CommandLine;
using Cardan.Core;
using Cardan.Rig.Service.Configuration;
using Cardan.Rig.Service.Pages;
using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Commands;

/// <summary><c>cardan correct</c>: stores the present configuration beside a run that was recorded with a wrong one.</summary>
internal static class CorrectCommand
{
    public static Command Create()
    {
        var id = new Argument<string>("RUN") { Description = "A run's id, or 'latest'." };
        var config = CommonOptions.Config();
        var remove = new Option<bool>("--remove") { Description = "Go back to the set-up that the run was recorded with." };
        var command = new Command("correct", "Analyse a run by the configuration as it is now, from here on. Its samples stay as they are.")
        {
            id,
            config,
            remove,
        };
        command.SetAction(parsed => Correct(parsed.GetRequiredValue(id), parsed.GetValue(config), parsed.GetValue(remove)));
        return command;
    }

    private static void Correct(string id, string? config, bool remove)
    {
        var configuration = ConfigurationFile.Load(config, withCalibration: !remove);
        if (configuration.FilePath is null && !remove)
        {
            throw new BadInputException($"There is no {ConfigurationFile.DefaultName} here to correct the run by. Give --config.");
        }

        var store = new RunStore(configuration.Storage.Directory);
        using var run = store.Open(store.Correct(id, remove ? null : configuration).Id);
        Console.WriteLine($"Run {run.Info.Id}: {Wording.Verdict(run.Info.Verdict).Text}.");
        Console.WriteLine(RunSetupText.Correction(run) ?? "Its set-up is the recorded one.");
    }
}
