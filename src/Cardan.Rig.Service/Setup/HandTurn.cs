using Cardan.Core.Sampling;

namespace Cardan.Rig.Service.Setup;

/// <summary>What an encoder's readings say of it, when its shaft was turned forward by hand from a mark to the same mark.</summary>
/// <param name="CountsPerRev">Null for an encoder that gives an angle.</param>
/// <param name="Wrap">Where the count was seen to start again.</param>
internal sealed record HandTurn(long? CountsPerRev, bool? Reverse, long? Wrap, bool Certain, string Text)
{
    // A hand finds a mark again within about 3°, and the nearest usual counts, 4000 and 4096, are 8.6° apart.
    private const double MarkTolerance = 0.009;

    private const int FewestSteps = 4;
    private const double MostSlipBack = 0.05;

    // Counts that an encoder on a loose coupling makes when the frame is touched.
    private const double Tremor = 8;

    private static readonly long[] UsualLines =
    [
        100, 120, 200, 250, 300, 360, 400, 500, 600, 720, 900, 1000, 1200, 1250, 1500, 1800, 2000, 2500, 3000, 3600, 4000, 5000,
        6000, 9000, 10_000, 18_000, 20_000, 25_000, 36_000,
    ];

    // Lines counted once or four times, and the powers of two of absolute encoders and counters.
    private static readonly long[] UsualCounts =
        [.. UsualLines.Union(UsualLines.Select(lines => 4 * lines)).Union(Enumerable.Range(6, 27).Select(bits => 1L << bits)).Order()];

    /// <param name="readings">In order, and less than half a wrap apart.</param>
    /// <param name="turns">Of the shaft, times any gear's ratio.</param>
    /// <param name="span">Between the lowest and the highest value of all that the device has sent, which are far closer together.</param>
    public static HandTurn Of(IReadOnlyList<double> readings, ChannelUnit unit, double turns, double span)
    {
        if (readings.Count < 2 || readings.Max() - readings.Min() <= (unit == ChannelUnit.Counts ? Tremor : 0) || !(turns > 0))
        {
            return new(null, null, null, false, "It did not count. Check its coupling and its wiring.");
        }

        double[] steps = [.. readings.Zip(readings.Skip(1), (from, to) => to - from)];
        var fullTurn = FullTurn(unit);
        var modulus = fullTurn ?? WrapOf(readings, steps, span);
        steps = [.. steps.Select(step => modulus is { } whole ? Math.IEEERemainder(step, whole) : step)];
        var travel = steps.Sum();

        // A count that an index pulse restarts looks like a wrap, but one that comes before the turn is over.
        if (steps.Length < FewestSteps || steps.Any(step => -Math.Sign(travel) * step > MostSlipBack * Math.Abs(travel))
            || (fullTurn is null && Math.Abs(travel) / turns > (1 + MarkTolerance) * modulus))
        {
            return new(null, null, null, false, "Its count jumped or went back. Turn again: slowly, one way, and only once.");
        }

        var (perTurn, reverse) = (Math.Abs(travel) / turns, travel < 0);
        var direction = reverse ? "downwards" : "upwards";
        if (fullTurn is { } turn)
        {
            var isOneTurn = Math.Abs(perTurn / turn - 1) < 5 * MarkTolerance;
            var doubt = isOneTurn ? "" : " That is not one turn: check the column's unit, and any gear.";
            return new(null, reverse, null, isOneTurn, $"It moved {360 * perTurn / turn:F0}° {direction}.{doubt}");
        }

        var nearest = UsualCounts.MinBy(usual => Math.Abs(Math.Log(perTurn / usual)));
        var seen = $"It counted {perTurn:F0} {direction}{(modulus is null ? "" : $", and starts again after {modulus} counts")}";
        return Math.Abs(perTurn / nearest - 1) <= MarkTolerance
            ? new(nearest, reverse, (long?)modulus, true, $"{seen}. The nearest usual encoder has {nearest}.")
            : new(null, reverse, (long?)modulus, false, $"{seen}, which fits no usual encoder. Turn again, or go by its label.");
    }

    /// <summary>One turn in a unit of angle. Null for counts.</summary>
    public static double? FullTurn(ChannelUnit unit) => unit switch
    {
        ChannelUnit.Degrees => 360,
        ChannelUnit.Radians => Math.Tau,
        ChannelUnit.Revolutions => 1,
        _ => null,
    };

    // A wrap is a step across most of the readings' range, against the way that the count otherwise goes.
    private static double? WrapOf(IReadOnlyList<double> readings, double[] steps, double span)
    {
        var range = readings.Max() - readings.Min();
        var direction = Math.Sign(steps.Where(step => Math.Abs(step) <= range / 2).Sum());
        if (direction == 0 || !steps.Any(step => -direction * step > range / 2))
        {
            return null;
        }

        // The readings miss each end of the range by less than a step. A span beyond that holds a wild value.
        var longestStep = steps.Select(Math.Abs).Where(step => step <= range / 2).Max();
        var reached = span >= range && span <= range + 2 * longestStep ? span : range;
        return UsualCounts.FirstOrDefault(usual => usual > reached, 1L << 32);
    }
}
