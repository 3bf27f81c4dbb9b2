using Cardan.Core.Sampling;
using Cardan.Core.Signals;

namespace Cardan.Core.Timing;

/// <summary>What a shaft channel's raw values mean, and where its count is heading. Values are in the channel's raw unit.</summary>
internal sealed class ShaftCounter
{
    // A reading that repeats while the shaft moved this many steps is not quantisation.
    private const double StaleSteps = 2.5;

    // An angle printed with one decimal of a radian is the coarsest that is worth reading.
    private const int MinStepsInTurn = 60;

    private readonly double _turn;
    private readonly double _count;
    private readonly double _configuredRadians;
    private readonly Resolution _resolution;
    private double _coarsest;
    private double? _firstValue;

    public ShaftCounter(ChannelPlace place, IEncoder encoder, Resolution resolution, DamageLog damage)
    {
        var channel = place.Channel;
        var unit = (encoder.Reverse ? -1 : 1) / encoder.GearRatio * channel.Unit switch
        {
            ChannelUnit.Counts => Math.Tau / encoder.CountsPerRev,
            ChannelUnit.Degrees => Math.PI / 180,
            ChannelUnit.Revolutions => Math.Tau,
            _ => 1,
        };
        Place = place;
        KeepsZero = encoder.KeepsZero;
        Radians = _configuredRadians = channel.Scale * unit;
        RadiansAtZero = channel.Offset * unit;
        _turn = Math.Tau / Math.Abs(Radians * encoder.GearRatio);
        Step = _count = channel is { Unit: ChannelUnit.Counts, Scale: 1 } ? 1 : _turn / encoder.CountsPerRev;
        _coarsest = _turn / MinStepsInTurn;
        _resolution = resolution;
        Range = new(channel, encoder.Wrap, _turn, damage);
    }

    public ChannelPlace Place { get; }

    public int Column => Place.Column;

    public string Name => Place.Channel.Name;

    public bool IsInput => Place.Channel.Quantity == Quantity.Input;

    public bool KeepsZero { get; }

    public CounterRange Range { get; }

    /// <summary>The angle of one raw unit.</summary>
    public double Radians { get; private set; }

    public double RadiansAtZero { get; private set; }

    /// <summary>The resolution: one count, or the coarser step that the values come in.</summary>
    public double Step { get; private set; }

    /// <summary>Takes a raw value to the unwrapped one.</summary>
    public double Offset { get; private set; }

    /// <summary>The last two unwrapped values.</summary>
    public (double Last, double Before) Values { get; set; }

    /// <summary>Per second.</summary>
    public double Speed { get; set; }

    /// <summary>The usual size of a prediction's error: the channel's noise.</summary>
    public double Innovation { get; set; }

    /// <summary>Rows that were dropped for repeating the reading before them.</summary>
    public long StaleRows { get; set; }

    /// <summary>Whether the last row was one of them.</summary>
    public bool WasStale { get; set; }

    /// <summary>Whether it has had its first index pulse, or has turned so far that none is to come.</summary>
    public bool Indexed { get; set; }

    /// <summary>Noise never excuses more, or else a channel that is mostly wrong would teach that nothing is.</summary>
    public double MaxTolerance => Math.Max(4 * Step, _turn / 16);

    /// <summary>A larger error is looked into.</summary>
    public double Tolerance => ToleranceOf(Step, Innovation, MaxTolerance);

    /// <summary>A repeated reading is looked into where the shaft should have moved by more.</summary>
    public double StaleTolerance => StaleSteps * Step;

    public double LastReading => Values.Last - Offset;

    public bool InFirstTurn => !(Indexed |= Math.Abs(Values.Last - _firstValue ?? 0) > 1.1 * _turn);

    /// <summary>Whether an uncounted wrap would leave the angle within a turn unchanged.</summary>
    public bool WrapsOnWholeTurns => Math.Abs(Math.IEEERemainder(Range.Modulus * Radians, Math.Tau) / Radians) < Step / 2;

