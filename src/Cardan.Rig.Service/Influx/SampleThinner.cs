using System.Buffers;
using System.Runtime.InteropServices;
using Cardan.Core.Comparison;

namespace Cardan.Rig.Service.Influx;

/// <summary>
/// Keeps the first row in each 1/rate slot of the run's time. The choice rests on the times alone, so it is the same however the rows
/// are cut into blocks, and on every replay.
/// </summary>
internal sealed class SampleThinner(double rateHz)
{
    // Rows at exactly the thinned rate sit on the slots' edges, where rounding would put two in one slot and none in the next.
    private const double EdgeShift = 0.01;

    private readonly ArrayBufferWriter<byte> _rows = new();
    private double _lastSlot = double.NegativeInfinity;

    public void Add(MotionBlock motion)
    {
        if (rateHz == 0)
        {
            return;
        }

        var times = motion[MotionColumn.Time];
        for (var row = 0; row < times.Length; row++)
        {
            var slot = Math.Floor(times[row] * rateHz + EdgeShift);
            if (slot > _lastSlot)
            {
                _lastSlot = slot;
                Keep(motion, row);
            }
        }
    }

    /// <summary>The rows kept since the last call, or null if there are none.</summary>
    public ThinnedSamples? Take()
    {
        var taken = _rows.WrittenCount == 0 ? null : new ThinnedSamples(_rows.WrittenSpan.ToArray());
        _rows.ResetWrittenCount();
        return taken;
    }

    private void Keep(MotionBlock motion, int row)
    {
        var bytes = _rows.GetSpan(ThinnedSamples.RowBytes)[..ThinnedSamples.RowBytes];
        MemoryMarshal.Write(bytes, motion[MotionColumn.Time][row]);
        var values = MemoryMarshal.Cast<byte, float>(bytes[sizeof(double)..]);
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = (float)motion[(MotionColumn)(i + 1)][row];
        }

        _rows.Advance(bytes.Length);
    }
}

/// <summary>Rows on their way to InfluxDB: each is the time as a double, then the other motion columns as floats, little-endian.</summary>
internal sealed record ThinnedSamples(byte[] Data)
{
    public static int RowBytes { get; } = sizeof(double) + (MotionBlock.ColumnNames.Count - 1) * sizeof(float);

    public int Count => Data.Length / RowBytes;

    public double Time(int row) => MemoryMarshal.Read<double>(Data.AsSpan(row * RowBytes));

    /// <summary>The columns after the time.</summary>
    public ReadOnlySpan<float> Values(int row) => MemoryMarshal.Cast<byte, float>(Data.AsSpan(row * RowBytes, RowBytes)[sizeof(double)..]);
}
