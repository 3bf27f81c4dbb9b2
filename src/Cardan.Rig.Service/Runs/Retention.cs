using Cardan.Core;
using Cardan.Rig.Service.Configuration;

namespace Cardan.Rig.Service.Runs;

/// <summary>Removes the oldest runs, as far as the storage settings ask.</summary>
/// <param name="log">Takes a line for each run that is removed, and one when the limits cannot be kept.</param>
internal sealed class Retention(RunStore store, Action<LogLevel, string> log)
{
    private const double Megabyte = 1e6;

    private bool _warned;

    public void Apply(StorageSettings storage, DateTimeOffset now)
    {
        if (storage is { MaxAgeDays: null, MaxSizeMb: null })
        {
            return;
        }

        var runs = store.List();
        var bytes = runs.Sum(run => run.SizeBytes);
        string? obstacle = null;
        foreach (var run in runs.Reverse().Where(run => run is { Pinned: false, State: RunState.Complete or RunState.Interrupted }))
        {
            if (ReasonToRemove(run, bytes, storage, now) is not { } reason)
            {
                continue;
            }

            if (Remove(run) is { } failure)
            {
                obstacle ??= $"Run {run.Id} is due for removal, but is kept. {failure}";
                continue;
            }

            bytes -= run.SizeBytes;
            var name = run.Name is "" ? "" : $" ({run.Name})";
            log(LogLevel.Information, $"Removed run {run.Id}{name}, {run.SizeBytes / Megabyte:F1} MB: {reason}.");
        }

        if (bytes > storage.MaxSizeMb * Megabyte)
        {
            obstacle ??= "The runs are larger than Storage.MaxSizeMb, but those that are left are pinned or being recorded.";
        }

        if (obstacle is not null && !_warned)
        {
            log(LogLevel.Warning, obstacle);
        }

        _warned = obstacle is not null;
    }

    private static string? ReasonToRemove(RunInfo run, long totalBytes, StorageSettings storage, DateTimeOffset now)
    {
        var ageDays = (now - run.StartedAt).TotalDays - run.Duration / TimeSpan.SecondsPerDay;
        if (ageDays > storage.MaxAgeDays)
        {
            return $"it ended more than {storage.MaxAgeDays} days ago";
        }

        return totalBytes > storage.MaxSizeMb * Megabyte ? $"the runs were larger than {storage.MaxSizeMb} MB" : null;
    }

    /// <returns>Why it is still there, or null.</returns>
    private string? Remove(RunInfo listed)
    {
        const string Undelivered = "It has points that InfluxDB has not taken.";
        if (listed.Undelivered > 0)
        {
            return Undelivered;
        }

        try
        {
            using (var run = store.Open(listed.Id))
            {
                // Results that are still to be derived will be owed.
                if (run.Info.Undelivered > 0 || (!run.ResultsComplete && run.Configuration.Influx.Enabled))
                {
                    return Undelivered;
                }

                if (run.Damage.Count > 0)
                {
                    return "It is damaged, so it may have been pinned.";
                }
            }

            store.Delete(listed.Id);
            return null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or BadInputException)
        {
            return error.Message;
        }
    }
}
