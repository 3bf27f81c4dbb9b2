using Cardan.Core.Comparison;
using Cardan.Core.Sampling;

namespace Cardan.Core.Timing;

/// <summary>What a shaft channel's raw values mean, and where its count is heading. Values are in the channel's raw unit.</summary>
internal sealed class ShaftCounter
{
    private const double ThirtyTwoBits = 4294967296;

    private readonly double _turn;
    private readonly bool _modulusKnown;

    public ShaftCounter(ChannelPlace place, ShaftEncoder encoder)
    {
        var channel = place.Channel;
        var unit = (encoder.Reverse ? -1 : 1) / encoder.GearRatio * channel.Unit switch
        {
            ChannelUnit.Counts => Math.Tau / encoder.CountsPerRev,
            ChannelUnit.Degrees => Math.PI / 180,
            ChannelUnit.Revolutions => Math.Tau,
            _ => 1,
        };
        (Column, Name, IsInput) = (place.Column, channel.Name, channel.Quantity == Quantity.Input);
        (Radians, RadiansAtZero, KeepsZero) = (channel.Scale * unit, channel.Offset * unit, encoder.KeepsZero);
        _turn = Math.Tau / Math.Abs(Radians * encoder.GearRatio);
        Resolution = _turn / encoder.CountsPerRev;
        var modulus = channel.Unit == ChannelUnit.Counts
            ? (encoder.Wrap < channel.Wrap ? encoder.Wrap : channel.Wrap ?? encoder.Wrap)
            : (double?)_turn;
        (Modulus, _modulusKnown) = (modulus ?? ThirtyTwoBits, modulus is not null);
    }

    public int Column { get; }

    public string Name { get; }

    public bool IsInput { get; }

    public bool KeepsZero { get; }

    /// <summary>The angle of one raw unit.</summary>
    public double Radians { get; }

    public double RadiansAtZero { get; }

    /// <summary>One count.</summary>
    public double Resolution { get; }

    public double Modulus { get; private set; }

    /// <summary>Takes a raw value to the unwrapped one.</summary>
    public double Offset { get; set; }

    /// <summary>The last two unwrapped values.</summary>
    public (double Last, double Before) Values { get; set; }

    /// <summary>Per second.</summary>
    public double Speed { get; set; }

    /// <summary>The usual size of a prediction's error.</summary>
    public double Surprise { get; set; }

    /// <summary>A larger error is looked into. It must clear the quantisation's worst case.</summary>
    public double Tolerance => ToleranceOf(Resolution, Surprise);

    /// <summary>Whether an uncounted wrap would leave the angle within a turn unchanged.</summary>
    public bool WrapsOnWholeTurns => Math.Abs(Math.IEEERemainder(Modulus, _turn)) < Resolution / 2;

    public static double ToleranceOf(double resolution, double surprise) => 4 * resolution + 8 * surprise;

    /// <summary>How far a raw value is from where the count should be after so many seconds, wraps aside.</summary>
    public double Miss(double raw, double seconds) => Shortest(raw + Offset - Values.Last - Speed * seconds);

    public double Shortest(double difference) => difference - Modulus * Math.Round(difference / Modulus);

    /// <summary>Counts the wraps that bring a raw value nearest to the prediction.</summary>
    public void Unwrap(double raw, double seconds) =>
        Offset -= Modulus * Math.Round((raw + Offset - Values.Last - Speed * seconds) / Modulus);

    /// <summary>Takes a step of exactly a turn, or of a 16- or 24-bit counter's range, for a wrap that was not configured.</summary>
    public bool TryLearnModulus(double miss, double tolerance)
    {
        if (!_modulusKnown && Modulus == ThirtyTwoBits)
        {
            foreach (var modulus in (ReadOnlySpan<double>)[Math.Round(_turn), 1 << 16, 1 << 24])
            {
                if (Math.Abs(Math.Abs(miss) - modulus) <= tolerance && modulus > 4 * tolerance)
                {
                    Modulus = modulus;
                    return true;
                }
            }
        }

        return false;
    }
}
