using Cardan.Core.Sampling;

namespace Cardan.Rig.Drivers;

/// <summary>One port and what hangs on it, or the simulated bench.</summary>
internal interface IDevice
{
    /// <summary>One for a stream of lines; one for each unit on a bus. Known before the port opens.</summary>
    IReadOnlyList<Source> Sources { get; }

    /// <summary>A snapshot that any thread may take without disturbing the reader.</summary>
    DeviceHealth Health { get; }

    /// <summary>
    /// Reads on the caller's thread until cancelled, opening and reopening the port as often as it takes.
    /// A device's faults go to <see cref="Health"/> and the sink, never out as exceptions.
    /// It may be called again once it has returned, with the same sink.
    /// </summary>
    void Run(ISampleSink sink, CancellationToken stop);
}

/// <summary>The state of a device.</summary>
/// <param name="Connected">The port is open and being read.</param>
/// <param name="Received">Rows decoded.</param>
/// <param name="Rejected">Lines or frames that were not, and polls with no reply.</param>
/// <param name="Problem">What is wrong and its remedy, or null.</param>
internal sealed record DeviceHealth(string Port, string Protocol, bool Connected, long Received, long Rejected, string? Problem);
