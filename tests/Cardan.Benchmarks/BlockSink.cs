using Cardan.Core.Sampling;
using Cardan.Rig.Drivers;

namespace Cardan.Benchmarks;

/// <summary>Gathers a decoder's rows into one block, and hands that on at each flush.</summary>
internal sealed class BlockSink(int channels, int capacity, Action<SampleBlock> take) : ISampleSink
{
    private readonly SampleBlock _block = new(channels, capacity);

    public void Add(int source, long tick, long arrival, ReadOnlySpan<double> values) => _block.Add(tick, arrival, values);

    public void Flush()
    {
        take(_block);
        _block.Clear();
    }

    public void Lost(string reason) => throw new InvalidOperationException(reason);

    public void Restored()
    {
    }
}
