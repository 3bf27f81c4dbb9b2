using Cardan.Core.Sampling;
using Cardan.Core.Signals;

namespace Cardan.Core.Timing;

/// <summary>
/// What a source's stamps say of its rows, in ns. They may be the instants of sampling. They may also be rounded, or made on arrival
/// in bursts, while the sampling was even: then a turning shaft's readings follow the rows' numbers and not the stamps.
/// </summary>
internal sealed class RowSpacing(ClockKind clock, bool hasShaft)
{
    private const double Second = 1e9;

    // No encoder interface samples at 10 MHz.
    private const double FinestStep = 100;

    // In periods. Interpolation magnifies noise with the rows that are missing, and misses motion with the time.
    private const double AlwaysBridged = 5.5;
    private const double MaxBridged = 25.5;
    private const double MaxBridgedTime = 0.05 * Second;

    // Finer rounding does less harm than taking the rows as even would risk.
    private const double MinUnevenness = 0.02;

    // A reading's step tells something where it is this many times its own noise.
    private const double AboveNoise = 3;

    private bool _measured;
    private bool _shared = clock == ClockKind.None;
    private bool _proven;
    private bool _bursts;

    /// <summary>Whether the rows' times must come from their pace.</summary>
    public bool Paced => _shared || _proven || _bursts;

    /// <summary>True for arrivals, which come after the sampling. A coarse clock's stamps come before it.</summary>
    public bool StampsLag => clock == ClockKind.None || (_bursts && !_shared);

    /// <summary>Whether a step of the stamps tells how many rows are missing.</summary>
    public bool CountsRows => !_shared && !_bursts && Period > FinestStep;

    /// <summary>Whether only a turning shaft could tell that the stamps are rounded, so that it should be asked again soon.</summary>
    public bool Undecided { get; private set; }

    /// <summary>The usual step from row to row.</summary>
    public double Period { get; private set; } = FinestStep;

    /// <summary>The step from one burst to the next.</summary>
    public double Burst { get; private set; }

    public double MinStep => Paced ? 0 : FinestStep;

    /// <summary>A longer step has lost rows in it.</summary>
    public double MaxRegular { get; private set; }

    /// <summary>A longer step is a hole, which nothing is differentiated across.</summary>
    public double MaxBridge { get; private set; }

    /// <summary>Whether a shaft's reading went on by one usual step into the first row. Null where it is too slow to tell.</summary>
    public static bool? CarriesOn(double last, ReadOnlySpan<double> values)
    {
        if (values.Length < 4)
        {
            return null;
        }

        var (usual, noise) = StepsOf(values[..Math.Min(values.Length, 8)]);
        return Math.Abs(usual) > 2 * AboveNoise * noise ? Math.Abs(values[0] - last - usual) <= AboveNoise * noise : null;
    }

    /// <param name="steps">Between the stamps of successive rows. Negative ones are left out.</param>
    /// <param name="values">A shaft's readings in those rows, or none.</param>
    public void Measure(double[] steps, ReadOnlySpan<double> values)
    {
        var usable = Array.FindAll(steps, step => step >= 0).AsSpan();
        var median = Math.Max(Robust.Median(usable), FinestStep);

        // The median has sorted them. The two longest may be damage, and what recurs is the pace.
        var recurring = usable.Length > 2 ? usable[..^2] : [median];
        var mean = Math.Max(FinestStep, Robust.Mean(recurring));
        var uneven = recurring[^1] - recurring[0] > MinUnevenness * mean;
        _shared |= !_measured && usable.Count(0.0) >= 3;
        _measured = true;
        Undecided = false;
        if (uneven && hasShaft && clock != ClockKind.Polled && !_shared && !_proven)
        {
            var even = FollowsRows(steps, values, mean);
            _proven = even is true;
            _bursts = even is not false && (_bursts || mean > 2 * median);
            Undecided = even is null;
        }

        Burst = Math.Max(Burst, _bursts ? recurring[^1] : 0);
        Period = _proven && !_bursts ? mean : median;
        SetLimits(Robust.Deviation(usable, median));
    }

    /// <summary>For a stamp that stepped by two while the shaft stepped by one, as at just under the clock's own rate.</summary>
    public void TakeAsRounded()
    {
        _proven = true;
        SetLimits(0);
    }

    private void SetLimits(double deviation)
    {
        if (_shared || _bursts)
        {
            // A stamp steps by a burst that a busy host may hold up, or by the clock's resolution, which may be a whole second.
            MaxRegular = MaxBridge = Math.Max(AlwaysBridged * Math.Max(Period, Burst), StampsLag ? 0.5 * Second : Second);
        }
        else if (_proven)
        {
            MaxRegular = MaxBridge = AlwaysBridged * Period;
        }
        else
        {
            var tolerated = !hasShaft ? Second : clock == ClockKind.Polled ? 0.02 * Second : 0;
            MaxBridge = Math.Max(Math.Max(AlwaysBridged * Period, tolerated), Math.Min(MaxBridged * Period, MaxBridgedTime));
            MaxRegular = Math.Min(MaxBridge, Period + Math.Max(0.5 * Period, 7 * deviation));
        }
    }

    /// <summary>Each change of the stamps' step votes on whether the readings' step changed with it. Null with too few votes.</summary>
    private static bool? FollowsRows(ReadOnlySpan<double> steps, ReadOnlySpan<double> values, double period)
    {
        var (usual, noise) = StepsOf(values);
        var (votes, even) = (0, 0);
        for (var i = 1; i < steps.Length; i++)
        {
            var change = Math.Abs(steps[i] - steps[i - 1]) / period;
            var due = Math.Abs(usual) * change;
            if (Math.Min(steps[i], steps[i - 1]) >= 0 && change > MinUnevenness && due > AboveNoise * noise)
            {
                votes++;
                even += Math.Abs(values[i + 1] - 2 * values[i] + values[i - 1]) < due / AboveNoise ? 1 : 0;
            }
        }

        // A wrap or an outlier may spoil a vote.
        return votes < 3 ? null : even > 0.75 * votes;
    }

    /// <summary>The readings' usual step, and how much it changes from row to row: at least by their resolution.</summary>
    private static (double Usual, double Noise) StepsOf(ReadOnlySpan<double> values)
    {
        var steps = new double[values.Length - 1];
        var changes = new double[Math.Max(0, steps.Length - 1)];
        for (var i = 0; i < steps.Length; i++)
        {
            steps[i] = values[i + 1] - values[i];
        }

        for (var i = 0; i < changes.Length; i++)
        {
            changes[i] = Math.Abs(steps[i + 1] - steps[i]);
        }

        var usual = Robust.Median(steps);
        var typical = Robust.Median(changes);

        // Smaller changes are the rounding of decimal fractions. Steps that never change still have a resolution.
        var finest = Array.Find(changes, change => change > 1e-6 * Math.Abs(usual));
        return (usual, Math.Max(2 * typical, finest > 0 && finest < Math.Abs(usual) * 2 ? finest : Math.Abs(usual) / 8));
    }
}
