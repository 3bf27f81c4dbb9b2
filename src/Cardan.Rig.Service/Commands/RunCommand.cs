using System.CommandLine;
using System.Runtime.InteropServices;
using Cardan.Core;
using Cardan.Rig.Service.Acquisition;
using Cardan.Rig.Service.Configuration;
using Cardan.Rig.Service.Hosting;

namespace Cardan.Rig.Service.Commands;

/// <summary><c>cardan run</c>: the service, with its results in the terminal.</summary>
internal static class RunCommand
{
    private const double LongestSeconds = 40 * 86_400;

    public static Command Create()
    {
        var config = CommonOptions.Config();
        var urls = new Option<string?>("--urls")
        {
            Description = "Where the dashboard listens. Default: http://127.0.0.1:5080.",
            HelpName = "URL",
        };
        var duration = new Option<string?>("--duration") { Description = "End after this long. Default: at Ctrl+C.", HelpName = "SECONDS" };
        var name = new Option<string?>("--name") { Description = "A name for the run.", HelpName = "TEXT" };
        var notes = new Option<string?>("--notes") { Description = "Notes to keep with the run.", HelpName = "TEXT" };
        var offered = new Option<string[]>("--offer-port")
        {
            Description = "A port for Set-up to offer, such as a virtual one that the system does not list. It may be repeated.",
            HelpName = "PORT",
        };
        var command =
            new Command("run", "Record a run and serve the dashboard. The default command.") { config, urls, duration, name, notes };
        command.Add(offered);
        command.SetAction((parsed, _) =>
        {
            var length = parsed.GetValue(duration) is { } text ? Length(text) : Timeout.InfiniteTimeSpan;
            var configuration = ConfigurationFile.Load(parsed.GetValue(config));
            var web = configuration.Web with { Urls = parsed.GetValue(urls) ?? configuration.Web.Urls };
            web = web with { OfferedPorts = parsed.GetValue(offered) ?? [] };
            return RunAsync(configuration with { Web = web }, length, parsed.GetValue(name), parsed.GetValue(notes));
        });
        return command;
    }

    private static TimeSpan Length(string text) => JointArgument.Number(text, "--duration") is > 0 and <= LongestSeconds and var seconds
        ? TimeSpan.FromSeconds(seconds)
        : throw new BadInputException(
            $"--duration must be over 0 and at most {LongestSeconds} seconds. Leave it out to run until stopped.");

    private static async Task<int> RunAsync(RigConfiguration configuration, TimeSpan length, string? name, string? notes)
    {
        if (configuration.FilePath is null)
        {
            Console.Error.WriteLine(
                $"There is no {ConfigurationFile.DefaultName} here, so this is the simulated bench. " +
                "For a real one, press Set-up in the dashboard, or use 'cardan init'.");
        }

        WebApplication app;
        try
        {
            app = await ServiceHost.StartAsync(configuration, name, notes);
        }
        catch (OperationCanceledException)
        {
            // A signal came before the run began.
            return CommandLine.Done;
        }

        var bench = app.Services.GetRequiredService<LiveBench>();
        var display = new LiveDisplay(bench, app.Urls.First());
        using var timeUp = new CancellationTokenSource(length);
        await using (app)
        {
            var log = new BenchLog(app.Services.GetRequiredService<ILogger<LiveBench>>());
            log.Write(LogLevel.Information, $"Runs are kept in {configuration.Storage.Directory}");
            log.Write(LogLevel.Information, $"Dashboard: {string.Join(" and ", app.Urls)}");

            using var hangUp = StopOnHangUp(app.Lifetime);
            display.Start(app.Lifetime.ApplicationStopping);
            await app.WaitForShutdownAsync(timeUp.Token);
        }

        await display.FinishAsync();
        return timeUp.IsCancellationRequested && bench.Status().Recording.Problem is not null ? CommandLine.Failed : CommandLine.Done;
    }

    // Closing the terminal ends the run as Ctrl+C does.
    private static PosixSignalRegistration StopOnHangUp(IHostApplicationLifetime lifetime)
    {
        var stopped = new TaskCompletionSource();
        lifetime.ApplicationStopped.Register(stopped.SetResult);
        return PosixSignalRegistration.Create(PosixSignal.SIGHUP, signal =>
        {
            signal.Cancel = true;
            lifetime.StopApplication();
            // Windows ends the process as soon as this returns.
            stopped.Task.Wait(TimeSpan.FromSeconds(4));
        });
    }
}
