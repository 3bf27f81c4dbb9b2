using Cardan.Core.Sampling;

namespace Cardan.Rig.Service.Runs;

/// <summary>A <see cref="SampleBlock"/> as a run file holds it.</summary>
/// <param name="FirstArrival">In ns.</param>
internal sealed record RawBlock(long FirstArrival, int Rows, byte[] Data)
{
    public const int MaxRows = 16384;

    /// <summary>No block spans more, so a reader knows how far before a time to look.</summary>
    public const double MaxSeconds = 0.4;

    /// <param name="firstRow">How many rows of this source the run holds already. By it a reader knows what is missing.</param>
    public static RawBlock Encode(ColumnWriter writer, int source, long firstRow, SampleBlock block)
    {
        writer.Write(source);
        writer.Write(firstRow);
        writer.Write(block.Count);
        writer.Write(block.FollowsGap ? 1 : 0);
        writer.Write(block.Ticks);
        writer.Write(block.Arrivals);
        for (var channel = 0; channel < block.Channels; channel++)
        {
            writer.Write(block.Values(channel));
        }

        return new(block.Arrivals[0], block.Count, writer.Take());
    }

    /// <summary>Fills the block of the blob's source.</summary>
    /// <exception cref="InvalidDataException">The blob is damaged.</exception>
    public static (int Source, long FirstRow) Decode(ColumnReader reader, byte[] data, SampleBlock[] blocks)
    {
        reader.Load(data);
        var (source, firstRow) = (reader.Read(0, blocks.Length - 1), reader.Read());
        var block = blocks[source];
        block.Count = reader.Read(1, MaxRows);
        block.FollowsGap = reader.Read() != 0;
        reader.Read(block.Ticks);
        reader.Read(block.Arrivals);
        for (var channel = 0; channel < block.Channels; channel++)
        {
            reader.Read(block.Values(channel));
        }

        return (source, firstRow);
    }
}
