using System.Collections;
using System.Numerics;
using Cardan.Core.Comparison.Revolutions;
using Cardan.Core.Sampling;
using Cardan.Core.Signals;

namespace Cardan.Core.Comparison.Derivatives;

/// <summary>A frame with its results, which it answers for from one time until another. It is valid only during the call.</summary>
internal readonly record struct FilteredFrame(Frame Frame, Differentiator Filter, Rates Rates, double From, double Until)
{
    public double BandwidthHz => Filter.CutOff / Frame.Seconds;
}

/// <summary>Takes each frame from rows to measured and theoretical motion, and passes that on.</summary>
internal sealed class FrameFilter
{
    // Enough points to a cycle that a parabola through three of them finds a peak.
    private const int PeakPointsPerCycle = 8;
    private const int MaxPeakPoints = 1 << 16;

    private readonly Bench _bench;
    private readonly ZeroTracker _zeros;
    private readonly Action<FilteredFrame> _onFrame;
    private readonly IAnalysisSink? _sink;
    private readonly Frame _frame;
    private readonly Frame _context;
    private readonly TheoryOutput _theory;
    private readonly Differentiator _differentiator;
    private readonly MotionWriter _writer;
    private readonly Rates _rates = new();

    public FrameFilter(Bench bench, ZeroTracker zeros, Transforms transforms, Action<FilteredFrame> onFrame, IAnalysisSink? sink)
    {
        _bench = bench;
        _zeros = zeros;
        _onFrame = onFrame;
        _sink = sink;
        _frame = new(bench);
        _context = new(bench);
        _theory = new(bench);
        _differentiator = new(bench.Setup.BandwidthHz, _theory, transforms);
        _writer = new(bench);
    }

    /// <summary>Gives the results from one time until another, in steps that take about equally long.</summary>
    /// <param name="context">The same rows, or more of them around a short frame.</param>
    public IEnumerator Filter(Rows rows, Rows context, double from, double until)
    {
        _frame.Load(rows);

        // Where the sampling rate changes, a quarter of the rows is not a quarter of the time.
        from = Math.Max(from, _frame.Start + 0.2 * _frame.Seconds);
        until = Math.Min(until, _frame.Start + 0.8 * _frame.Seconds);
        if (_frame.Turns.Max * RevolutionCutter.MinSamples > _frame.Size || from >= until)
        {
            yield break;
        }

        if (context.Count > rows.Count)
        {
            _context.Load(context);
        }

        if (_zeros.At(context[BenchColumn.Time][^1]) is { } zero)
        {
            _theory.Zero = zero;
        }
        else if (_frame.Turns.Max > 1e-3)
        {
            _theory.FitZero(context);
        }

        yield return null;
        _differentiator.Transform(_frame, context.Count > rows.Count ? _context : _frame);
        yield return null;
        _differentiator.Filter(_frame);
        Differentiate(PeakPoints(), from, until);
        var filtered = new FilteredFrame(_frame, _differentiator, _rates, from, until);
        _onFrame(filtered);
        if (_sink is { WantsMotion: true })
        {
            yield return null;
            if (_rates.Points < _frame.Size)
            {
                Differentiate(_frame.Size, from, until);
            }

            yield return null;
            if (_writer.Write(filtered, _theory.Zero) is { Count: > 0 } motion)
            {
                _sink.OnMotion(motion);
            }
        }
    }

    /// <summary>An elastic shaft is integrated only once, so it gets a point for each row, and enough for the model's orders.</summary>
    private int PeakPoints()
    {
        var cycles = Math.Max(_differentiator.HighestBin, (_bench.Shaft is null ? 4 : 8) * _frame.Turns.Max);
        var points = (int)BitOperations.RoundUpToPowerOf2((uint)(PeakPointsPerCycle * cycles));
        return Math.Clamp(points, _bench.Shaft is null ? 128 : _frame.Size, Math.Max(_frame.Size, MaxPeakPoints));
    }

    private void Differentiate(int points, double from, double until)
    {
        _rates.Resize(points);
        var (first, end) = (_frame.IndexOf(from, points), _frame.IndexOf(until, points));
        var ready = _bench.Shaft is null ? first - 1 : points / 16;
        _differentiator.Differentiate(_rates, ready..(end + 1));
        if (_bench.Shaft is { } shaft && first < end)
        {
            _theory.AddTwist(shaft, _frame, _rates, ready, first, end);
        }
    }
}
