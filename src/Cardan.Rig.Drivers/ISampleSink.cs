namespace Cardan.Rig.Drivers;

/// <summary>
/// Where a device's reader thread puts its rows. No call blocks, and none allocates per row. Sources count from 0 within the device.
/// </summary>
internal interface ISampleSink
{
    /// <summary>
    /// Adds a row, as <see cref="Core.Sampling.SampleBlock.Add"/> does. The arrival time is from <see cref="HostClock"/>.
    /// </summary>
    void Add(int source, long tick, long arrival, ReadOnlySpan<double> values);

    /// <summary>Publishes the rows added so far. Called after each read from the port.</summary>
    void Flush();

    /// <summary>The device was lost, or could not be opened. Called once for each outage; the next rows follow a gap.</summary>
    void Lost(string reason);

    /// <summary>The device delivers again after <see cref="Lost"/>.</summary>
    void Restored();
}
