namespace Cardan.Core.Sampling;

/// <summary>A view of some rows, column by column. It is valid until its queue changes, and a receiver may overwrite it.</summary>
internal readonly struct Rows(double[][] columns, int start, int count)
{
    public int Count => count;

    public int Width => columns.Length;

    public Span<double> this[int column] => columns[column].AsSpan(start, count);

    public Rows Slice(int from, int length) => new(columns, start + from, length);
}

/// <summary>Rows waiting in a stage of the analysis. It grows to the longest wait and then allocates no more.</summary>
internal sealed class RowQueue(int width)
{
    private readonly double[][] _columns = [.. Enumerable.Repeat<double[]>([], width)];
    private int _start;

    public int Count { get; private set; }

    public Rows All => new(_columns, _start, Count);

    public Span<double> this[int column] => _columns[column].AsSpan(_start, Count);

    public void Append(Rows rows)
    {
        var added = Grow(rows.Count);
        for (var column = 0; column < width; column++)
        {
            rows[column].CopyTo(added[column]);
        }
    }

    /// <summary>Adds rows for the caller to fill.</summary>
    public Rows Grow(int count)
    {
        if (_start + Count + count > _columns[0].Length)
        {
            for (var column = 0; column < width; column++)
            {
                var roomy = 2 * (Count + count) <= _columns[column].Length;
                var moved = roomy ? _columns[column] : new double[3 * (Count + count)];
                this[column].CopyTo(moved);
                _columns[column] = moved;
            }

            _start = 0;
        }

        Count += count;
        return All.Slice(Count - count, count);
    }

    /// <summary>Replaces all rows with so many for the caller to fill.</summary>
    public Rows Resize(int count)
    {
        _start = 0;
        Count = count;
        for (var column = 0; column < width; column++)
        {
            _columns[column] = _columns[column].Length < count ? new double[count] : _columns[column];
        }

        return All;
    }

    public void Drop(int count)
    {
        Count -= count;
        _start = Count == 0 ? 0 : _start + count;
    }

    /// <summary>The number of rows whose value in a rising column is below <paramref name="value"/>.</summary>
    public int CountBelow(int column, double value)
    {
        var values = this[column];
        var (low, high) = (0, Count);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = values[middle] < value ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
