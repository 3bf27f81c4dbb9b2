using Cardan.Rig.Service.Acquisition;
using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Hosting;

/// <summary>Applies the storage limits at the start, and then as often as runs are split, but at least once a minute.</summary>
internal sealed class RetentionWorker(LiveBench bench, RunStore store, TimeProvider time, ILogger<RetentionWorker> logger)
    : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var log = new BenchLog(logger);
        var retention = new Retention(store, log.Write);
        while (!stoppingToken.IsCancellationRequested)
        {
            var storage = bench.NextConfiguration.Storage;
            try
            {
                retention.Apply(storage, time.GetUtcNow());
            }
            catch (Exception error)
            {
                // Let out, it would stop the host, and the recording with it.
                log.Write(LogLevel.Warning, $"Old runs cannot be removed. {error.Message}");
            }

            await Task.Delay(TimeSpan.FromMinutes(Math.Min(1, storage.SplitMinutes ?? 1)), time, stoppingToken)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
