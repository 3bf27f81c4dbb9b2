using MathNet.Numerics;

namespace Cardan.Core.Signals;

/// <summary>A zero-phase filter on a frame's bins: flat in some bands, and falling beside them as the normal distribution's tail.</summary>
internal sealed class PassBands
{
    /// <summary>The narrowest fall, as its standard deviation in bins, whose response dies out within a quarter of the frame.</summary>
    public const double Edge = 8 / Math.PI;

    /// <summary>The lowest cut-off that leaves the trend alone.</summary>
    public const double Lowest = 3 * Edge;

    private const double EdgesToNothing = 5;

    private readonly List<(double From, double To)> _bands = [];
    private double[] _gains = [];
    private int _size;
    private double _edge;

    /// <summary>The bin at which the highest band has fallen to half.</summary>
    public double CutOff => _bands[^1].To;

    /// <summary>Starts again as a low-pass filter.</summary>
    public void Reset(int size, double cutOff = Lowest, double edge = Edge)
    {
        _size = size;
        _edge = edge;
        _bands.Clear();
        Open(double.NegativeInfinity, Math.Max(Lowest, cutOff));
    }

    /// <summary>Adds a band, by the bins at which its gain is a half.</summary>
    public void Open(double from, double to)
    {
        to = Math.Min(to, _size / 2.0 - 4 * _edge);
        if (from >= to)
        {
            return;
        }

        var place = 0;
        for (var n = _bands.Count - 1; n >= 0; n--)
        {
            // A narrower gap would stop next to nothing, and bend the gain on both sides.
            if (_bands[n].From <= to + _edge && _bands[n].To >= from - _edge)
            {
                (from, to) = (Math.Min(from, _bands[n].From), Math.Max(to, _bands[n].To));
                _bands.RemoveAt(n);
            }
        }

        while (place < _bands.Count && _bands[place].From < from)
        {
            place++;
        }

        _bands.Insert(place, (from, to));
    }

    public bool Passes(double bin)
    {
        foreach (var (from, to) in _bands)
        {
            if (from <= bin && bin <= to)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The gain of each bin, up to the last that passes anything.</summary>
    public ReadOnlySpan<double> Gains()
    {
        var reach = EdgesToNothing * _edge;
        var count = (int)Math.Min(_size / 2, CutOff + reach + 1);
        if (_gains.Length < count)
        {
            _gains = new double[2 * count];
        }

        var gains = _gains.AsSpan(0, count);
        gains.Clear();
        foreach (var (from, to) in _bands)
        {
            for (var k = (int)Math.Max(0, from - reach); k < Math.Min(count, to + reach); k++)
            {
                gains[k] += Below(to, k) - Below(from, k);
            }
        }

        return gains;
    }

    private double Below(double cutOff, int bin) => (bin - cutOff) / _edge is var edges && Math.Abs(edges) < EdgesToNothing
        ? SpecialFunctions.Erfc(edges / Constants.Sqrt2) / 2
        : bin < cutOff ? 1 : 0;
}
