using Cardan.Core.Sampling;
using Disruptor;

namespace Cardan.Rig.Service.Acquisition;

/// <summary>What precedes a row in a ring.</summary>
/// <param name="Number">Counts the device's rows from 0, so the consumer sees exactly how many a full ring dropped.</param>
/// <param name="Outages">Changes when the device has been lost.</param>
internal readonly record struct RowHeader(long Number, byte Outages, byte Source)
{
    public long Word => Number << 16 | (long)Outages << 8 | Source;

    public static RowHeader Of(long word) => new(word >> 16, (byte)(word >> 8), (byte)word);
}

/// <summary>
/// One device's rows on their way to one consumer. A row is a run of words (header, arrival, tick, values), so the ring holds
/// the same number of seconds however the port cuts them into reads. One thread writes and one reads; neither ever waits.
/// </summary>
internal sealed class RowRing
{
    private const int FixedWords = 3;

    // Its signal does nothing: consumers poll, and sleep on a Doorbell.
    private readonly ValueRingBuffer<long> _words;
    private readonly Sequence _released = new();
    private long _written = -1;
    private long _read;

    /// <param name="words">A power of two.</param>
    public RowRing(int words)
    {
        _words = ValueRingBuffer<long>.CreateSingleProducer(() => 0, words, new BusySpinWaitStrategy());
        _words.AddGatingSequences(_released);
    }

    /// <summary>Writer. False where the ring is full.</summary>
    public bool TryAdd(RowHeader header, long tick, long arrival, ReadOnlySpan<double> values)
    {
        if (!_words.TryNext(FixedWords + values.Length, out var last))
        {
            return false;
        }

        var at = _written + 1;
        (_words[at], _words[at + 1], _words[at + 2]) = (header.Word, arrival, tick);
        for (var i = 0; i < values.Length; i++)
        {
            _words[at + FixedWords + i] = BitConverter.DoubleToInt64Bits(values[i]);
        }

        _written = last;
        return true;
    }

    /// <summary>Writer. Makes the rows added so far visible to the reader.</summary>
    public void Publish() => _words.Publish(_written);

    /// <summary>Reader. The next row, if there is one whose number is under the limit.</summary>
    public bool TryPeek(long limit, out RowHeader header, out long arrival)
    {
        var present = _read <= _words.Cursor;
        (header, arrival) = present ? (RowHeader.Of(_words[_read]), _words[_read + 1]) : default;
        return present && header.Number < limit;
    }

    /// <summary>Reader. Moves the next row to a block, taking the origins off its times.</summary>
    public void MoveTo(SampleBlock block, long tickOrigin, long arrivalOrigin)
    {
        var row = block.Count++;
        block.Arrivals[row] = _words[_read + 1] - arrivalOrigin;
        block.Ticks[row] = _words[_read + 2] - tickOrigin;
        for (var channel = 0; channel < block.Channels; channel++)
        {
            block.Values(channel)[row] = BitConverter.Int64BitsToDouble(_words[_read + FixedWords + channel]);
        }

        _read += FixedWords + block.Channels;
    }

    /// <summary>Reader. Lets the writer reuse the room of the rows that were moved.</summary>
    public void Release() => _released.SetValue(_read - 1);
}
