using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Cardan.Core.Sampling;
using Cardan.Core.Signals;

namespace Cardan.Core.Comparison.Derivatives;

/// <summary>A power-of-two number of rows, and the even grid with as many points that spans them.</summary>
internal sealed class Frame(Bench bench)
{
    private const int SpeedParts = 8;

    // Thirty points to a revolution in the longest frames, which is what eight orders need.
    private const int OverviewPoints = 2048;

    private readonly RowQueue _means = new(bench.Map.Width);
    private readonly RowQueue _overview = new(bench.Map.Width);
    private bool _even;

    /// <summary>As they were read. They are valid only while the frame is filtered.</summary>
    public Rows Rows { get; private set; }

    public int Size => Rows.Count;

    /// <summary>Whether its rows lie on the grid already.</summary>
    public bool IsEven => _even;

    public double Start { get; private set; }

    public double Period { get; private set; }

    /// <summary>One over the spacing of its bins.</summary>
    public double Seconds => Size * Period;

    /// <summary>The input's lowest and highest speed in the part that counts, in turns per frame: the bin of order 1.</summary>
    public (double Min, double Max) Turns { get; private set; }

    /// <summary>Each channel's finest step, in rad.</summary>
    public (double Input, double Output) Resolution { get; private set; }

    /// <summary>A finer step that the output was rounded to as well: its count, or its step in a part of the frame. Else 0.</summary>
    public double HiddenStep { get; private set; }

    public TimingNoise Noise { get; private set; }

    /// <summary>How much uneven rows raise the noise's power: one beside a gap stands for many.</summary>
    public double NoiseGain { get; private set; }

    /// <summary>Evenly spaced means of its rows, for the work that needs no high frequencies. The time column is not filled.</summary>
    public Rows Overview => _even ? _means.All : _overview.All;

    /// <summary>The first of so many points over the frame that is not before a time.</summary>
    public int IndexOf(double time, int points) => (int)Math.Ceiling((time - Start) / Seconds * points - 1e-4);

    public void Load(Rows rows)
    {
        var time = rows[BenchColumn.Time];
        var input = rows[BenchColumn.Input];
        Rows = rows;
        Start = time[0];
        Period = (time[^1] - time[0]) / (rows.Count - 1);
        Resolution = (bench.InputResolution.During(Start, time[^1]), bench.OutputResolution.During(Start, time[^1]));
        var (count, finest) = (bench.Setup.Output.Count, bench.OutputResolution.During(Start, Start));
        HiddenStep = finest < Resolution.Output ? finest : Math.Abs(Math.IEEERemainder(finest / count, 1)) > 0.01 ? count : 0;
        var (min, max) = (double.MaxValue, 0.0);
        var part = 3 * Size / (4 * SpeedParts);
        for (var i = Size / 8; i < 7 * Size / 8; i += part)
        {
            var turns = Math.Abs(input[i + part] - input[i]) / (time[i + part] - time[i]) * Seconds / Math.Tau;
            (min, max) = (Math.Min(min, turns), Math.Max(max, turns));
        }

        Turns = (min, max);

        // A thousandth of a count is too little to resample for.
        _even = Unevenness(time) * (max + 1) * Math.Tau / Seconds < 1e-3 * bench.Setup.Output.Count;
        var step = max * Math.Tau / Size;
        Noise =
            new(_even ? 0 : TimingNoise.Resolution(time, Period) * step / Period, TimingNoise.RoughnessOf(Rows, Resolution.Input, step));
        NoiseGain = _even ? 1 : MeanSquareWeight(time);
        Average(Math.Max(1, Size / OverviewPoints));
    }

    /// <summary>Takes values that belong to the rows onto the grid.</summary>
    public void ToGrid(ReadOnlySpan<double> values, Span<double> into)
    {
        if (_even)
        {
            values.CopyTo(into);
        }
        else
        {
            Resample(new(Rows[BenchColumn.Time], values), Start, Period, into);
        }
    }

    /// <summary>Reads a smooth series on the grid at a row's instant.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double AtRow(ReadOnlySpan<double> grid, int row)
    {
        if (_even)
        {
            return grid[row];
        }

        var place = (Rows[BenchColumn.Time][row] - Start) / Period;
        var below = Math.Clamp((int)place, 0, grid.Length - 2);
        return double.Lerp(grid[below], grid[below + 1], place - below);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Resample(Curve curve, double start, double period, Span<double> into)
    {
        for (var i = 0; i < into.Length; i++)
        {
            into[i] = curve.At(start + i * period);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Average(ReadOnlySpan<double> values, int rows, Span<double> into)
    {
        for (var i = 0; i < into.Length; i++)
        {
            var sum = 0.0;
            foreach (var value in values.Slice(i * rows, rows))
            {
                sum += value;
            }

            into[i] = sum / rows;
        }
    }

    private void Average(int rows)
    {
        var means = _means.Resize(Size / rows);
        var overview = _overview.Resize(_even ? 0 : means.Count);
        for (var column = _even ? BenchColumn.Input : BenchColumn.Time; column < bench.Map.Width; column++)
        {
            Average(Rows[column], rows, means[column]);
            if (!_even && column != BenchColumn.Time)
            {
                Resample(new(means[BenchColumn.Time], means[column]), Start + (rows - 1) * Period / 2, rows * Period, overview[column]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double MeanSquareWeight(ReadOnlySpan<double> time)
    {
        var sum = 0.0;
        for (var i = 2; i < time.Length; i++)
        {
            sum += (time[i] - time[i - 2]) * (time[i] - time[i - 2]);
        }

        return sum / (time.Length - 2) / (4 * Period * Period);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Unevenness(ReadOnlySpan<double> time)
    {
        var worst = Vector256<double>.Zero;
        for (var i = 0; i < time.Length; i += Vector256<double>.Count)
        {
            var even = Vector256.Create(Start) + (Vector256<double>.Indices + Vector256.Create((double)i)) * Period;
            worst = Vector256.MaxNative(worst, Vector256.Abs(Vector256.Create(time[i..]) - even));
        }

        return Math.Max(Math.Max(worst[0], worst[1]), Math.Max(worst[2], worst[3]));
    }
}
