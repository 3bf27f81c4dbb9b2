namespace Cardan.Core.Timing;

/// <summary>The modulus of a source's clock, in ns: the protocol's until the stamps show another.</summary>
internal sealed class ClockWrap(long modulus)
{
    private const double Second = 1e9;

    private double _lastFall;

    public double Modulus { get; private set; } = modulus;

    // Binary counters of ns, 100 ns, µs or ms; decimal fields; and the hands of a clock.
    private static IEnumerable<double> Usual =>
    [
        .. from unit in (double[])[1, 100, 1e3, 1e6] from bits in Enumerable.Range(8, 25) select unit * Math.Pow(2, bits),
        .. Enumerable.Range(6, 9).Select(digits => Math.Pow(10, digits)),
        60 * Second,
        3600 * Second,
        86400 * Second,
    ];

    /// <summary>From one tick to a later one. The difference of two absurd ticks may overflow, and is then as absurd.</summary>
    public double Between(long earlier, long later)
    {
        double step = unchecked(later - earlier);
        return step < 0 ? step + Modulus : step;
    }

    /// <summary>Takes a fall of the clock for its wrap, if it is by a usual modulus or by as much as the last fall.</summary>
    /// <param name="fall">Including the period that would have passed.</param>
    public bool TryLearn(double fall, double tolerance)
    {
        var usual = Usual.MinBy(each => Math.Abs(each - fall));
        var recurring = Math.Abs(fall - _lastFall) <= tolerance ? (fall + _lastFall) / 2 : 0;
        var found = Math.Abs(usual - fall) <= tolerance ? usual : recurring;
        _lastFall = fall;

        // A fall of a few rows is near to some modulus, whatever made it.
        if (found <= 4 * tolerance)
        {
            return false;
        }

        Modulus = found;
        return true;
    }
}
