using Cardan.Core.Sampling;

namespace Cardan.Core.Timing;

/// <summary>Where a shaft channel's readings wrap, as configured and then as the data show it. Values are in its raw unit.</summary>
/// <param name="turn">One turn of the encoder.</param>
internal sealed class CounterRange(Channel channel, long? configured, double turn, DamageLog damage)
{
    private const double ThirtyTwoBits = 4294967296;

    // A modulus this near to the expected one is a slip of the pen or a rounded factor.
    private const double NearlyRight = 0.05;

    // Successive wraps that must be disturbed before it is laid to the sensor.
    private const int MinDisturbed = 4;

    private readonly double? _expected = channel.Unit == ChannelUnit.Counts ? Smaller(configured, channel.Wrap) : turn;
    private double? _learned;
    private double? _byFall;
    private bool _confirmed = true;
    private long _wrapsSinceFall;
    private double _lastFall;
    private (double Time, int InARow) _disturbed = (double.NegativeInfinity, 0);

    public double Modulus => _learned ?? _expected ?? ThirtyTwoBits;

    /// <summary>Whether the readings are an angle whose range is not quite the turn that it stands for.</summary>
    public bool IsMisscaledTurn => channel.Unit != ChannelUnit.Counts && Math.Abs(_learned / turn - 1 ?? 1) < NearlyRight;

    /// <summary>Whether a reading is wrong at each wrap.</summary>
    public bool Disturbed { get; private set; }

    /// <summary>Whether readings are wrong for several samples after each wrap.</summary>
    public bool Spoiled { get; private set; }

    public WrapSteps Steps { get; } = new();

    public double Shortest(double difference) => difference - Modulus * Math.Round(difference / Modulus);

    /// <summary>Takes a fall to the start of a range for a wrap, where its size is a likely modulus.</summary>
    /// <param name="firstTurn">Whether it could be a first index pulse, which falls by any part of a turn.</param>
    public bool TryLearn(double fall, double tolerance, bool firstTurn)
    {
        var usual = UsualModulus(fall, tolerance);
        var recurs = Math.Abs(fall - _lastFall) <= 2 * tolerance;
        var likely = usual is not null || recurs || Math.Abs(fall / _expected - 1 ?? 1) < NearlyRight;
        var couldBeIndex = firstTurn && usual is null && fall < turn;
        _lastFall = fall;
        if (couldBeIndex || (!likely && _expected is not null))
        {
            return false;
        }

        Steps.Clear();
        _byFall = usual ?? fall;
        _confirmed = likely;
        _wrapsSinceFall = 0;
        Adopt(_byFall);
        return true;
    }

    /// <summary>Takes up the modulus that the steps at the wraps so far give, for as long as it is clearly another.</summary>
    public void Refine()
    {
        _confirmed |= ++_wrapsSinceFall > 1;
        var assumed = _byFall ?? _expected ?? ThirtyTwoBits;
        var measured = Steps.Unlike(assumed);
        Adopt(Math.Abs(measured / assumed - 1 ?? 1) < NearlyRight ? measured : _byFall);
    }

    /// <summary>Notes readings that missed their prediction. If that happens at every wrap, it is the sensor's habit.</summary>
    /// <param name="due">The reading that was due.</param>
    /// <param name="near">How far a row takes the reading, and its noise.</param>
    /// <param name="lasts">Whether the next rows miss as well.</param>
    public void Disturb(double time, double due, double speed, double near, bool lasts)
    {
        // Doubling takes in a signed range, which wraps at half the modulus.
        var wraps = (time - _disturbed.Time) * Math.Abs(speed) / Modulus;
        if (Math.Abs(Shortest(2 * due)) > 2 * near || !(wraps > 0.6))
        {
            return;
        }

        _disturbed = (time, wraps < 2.4 ? _disturbed.InARow + 1 : 1);
        Disturbed |= _disturbed.InARow >= MinDisturbed;
        Spoiled |= _disturbed.InARow >= MinDisturbed && lasts;
        if (_disturbed.InARow >= MinDisturbed && !Spoiled)
        {
            damage.Notice(
                Codes.Wrap, $"{channel.Name} reading", $"The {channel.Name} reading is wrong at each wrap, and was left out there.");
        }
    }

    private static long? Smaller(long? one, long? other) => one < other ? one : other ?? one;

    private double? UsualModulus(double fall, double tolerance)
    {
        ReadOnlySpan<double> usual = [Math.Round(turn), Math.Pow(2, Math.Round(Math.Log2(fall)))];
        foreach (var modulus in channel.Unit == ChannelUnit.Counts ? usual : [])
        {
            if (Math.Abs(fall - modulus) <= tolerance)
            {
                return modulus;
            }
        }

        return null;
    }

    private void Adopt(double? modulus)
    {
        var (name, counts) = (channel.Name, channel.Unit == ChannelUnit.Counts);
        _learned = counts && modulus is { } whole ? Math.Round(whole) : modulus;
        if (_learned is not { } learned)
        {
            damage.Retract(Codes.Wrap, name);
        }
        else if (!_confirmed)
        {
            // Carrying on is right for a counter that was zeroed once, too.
            damage.Notice(
                Codes.Wrap, name, $"The {name} count fell to its start by {learned}, and was carried on. If it wraps there, set its Wrap.");
        }
        else if (counts)
        {
            damage.Notice(Codes.Wrap, name, $"The {name} count wraps at {learned}, and was unwrapped so. Set its Wrap to that.");
        }
        else
        {
            var share = 100 * learned / turn;
            damage.Notice(
                Codes.Wrap, name, $"The {name} angle wraps at {share:0.00} % of a turn, and was mended. Check the firmware's factor.");
        }
    }
}
