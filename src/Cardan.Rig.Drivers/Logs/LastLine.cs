using Cardan.Rig.Drivers.Text;

namespace Cardan.Rig.Drivers.Logs;

/// <summary>
/// Judges a last line that has no line end. An editor saves whole lines that way, and a logger that was stopped leaves a cut one, whose
/// last number may still read well. Only that number in the rows before it can tell.
/// </summary>
internal sealed class LastLine
{
    private const int ComparedRows = 32;

    private readonly Queue<(double Value, int Decimals)> _earlier = new(ComparedRows + 1);
    private int _previousLength;

    /// <summary>Takes the last field of a whole row.</summary>
    public void Add(ReadOnlySpan<byte> field, DecimalMark mark)
    {
        _previousLength = field.Length;
        if (Numeral.TryParse(field, mark, out var number))
        {
            _earlier.Enqueue((number.Value, Decimals(field, mark)));
        }

        if (_earlier.Count > ComparedRows)
        {
            _earlier.Dequeue();
        }
    }

    /// <summary>For a date or a time in which the file ends.</summary>
    public bool IsLongEnough(ReadOnlySpan<byte> field) => field.Length >= _previousLength;

    /// <summary>Whether the field in which the file ends has all its digits.</summary>
    public bool IsWhole(ReadOnlySpan<byte> field, DecimalMark mark)
    {
        var earlier = _earlier.ToArray();
        var isNumber = Numeral.TryParse(field, mark, out var number);
        if (!isNumber || earlier.Length == 0)
        {
            return isNumber;
        }

        var decimals = Decimals(field, mark);
        if (!char.IsAsciiDigit((char)field[^1]) || Array.TrueForAll(earlier, row => row.Decimals > decimals))
        {
            return false;
        }

        return decimals > 0 || Continues(Array.ConvertAll(earlier, row => row.Value), number.Value);
    }

    /// <summary>The length of what follows the decimal mark, with any exponent.</summary>
    private static int Decimals(ReadOnlySpan<byte> field, DecimalMark mark)
    {
        var at = field.IndexOfAny(mark switch { DecimalMark.Point => "."u8, DecimalMark.Comma => ","u8, _ => ".,"u8 });
        return at < 0 ? 0 : field.Length - at - 1;
    }

    private static bool Continues(double[] values, double next)
    {
        var expected = values.Length > 1 ? 2 * values[^1] - values[^2] : values[^1];
        var bends = Enumerable.Range(2, Math.Max(0, values.Length - 2))
            .Select(n => Math.Abs(values[n] - 2 * values[n - 1] + values[n - 2]))
            .Order()
            .ToArray();

        // The median, since a counter's wrap among the rows is no scatter.
        var scatter = 2 + 4 * bends.ElementAtOrDefault(bends.Length / 2);

        // An integer that lost a digit lost nine tenths of its size. One that wrapped is off by a power of two.
        bool Fits(double guess)
        {
            var miss = Math.Abs(next - guess);
            var wrap = Math.Pow(2, Math.Round(Math.Log2(miss)));
            return miss <= Math.Max(scatter, Math.Abs(guess) / 2)
                || (wrap >= 256 && Math.Abs(miss - wrap) <= scatter && !CouldBeCutFrom(guess));
        }

        bool CouldBeCutFrom(double guess) =>
            next != 0 && guess / next > 1 && Math.Truncate(guess / Math.Pow(10, Math.Round(Math.Log10(guess / next)))) == next;

        // Where the row before has just wrapped, the step before that one holds.
        return Fits(expected) || (values.Length > 2 && Fits(values[^1] + values[^2] - values[^3]));
    }
}
