using System.Collections;
using System.Numerics;
using Cardan.Core.Sampling;
using Cardan.Core.Signals;

namespace Cardan.Core.Comparison.Derivatives;

/// <summary>
/// Cuts an unbroken stretch into overlapping frames of about 16 turns. A frame gives results for its middle half, since its
/// outer quarters are the filter's reach. Frames shrink toward the ends of a stretch, so that little is lost there.
/// </summary>
internal sealed class FrameCutter(int width, double? bandwidthHz, FrameFilter filter) : IRowStage
{
    private const double TurnsInFrame = 16;

    // Half a second resolves a vibration of 10 Hz. At the highest rates a quarter is taken, to stay in the processor's cache.
    private const double ShortestFrame = 0.25;
    private const double LongFrameRows = 1 << 14;
    private const double LongestFrame = 4;
    private const double ProbeSeconds = 0.1;
    private const int MinMargin = 32;
    private const int MaxMargin = 1 << 15;

    // At higher rates a frame takes over a millisecond. While small blocks come, each then gets one step of it, so that a live
    // caller is soon back at its ports.
    private const double SlicedHz = 15_000;

    private readonly RowQueue _rows = new(width);

    // Rows that come while a frame is under way, since appending could move the frame's own.
    private readonly RowQueue _waiting = new(width);
    private IEnumerator? _steps;
    private int _slicedUnder;
    private int _spare;

    // The first row that no frame has answered for; 0 before the stretch's first frame.
    private int _done;

    /// <summary>No results will come for earlier times.</summary>
    public double DoneUntil { get; private set; } = double.NegativeInfinity;

    public void Add(Rows rows)
    {
        (_steps is null ? _rows : _waiting).Append(rows);
        while (_steps is not null || Cut(ended: false))
        {
            if (Step() && rows.Count < _slicedUnder)
            {
                return;
            }
        }
    }

    public void End(Break cause)
    {
        while (_steps is not null || Cut(ended: false) || (_rows.Count >= 4 * MinMargin && Cut(ended: true)))
        {
            Step();
        }

        if (_rows.Count > 0)
        {
            DoneUntil = _rows[BenchColumn.Time][^1];
        }

        _rows.Drop(_rows.Count);
        _done = 0;
    }

    /// <summary>False once the frame is done.</summary>
    private bool Step()
    {
        if (_steps!.MoveNext())
        {
            return true;
        }

        _steps = null;
        DoneUntil = _rows[BenchColumn.Time][_done];
        _rows.Drop(_spare);
        _done -= _spare;
        _rows.Append(_waiting.All);
        _waiting.Drop(_waiting.Count);
        return false;
    }

    /// <summary>Begins the next frame, if its rows are there.</summary>
    private bool Cut(bool ended)
    {
        var time = _rows[BenchColumn.Time];
        if (time.IsEmpty)
        {
            return false;
        }

        var probe = Math.Max(
            _done + MinMargin,
            Math.Min(_done + MaxMargin, _rows.CountBelow(BenchColumn.Time, time[_done] + ProbeSeconds)));
        if (probe >= time.Length && !ended)
        {
            return false;
        }

        var wanted = WantedMargin(Math.Min(probe, time.Length - 1));
        var smallest = bandwidthHz is null ? Math.Max(MinMargin, wanted / (ended && time.Length < wanted ? 8 : 4)) : wanted;
        var from = _done > 0 ? _done : smallest;
        var margin = Math.Min(wanted, 1 << BitOperations.Log2((uint)from));
        bool Fits() => ended ? from < _rows.Count - margin && 4 * margin <= _rows.Count : from + 3 * margin <= _rows.Count;
        while (ended && margin > smallest && !Fits())
        {
            margin /= 2;
        }

        if (!Fits())
        {
            return false;
        }

        var first = Math.Min(from - margin, time.Length - 4 * margin);
        if (ContextOf(first + 2 * margin, margin, wanted, ended) is not { } context)
        {
            return false;
        }

        _done = first + 3 * margin;
        _slicedUnder = 2 * margin > SlicedHz * (time[_done] - time[first + margin]) ? margin / 2 : 0;
        _spare = Math.Max(0, _done - 4 * Math.Max(margin, wanted));
        _steps = filter.Filter(_rows.All.Slice(first, 4 * margin), context, time[from], time[_done]);
        return true;
    }

    /// <summary>A whole frame's rows around a short frame's middle, or as many as the stretch has. Null while they are to come.</summary>
    private Rows? ContextOf(int middle, int margin, int wanted, bool ended)
    {
        var size = 4 * (ended ? Math.Clamp(1 << BitOperations.Log2((uint)_rows.Count / 4), margin, wanted) : wanted);
        var first = Math.Max(0, middle - size / 2);
        return ended ? _rows.All.Slice(Math.Min(first, _rows.Count - size), size)
            : first + size <= _rows.Count ? _rows.All.Slice(first, size)
            : null;
    }

    private int WantedMargin(int probe)
    {
        var time = _rows[BenchColumn.Time];
        var input = _rows[BenchColumn.Input];
        var seconds = time[probe] - time[_done];
        var rate = (probe - _done) / seconds;
        var sixteenTurns = TurnsInFrame * Math.Tau * seconds / Math.Abs(input[probe] - input[_done]);
        var shortest = Math.Clamp(LongFrameRows / rate, ShortestFrame, 2 * ShortestFrame);
        var doublings = bandwidthHz is { } hz
            ? Math.Ceiling(Math.Log2(rate * Math.Max(ShortestFrame, Differentiator.EdgesInFixedBand * PassBands.Edge / hz)))
            : Math.Round(Math.Log2(rate * Math.Clamp(sixteenTurns, shortest, LongestFrame)));
        return (int)Math.Clamp(Math.Pow(2, doublings) / 4, MinMargin, MaxMargin);
    }
}
