namespace Cardan.Rig.Service.Acquisition;

/// <summary>
/// One of the pipeline's threads. A fault in it is reported and shown, and it starts again after a pause.
/// It runs in the background, so that none can keep the process from ending.
/// </summary>
internal sealed class Worker
{
    private readonly TaskCompletionSource _done = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile string? _fault;

    /// <param name="stop">Ends the pause. The work then gets one last try, to finish what it has.</param>
    public Worker(string name, Action work, double restartSeconds, Action<string> report, CancellationToken stop)
    {
        var thread = new Thread(() =>
        {
            while (!TryWork(name, work, report))
            {
                if (stop.WaitHandle.WaitOne(TimeSpan.FromSeconds(restartSeconds)))
                {
                    TryWork(name, work, report);
                    break;
                }
            }

            _done.SetResult();
        })
        { Name = name, IsBackground = true };
        thread.Start();
    }

    /// <summary>Why it is down, or null.</summary>
    public string? Fault => _fault;

    public Task Done => _done.Task;

    /// <returns>Whether the task ended in time.</returns>
    public static async Task<bool> EndsWithin(Task task, TimeSpan timeout)
    {
        await task.WaitAsync(timeout).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return task.IsCompleted;
    }

    private bool TryWork(string name, Action work, Action<string> report)
    {
        try
        {
            _fault = null;
            work();
            return true;
        }
        catch (Exception error)
        {
            var cause = $"{error.GetType().Name}: {error.Message.TrimEnd('.')}";
            var fault = $"The {name} stopped on a fault in cardan ({cause}), and will start again.";
            _fault = fault;
            report(fault);
            return false;
        }
    }
}
