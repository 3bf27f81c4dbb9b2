using System.Runtime.InteropServices;
using Cardan.Core.Sampling;

namespace Cardan.Rig.Service.Runs;

/// <summary>A <see cref="SampleBlock"/> as a run file holds it.</summary>
/// <param name="FirstArrival">In ns.</param>
internal sealed record RawBlock(long FirstArrival, int Rows, byte[] Data)
{
    public const int MaxRows = 16384;

    /// <summary>No block of moving shafts spans more, so a reader knows how far before a time to look.</summary>
    public const double MaxSeconds = 0.4;

    /// <summary>The same limits for a block of a <see cref="Standstill"/>, whose key is at its end.</summary>
    public const int MaxRestingRows = 1 << 20;

    public const double MaxRestingSeconds = 16;

    private const int FollowsGap = 1;
    private const int Resting = 2;

    /// <param name="firstRow">How many rows of this source the run holds already. By it a reader knows what is missing.</param>
    public static RawBlock Encode(ColumnWriter writer, int source, long firstRow, SampleBlock block)
    {
        WriteHead(writer, source, firstRow, block.FollowsGap ? FollowsGap : 0, block.Ticks, block.Arrivals);
        for (var channel = 0; channel < block.Channels; channel++)
        {
            writer.Write(block.Values(channel));
        }

        return new(block.Arrivals[0], block.Count, writer.Take());
    }

    public static byte[] EncodeResting(
        ColumnWriter writer, int source, long firstRow, List<long> ticks, List<long> arrivals, List<double>[] channels)
    {
        WriteHead(writer, source, firstRow, Resting, CollectionsMarshal.AsSpan(ticks), CollectionsMarshal.AsSpan(arrivals));
        foreach (var values in channels)
        {
            writer.Write(CollectionsMarshal.AsSpan(values));
        }

        return writer.Take();
    }

    /// <summary>Fills the block of the blob's source, which is replaced if it is too small.</summary>
    /// <exception cref="InvalidDataException">The blob is damaged.</exception>
    public static (int Source, long FirstRow, bool Resting) Decode(ColumnReader reader, byte[] data, SampleBlock[] blocks)
    {
        reader.Load(data);
        var source = reader.Read(0, blocks.Length - 1);
        var firstRow = reader.Read();
        var count = reader.Read(1, MaxRestingRows);
        var flags = reader.Read();
        if (blocks[source].Capacity < count)
        {
            blocks[source] = new(blocks[source].Channels, count + count / 8);
        }

        var block = blocks[source];
        block.Count = count;
        block.FollowsGap = flags == FollowsGap;
        reader.Read(block.Ticks);
        reader.Read(block.Arrivals);
        for (var channel = 0; channel < block.Channels; channel++)
        {
            reader.Read(block.Values(channel));
        }

        return (source, firstRow, flags == Resting);
    }

    /// <summary>A block for each source, to decode into.</summary>
    public static SampleBlock[] BlocksFor(IEnumerable<Source> sources) =>
        [.. sources.Select(source => new SampleBlock(source.Channels.Count, MaxRows))];

    /// <summary>Makes a block hold some of another's rows.</summary>
    public static void Copy(SampleBlock from, int start, int count, SampleBlock to)
    {
        to.Count = count;
        to.FollowsGap = from.FollowsGap && start == 0;
        from.Ticks.Slice(start, count).CopyTo(to.Ticks);
        from.Arrivals.Slice(start, count).CopyTo(to.Arrivals);
        for (var channel = 0; channel < from.Channels; channel++)
        {
            from.Values(channel).Slice(start, count).CopyTo(to.Values(channel));
        }
    }

    private static void WriteHead(ColumnWriter writer, int source, long firstRow, int flags, Span<long> ticks, Span<long> arrivals)
    {
        writer.Write(source);
        writer.Write(firstRow);
        writer.Write(ticks.Length);
        writer.Write(flags);
        writer.Write(ticks);
        writer.Write(arrivals);
    }
}
