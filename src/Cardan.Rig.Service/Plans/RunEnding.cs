using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Plans;

internal static class RunEnding
{
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(200);

    /// <summary>Until a run's file is closed, with its results in it.</summary>
    public static async Task WaitForEndAsync(this RunStore store, string id, CancellationToken cancel)
    {
        while (store.List(id).Any(run => run.Id == id && run.State == RunState.Recording))
        {
            await Task.Delay(Poll, cancel);
        }
    }
}
