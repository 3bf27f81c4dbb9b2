namespace Cardan.Rig.Service.Pages;

/// <summary>
/// Thins a signal for a plot as it streams by. Each slice of time keeps its lowest and its highest point, in the order they came,
/// so that no peak is lost; and no line is drawn across a hole.
/// </summary>
internal sealed class PeakTrace(double sliceSeconds)
{
    private readonly List<double> _times = [];
    private readonly List<double> _values = [];
    private (double Time, double Value) _low;
    private (double Time, double Value) _high;
    private double _sliceEnd = double.NegativeInfinity;
    private bool _filled;
    private bool _broken;

    /// <summary>A NaN is a hole.</summary>
    public void Add(double time, double value)
    {
        if (double.IsNaN(value))
        {
            Break();
        }
        else if (time >= _sliceEnd)
        {
            EndSlice();
            (_low, _high, _sliceEnd, _filled) = ((time, value), (time, value), time + sliceSeconds, true);
        }
        else if (value < _low.Value)
        {
            _low = (time, value);
        }
        else if (value > _high.Value)
        {
            _high = (time, value);
        }
    }

    /// <summary>Ends the line. The slice goes on, so that any number of holes gives a bounded number of points.</summary>
    public void Break() => _broken = _filled;

    public Series ToSeries(string name, SeriesStyle style, int colour)
    {
        EndSlice();
        return new(name, _times, _values, style) { Colour = colour };
    }

    private void EndSlice()
    {
        if (!_filled)
        {
            return;
        }

        var (first, last) = _low.Time <= _high.Time ? (_low, _high) : (_high, _low);
        Keep(first);
        if (last != first)
        {
            Keep(last);
        }

        if (_broken)
        {
            Keep((last.Time, double.NaN));
        }

        (_filled, _broken) = (false, false);
    }

    private void Keep((double Time, double Value) point)
    {
        _times.Add(Math.Round(point.Time, 6));
        _values.Add(Series.Rounded(point.Value));
    }
}
