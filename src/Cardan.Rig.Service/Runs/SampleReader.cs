using Cardan.Core.Sampling;

namespace Cardan.Rig.Service.Runs;

/// <summary>Turns the blobs of a <c>blocks</c> table into short blocks in the order of their arrival, and finds what is missing.</summary>
/// <param name="fromStart">Whether the blobs begin with the run's first.</param>
/// <param name="onMissing">Takes a source, how many of its rows are missing, and the time in s at which it goes on.</param>
internal sealed class SampleReader(IReadOnlyList<Source> sources, bool fromStart, Action<int, long, double> onMissing)
{
    private const long SliceNs = 250_000_000;

    private readonly ColumnReader _columns = new();
    private readonly SampleBlock[] _decoded = RawBlock.BlocksFor(sources);
    private readonly long?[] _nextRows = [.. sources.Select(_ => fromStart ? 0 : (long?)null)];

    // The long blocks of one standstill, each with the first row that has not been given out.
    private readonly List<(int Source, SampleBlock Block, int Row)> _resting = [];
    private SampleBlock[]? _spare;
    private SampleBlock[]? _slices;

    /// <summary>The rows that were read or found missing.</summary>
    public long Accounted { get; private set; }

    public bool FoundMissing { get; private set; }

    public bool FoundUnreadable { get; private set; }

    /// <summary>Each source's block is reused.</summary>
    public IEnumerable<(int Source, SampleBlock Block)> Read(IEnumerable<byte[]> blobs)
    {
        foreach (var blob in blobs)
        {
            if (Decode(blob) is not var (source, resting, firstNew))
            {
                continue;
            }

            if (_resting.Count > 0 && (!resting || _resting[^1].Source >= source))
            {
                foreach (var slice in Interleave())
                {
                    yield return slice;
                }
            }

            if (!resting)
            {
                yield return (source, _decoded[source]);
                continue;
            }

            _resting.Add((source, _decoded[source], firstNew));
            _spare ??= RawBlock.BlocksFor(sources);
            (_decoded[source], _spare[source]) = (_spare[source], _decoded[source]);
        }

        foreach (var slice in Interleave())
        {
            yield return slice;
        }
    }

    private (int Source, bool Resting, int FirstNew)? Decode(byte[] blob)
    {
        try
        {
            var (source, firstRow, resting) = RawBlock.Decode(_columns, blob, _decoded);
            var block = _decoded[source];
            var missing = firstRow - _nextRows[source] ?? 0;
            // A standstill that was shrunk during this reading repeats the rows that were read before.
            var repeated = (int)Math.Clamp(-missing, 0, block.Count);
            if (repeated > 0 && !resting)
            {
                throw new InvalidDataException("The block is out of order.");
            }

            if (missing > 0)
            {
                onMissing(source, missing, block.Arrivals[0] * 1e-9);
                block.FollowsGap = true;
                FoundMissing = true;
            }

            Accounted += Math.Max(0, missing) + block.Count - repeated;
            _nextRows[source] = Math.Max(_nextRows[source] ?? 0, firstRow + block.Count);
            return (source, resting, repeated);
        }
        catch (InvalidDataException)
        {
            FoundUnreadable = true;
            return null;
        }
    }

    private IEnumerable<(int Source, SampleBlock Block)> Interleave()
    {
        _resting.RemoveAll(each => each.Row == each.Block.Count);
        while (_resting.Count > 0)
        {
            var earliest = _resting.Index().MinBy(each => each.Item.Block.Arrivals[each.Item.Row]).Index;
            var (source, block, row) = _resting[earliest];
            var count = 1;
            while (count < RawBlock.MaxRows && row + count < block.Count && block.Arrivals[row + count] - block.Arrivals[row] < SliceNs)
            {
                count++;
            }

            _slices ??= RawBlock.BlocksFor(sources);
            RawBlock.Copy(block, row, count, _slices[source]);
            _resting[earliest] = (source, block, row + count);
            _resting.RemoveAll(each => each.Row == each.Block.Count);
            yield return (source, _slices[source]);
        }
    }
}
