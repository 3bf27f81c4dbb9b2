using System.Threading.Channels;
using Cardan.Core;
using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Acquisition;

/// <summary>Completes the results of earlier runs in the background, one run at a time.</summary>
internal sealed class RecoveryQueue(RunStore store, BenchLog log, BenchListener listener, TimeProvider time)
{
    // A lock is let go and a disk is emptied in time. With the pause doubled at each try, the last comes after some five days.
    private const int MaxTries = 15;
    private static readonly TimeSpan FirstPause = TimeSpan.FromSeconds(30);

    private readonly Channel<Job> _runs = Channel.CreateUnbounded<Job>();
    private readonly IDisposable? _firstLook = listener.Expect();

    public void Add(string path) => _runs.Writer.TryWrite(new(path, 1, listener.Expect()));

    /// <summary>Begins with the runs that the folder has, and blocks its thread until cancelled.</summary>
    public void Run(CancellationToken stop)
    {
        using (_firstLook)
        {
            foreach (var run in store.List().Where(run => run is { ResultsComplete: false, State: not RunState.Recording }))
            {
                Add(store.FileOf(run.Id));
                if (run is { State: RunState.Interrupted, Problem: null })
                {
                    var text = $"Run {run.Id} was interrupted, as by a power cut. The service has started again.";
                    listener.Announced(new(run.Rig, run.Id, run.StartedAt.AddSeconds(run.Duration), EventKind.Fault, text));
                }
            }
        }

        try
        {
            while (true)
            {
                var job = _runs.Reader.ReadAsync(stop).AsTask().GetAwaiter().GetResult();
                using (job.Expected)
                {
                    Recover(job, stop);
                }
            }
        }
        catch (OperationCanceledException)
        {
            // The next start begins it again.
        }
    }

    private void Recover(Job job, CancellationToken stop)
    {
        var id = Path.GetFileNameWithoutExtension(job.Path);
        try
        {
            if (File.Exists(job.Path) && RunRecovery.Complete(job.Path, stop))
            {
                log.Write(LogLevel.Information, $"Run {id} had ended without all its results. They have been derived from its samples.");
                listener.Committed(id, 0);
            }
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            if (job.Try == 1)
            {
                var cause = error is BadInputException or IOException ? error.Message : $"{error.GetType().Name}: {error.Message}";
                log.Write(LogLevel.Warning, $"Run {id} is left as it is. {cause}");
            }

            if (error is IOException && job.Try < MaxTries)
            {
                _ = RetryAsync(job, stop);
            }
        }
    }

    private async Task RetryAsync(Job job, CancellationToken stop)
    {
        await Task.Delay(FirstPause * (1 << (job.Try - 1)), time, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _runs.Writer.TryWrite(new(job.Path, job.Try + 1, null));
    }

    private sealed record Job(string Path, int Try, IDisposable? Expected);
}
