using Cardan.Rig.Service.Acquisition;

namespace Cardan.Rig.Service.Hosting;

/// <summary>
/// Runs the bench inside the other services' lifetime. It begins once the web server listens, so a busy address leaves no empty run,
/// and ends first, so the InfluxDB feed's last flush has the end of the run.
/// </summary>
internal sealed class BenchWorker(LiveBench bench, string? runName, string? notes) : IHostedLifecycleService
{
    public Task StartingAsync(CancellationToken cancellationToken)
    {
        bench.ClaimStorage();
        return Task.CompletedTask;
    }

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StartedAsync(CancellationToken cancellationToken)
    {
        bench.Start(runName, notes);
        return Task.CompletedTask;
    }

    public Task StoppingAsync(CancellationToken cancellationToken) => bench.StopAsync();

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppedAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
