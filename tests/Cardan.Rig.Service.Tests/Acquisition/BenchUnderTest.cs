using Cardan.Rig.Drivers;
using Cardan.Rig.Service.Acquisition;
using Cardan.Rig.Service.Configuration;
using Cardan.Rig.Service.Runs;
using Microsoft.Extensions.Logging.Abstractions;

namespace Cardan.Rig.Service.Tests.Acquisition;

/// <summary>A <see cref="LiveBench"/> in this process, recording its first run.</summary>
internal sealed class BenchUnderTest : IAsyncDisposable
{
    public BenchUnderTest(
        RigConfiguration configuration, IReadOnlyList<IDevice> devices, PipelineOptions? options = null, BenchListener? listener = null)
    {
        Store = new(configuration.Storage.Directory);
        Live = new(configuration, devices, Store, NullLogger.Instance, listener ?? new(), options);
        Live.ClaimStorage();
        Live.Start();
    }

    public RunStore Store { get; }

    public LiveBench Live { get; }

    public void WaitForEvent(string kind) => Wait.Until($"a {kind} event", () => Live.Events().Any(benchEvent => benchEvent.Kind == kind));

    public void WaitForStored(long samples) => Wait.Until($"{samples} stored samples", () => Live.Status().Run!.Samples >= samples);

    /// <summary>Stops the service, and opens its newest run.</summary>
    public async Task<RunReader> EndAsync()
    {
        await Live.StopAsync();
        return Store.Open("latest");
    }

    public async ValueTask DisposeAsync()
    {
        await Live.StopAsync();
        Live.Dispose();
    }
}
