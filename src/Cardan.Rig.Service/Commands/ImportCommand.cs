using System.CommandLine;
using System.Runtime.InteropServices;
using Cardan.Rig.Service.Analysis;
using Cardan.Rig.Service.Configuration;
using Cardan.Rig.Service.Pages;
using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Commands;

/// <summary><c>cardan import</c>: a saved log as a stored run.</summary>
internal static class ImportCommand
{
    public static Command Create()
    {
        var log = new LogOptions(takesRun: false);
        var config = CommonOptions.Config();
        var name = new Option<string?>("--name") { Description = "A name for the run. Default: the file's.", HelpName = "TEXT" };
        var notes = new Option<string?>("--notes") { Description = "Notes to keep with the run.", HelpName = "TEXT" };
        var json = CommonOptions.Json();
        var command = new Command("import", "Store a saved log as a run, for History, reports and studies.") { config, name, notes, json };
        log.AddTo(command);
        command.SetAction(parsed =>
        {
            var request = log.In(parsed);
            var configuration = ConfigurationFile.Load(parsed.GetValue(config));
            Recording.CheckIsTyped(configuration, request.Paths[0]);
            var store = new RunStore(configuration.Storage.Directory);
            RunInfo? stored = null;
            Interruptibly(cancel => ProgressBar.Run(
                Path.GetFileName(request.Paths[0]),
                progress => stored = LogImport.Store(
                    store, configuration, request, parsed.GetValue(name), parsed.GetValue(notes), progress, cancel)));

            using var run = RunReader.Open(store.PathOf(stored!.Id));
            Print(run, store, parsed.GetValue(json));
        });
        return command;
    }

    /// <summary>Ctrl+C cancels the work, which can then remove what it had written.</summary>
    private static void Interruptibly(Action<CancellationToken> work)
    {
        using var cancel = new CancellationTokenSource();
        void Stop(PosixSignalContext signal)
        {
            // A second one ends the program, in case it waits on a pipe.
            signal.Cancel = !cancel.IsCancellationRequested;
            cancel.Cancel();
        }

        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
        try
        {
            work(cancel.Token);
        }
        catch (OperationCanceledException error)
        {
            throw new IOException("The import was stopped, and no run was stored.", error);
        }
    }

    private static void Print(RunReader run, RunStore store, bool json)
    {
        foreach (var warning in run.Warnings.Concat(run.Summary?.Warnings ?? []).Distinct())
        {
            Terminal.Warn(warning);
        }

        if (json)
        {
            Terminal.WriteJson(run.Info);
            return;
        }

        Terminal.WriteFacts([("Run", $"{run.Info.Id}, in {store.Directory}"), ("Name", run.Info.Name), .. run.Summary is { } summary
            ? [("Data", SummaryText.Extent(summary)), ("Verdict", $"{SettingKeys.Word(summary.Verdict)}. {summary.Reason}")]
            : Array.Empty<(string, string)>()]);
    }
}
