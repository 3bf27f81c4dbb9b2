using System.CommandLine;
using Cardan.Core;
using Cardan.Rig.Service.Configuration;
using Cardan.Rig.Service.Influx;
using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Commands;

/// <summary><c>cardan send</c>: a stored run to InfluxDB.</summary>
internal static class SendCommand
{
    public static Command Create()
    {
        var (id, config) = (CommonOptions.Run(), CommonOptions.Config());
        var command =
            new Command("send", "Send a stored run to the configured InfluxDB, whether or not it was sent before.") { id, config };
        command.SetAction((parsed, cancel) => SendAsync(parsed.GetRequiredValue(id), parsed.GetValue(config), cancel));
        return command;
    }

    private static async Task<int> SendAsync(string id, string? config, CancellationToken cancel)
    {
        var influx = ConfigurationFile.Load(config, withCalibration: false).Influx;
        var path = influx.Enabled ? CommonOptions.RunFile(id, config) : throw new BadInputException(InfluxSettings.NotConfigured);
        RunOutbox.OweAll(path, influx.SampleRateHz);
        RunRecovery.Complete(path, cancel);
        using var outbox = new RunOutbox(path);
        using var sender = new RunSender(influx);
        var (stored, refused, reason) = (0L, 0L, default(InfluxReply));
        while (await sender.SendBatchAsync(outbox, cancel) is { Outcome: var outcome } delivery)
        {
            if (outcome.Hold is { } reply)
            {
                throw new IOException(
                    $"{reply.Describe(influx)} {reply.Remedy(influx)} The rest of the run is sent when the service next starts.");
            }

            stored += delivery.Points - outcome.Refused;
            refused += outcome.Refused;
            reason = outcome.Reason ?? reason;
        }

        var tag = RunSender.TagOf(outbox.Info.Id, outbox.Info.CorrectedAt);
        Console.Error.WriteLine($"Sent {stored} points to {influx}, with the run tag {tag}.");
        if (reason is not null)
        {
            Terminal.Warn($"{refused} points were refused. {reason.Describe(influx)}");
        }

        return refused == 0 ? CommandLine.Done : CommandLine.Failed;
    }
}
