using System.Runtime.CompilerServices;
using Cardan.Core.Sampling;
using Cardan.Core.Signals;

namespace Cardan.Core.Comparison.Derivatives;

/// <summary>A frame's rows on an even grid with as many points.</summary>
internal sealed class Frame(int width)
{
    private const int SpeedParts = 8;

    private readonly RowQueue _grid = new(width);

    public int Size => _grid.Count;

    public double Start { get; private set; }

    public double Period { get; private set; }

    /// <summary>One over the spacing of its bins.</summary>
    public double Seconds => Size * Period;

    /// <summary>The input's least and greatest speed in the part that counts, in turns per frame: the bin of order 1.</summary>
    public (double Least, double Most) Turns { get; private set; }

    public TimingNoise Noise { get; private set; }

    public Span<double> this[int column] => _grid[column];

    /// <summary>The first of so many points over the frame that is not before a time.</summary>
    public int IndexOf(double time, int points) => (int)Math.Ceiling((time - Start) / Seconds * points - 1e-4);

    /// <param name="negligible">An angle too small to resample for.</param>
    /// <param name="inputCount">One count of the input encoder.</param>
    public void Load(Rows rows, double negligible, double inputCount)
    {
        var time = rows[BenchColumn.Time];
        var input = rows[BenchColumn.Input];
        _grid.Drop(_grid.Count);
        _grid.Grow(rows.Count);
        (Start, Period) = (time[0], (time[^1] - time[0]) / (rows.Count - 1));

        var (least, most, part) = (double.MaxValue, 0.0, 3 * Size / (4 * SpeedParts));
        for (var i = Size / 8; i < 7 * Size / 8; i += part)
        {
            var turns = Math.Abs(input[i + part] - input[i]) / (time[i + part] - time[i]) * Seconds / Math.Tau;
            (least, most) = (Math.Min(least, turns), Math.Max(most, turns));
        }

        Turns = (least, most);
        var even = Unevenness(time) * (most + 1) * Math.Tau / Seconds < negligible;
        for (var column = BenchColumn.Input; column < width; column++)
        {
            if (even)
            {
                rows[column].CopyTo(_grid[column]);
            }
            else
            {
                Resample(new Curve(time, rows[column]), _grid[column]);
            }
        }

        var step = most * Math.Tau / Size;
        Noise = new(
            even ? 0 : TimingNoise.Resolution(time, Period) * step / Period,
            TimingNoise.RoughnessOf(_grid[BenchColumn.Input], inputCount, step));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Unevenness(ReadOnlySpan<double> time)
    {
        var (start, period, worst) = (Start, Period, 0.0);
        for (var i = 0; i < time.Length; i++)
        {
            var off = Math.Abs(time[i] - start - i * period);
            worst = off > worst ? off : worst;
        }

        return worst;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Resample(Curve curve, Span<double> into)
    {
        for (var i = 0; i < into.Length; i++)
        {
            into[i] = curve.At(Start + i * Period);
        }
    }
}