    /// <summary>Four steps clear the quantisation's worst case, and eight mean errors are six standard deviations.</summary>
    public static double ToleranceOf(double step, double innovation, double max) =>
        4 * step + 8 * innovation is var tolerance && tolerance < max ? tolerance : max;

    /// <summary>How far a raw value is from where the count should be after so many seconds, wraps aside.</summary>
    public double Miss(double raw, double seconds) => Range.Shortest(raw - LastReading - Speed * seconds);

    /// <summary>Counts the wraps that bring the first of some readings nearest to the prediction.</summary>
    /// <param name="since">When the last good row was read.</param>
    public void Unwrap(ReadOnlySpan<double> time, ReadOnlySpan<double> readings, double since)
    {
        var wraps = Math.Round((LastReading + Speed * (time[0] - since) - readings[0]) / Range.Modulus);
        if (wraps == 0)
        {
            return;
        }

        Range.Steps.Measure(this, time, readings);
        Range.Refine();
        var radians = Range.IsMisscaledTurn ? _configuredRadians * _turn / Range.Modulus : _configuredRadians;
        RadiansAtZero += Values.Last * (Radians - radians);
        Radians = radians;
        Offset += wraps * Range.Modulus;
    }

    /// <summary>Learns the resolution from the next readings.</summary>
    /// <param name="before">The reading before them.</param>
    public void LearnStep(double since, double before, ReadOnlySpan<double> readings)
    {
        Span<double> steps = stackalloc double[readings.Length];
        for (var i = 0; i < steps.Length; i++)
        {
            steps[i] = Math.Abs(readings[i] - (i == 0 ? before : readings[i - 1]));
        }

        if (Lattice.Find(steps, _count) is not { } step || step > Math.Max(_count, _coarsest))
        {
            return;
        }

        // A number loses one digit at a time as it grows. Rounding makes the estimate of one lattice vary by a few per cent.
        _coarsest = Math.Min(_turn / MinStepsInTurn, 11 * step);
        if (Math.Abs(step / Step - 1) > 0.1)
        {
            Step = step;
            _resolution.Set(_firstValue is null ? double.NegativeInfinity : since, step * Math.Abs(Radians));
        }
    }

    /// <summary>Learns speed and noise from the next rows, by the readings that are new. False where the first is an outlier.</summary>
    public bool LearnMotion(ReadOnlySpan<double> time, ReadOnlySpan<double> readings)
    {
        Span<double> speeds = stackalloc double[time.Length];
        Span<double> misses = stackalloc double[time.Length];
        var (count, from) = (0, 0);
        for (var i = 1; i < time.Length; i++)
        {
            if (readings[i] != readings[from])
            {
                var seconds = time[i] - time[from];
                speeds[count] = Range.Shortest(readings[i] - readings[from]) / seconds;
                misses[count] = count == 0 ? 0 : Math.Abs(speeds[count] - speeds[count - 1]) * seconds;
                count++;
                from = i;
            }
        }

        // Few changes in many rows are a shaft at rest, or outliers. In few rows they are all that there is.
        if (count <= 4)
        {
            Innovation = 0;
            Speed = count + 1 == time.Length ? Robust.Median(speeds[..count]) : 0;
            return true;
        }

        var (first, second) = (speeds[0], speeds[1]);
        Innovation = 2 * Robust.Median(misses[1..count]);
        Speed = Robust.Median(speeds[..Math.Min(count, 7)]);
        return Math.Abs(first - Speed) * (time[1] - time[0]) <= Tolerance || Math.Abs(second - Speed) * (time[2] - time[1]) > Tolerance;
    }

    /// <summary>A counter that lost its power is referenced again at its next index pulse.</summary>
    public void AwaitIndex(double reading)
    {
        Indexed = false;
        _firstValue = reading + Offset;
    }

    /// <summary>Makes up a past on the line through a first reading, so that it can be followed like any other.</summary>
    public void StartAt(double reading, double period)
    {
        var value = reading + Offset;
        _firstValue ??= value;
        WasStale = false;
        Values = (value - Speed * period, value - 2 * Speed * period);
    }
}
