using Cardan.Core.Sampling;
using Cardan.Rig.Drivers;
using Cardan.Rig.Service.Tests.Runs;

namespace Cardan.Rig.Service.Tests.Acquisition;

/// <summary>A device whose rows the test's own thread hands in.</summary>
internal sealed class HandDevice(Source source) : IDevice
{
    private readonly TaskCompletionSource<Exception> _fault = new();
    private volatile ISampleSink? _sink;

    public IReadOnlyList<Source> Sources => [source];

    public DeviceHealth Health => new(source.Name, "hand", _sink is not null, 0, 0, null);

    /// <summary>The reader does not end before this does, as with a port that will not close.</summary>
    public Task Closed { get; set; } = Task.CompletedTask;

    public void Run(ISampleSink sink, CancellationToken stop)
    {
        _sink = sink;
        if (Task.WaitAny([_fault.Task, Task.Delay(Timeout.Infinite, stop)], CancellationToken.None) == 0)
        {
            throw _fault.Task.Result;
        }

        Closed.Wait(CancellationToken.None);
    }

    /// <summary>Has the reader's thread throw.</summary>
    public void Fail(Exception error) => _fault.SetResult(error);

    /// <param name="origin">The rows' time 0 on the host's clock.</param>
    public void Send(ReadOnlySpan<RawRow> rows, long origin)
    {
        foreach (var row in rows)
        {
            _sink!.Add(0, row.Tick, origin + row.Arrival, [row.Count]);
        }

        _sink!.Flush();
    }
}
