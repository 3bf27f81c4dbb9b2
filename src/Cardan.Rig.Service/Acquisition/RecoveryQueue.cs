using System.Threading.Channels;
using Cardan.Core;
using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Acquisition;

/// <summary>Completes the results of earlier runs in the background, one run at a time.</summary>
internal sealed class RecoveryQueue(BenchLog log, RunListener listener)
{
    private readonly Channel<(string Path, IDisposable? Expected)> _runs = Channel.CreateUnbounded<(string, IDisposable?)>();

    public void Add(string path) => _runs.Writer.TryWrite((path, listener.Expect()));

    /// <summary>Blocks its thread until cancelled.</summary>
    public void Run(CancellationToken stop)
    {
        try
        {
            while (true)
            {
                var (path, expected) = _runs.Reader.ReadAsync(stop).AsTask().GetAwaiter().GetResult();
                using (expected)
                {
                    Recover(path, stop);
                }
            }
        }
        catch (OperationCanceledException)
        {
            // The next start goes on from what was committed.
        }
    }

    private void Recover(string path, CancellationToken stop)
    {
        var id = Path.GetFileNameWithoutExtension(path);
        try
        {
            if (RunRecovery.Complete(path, stop))
            {
                log.Write(LogLevel.Information, $"Run {id} had ended without its last results. They have been derived from its samples.");
                listener.Committed(id);
            }
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            var cause = error is BadInputException or IOException ? error.Message : $"{error.GetType().Name}: {error.Message}";
            log.Write(LogLevel.Warning, $"Run {id} is left as it is. {cause}");
        }
    }
}

/// <summary>Whoever delivers the runs' outboxes.</summary>
/// <param name="Committed">A run has queued points, or has ended.</param>
/// <param name="Expect">More points may come, until the result is disposed.</param>
internal sealed record RunListener(Action<string> Committed, Func<IDisposable?> Expect);
