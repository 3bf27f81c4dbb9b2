using Cardan.Core.Comparison;

namespace Cardan.Rig.Service.Runs;

/// <summary>Per-sample results that stay as they are, unlike a <see cref="MotionBlock"/>, and that may have holes.</summary>
/// <param name="values">Column after column.</param>
/// <param name="gaps">For each row, whether results are missing before it.</param>
internal sealed class MotionRows(double[] values, bool[] gaps)
{
    public static int Columns { get; } = MotionBlock.ColumnNames.Count;

    public static MotionRows Empty { get; } = new([], []);

    public int Count => gaps.Length;

    public ReadOnlySpan<double> this[MotionColumn column] => values.AsSpan((int)column * Count, Count);

    public bool FollowsGap(int row) => gaps[row];

    /// <summary>For each row its gap flag, its time, and the other columns in single precision.</summary>
    public byte[] Encode()
    {
        using var bytes = new MemoryStream(Count * RowBytes);
        using var writer = new BinaryWriter(bytes);
        for (var row = 0; row < Count; row++)
        {
            writer.Write(gaps[row]);
            writer.Write(values[row]);
            for (var column = 1; column < Columns; column++)
            {
                writer.Write((float)values[column * Count + row]);
            }
        }

        return Packing.Seal(bytes.GetBuffer());
    }

    /// <exception cref="InvalidDataException">The bytes are damaged.</exception>
    public static MotionRows Decode(byte[] sealedBytes)
    {
        var bytes = Packing.Unseal(sealedBytes);
        var count = bytes.Count / RowBytes;
        var (values, gaps) = (new double[count * Columns], new bool[count]);
        using var reader = new BinaryReader(new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count));
        for (var row = 0; row < count; row++)
        {
            gaps[row] = reader.ReadBoolean();
            values[row] = reader.ReadDouble();
            for (var column = 1; column < Columns; column++)
            {
                values[column * count + row] = reader.ReadSingle();
            }
        }

        return new(values, gaps);
    }

    private static int RowBytes => sizeof(bool) + sizeof(double) + (Columns - 1) * sizeof(float);
}
