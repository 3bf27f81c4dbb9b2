using System.Numerics;

namespace Cardan.Core.Comparison.Tallies;

/// <summary>One order over many turns, against φ.</summary>
/// <param name="Rigid">As measured, less <paramref name="WindUp"/>.</param>
/// <param name="Radial">The standard error of the amplitude.</param>
/// <param name="Tangential">The standard error at right angles to that, which is the phase's.</param>
/// <param name="BySkew">How much of the input's own ripple gets into it for each second that the shafts' samples are out of step.</param>
internal readonly record struct OrderEstimate(
    Complex Rigid, Complex Theory, Complex WindUp, double Radial, double Tangential, double BySkew, long Turns)
{
    /// <summary>Of the amplitude in each eighth of the turns.</summary>
    public (double Least, double Most) Span { get; init; }

    public OrderEstimate Skewed(double seconds) => this with
    {
        Radial = double.Hypot(Radial, seconds * BySkew),
        Tangential = double.Hypot(Tangential, seconds * BySkew),
    };

    /// <summary>Noise in the phase lengthens a mean. Over many short pieces that would not average out.</summary>
    public OrderEstimate Unbiased() => this with
    {
        Rigid = Complex.FromPolarCoordinates(Math.Sqrt(Math.Max(0, Math.Pow(Rigid.Magnitude, 2) - Tangential * Tangential)), Rigid.Phase),
    };

    /// <summary>Joins the amplitude of a piece whose phase cannot be compared.</summary>
    public OrderEstimate Pool(OrderEstimate other)
    {
        var share = other.Turns / (double)(Turns + other.Turns);
        Complex Mean(Complex own, Complex theirs) =>
            Complex.FromPolarCoordinates(double.Lerp(own.Magnitude, theirs.Magnitude, share), own.Phase);

        return new(
            Mean(Rigid, other.Rigid),
            Mean(Theory, other.Theory),
            Mean(WindUp, other.WindUp),
            double.Hypot((1 - share) * Radial, share * other.Radial),
            Tangential,
            double.Lerp(BySkew, other.BySkew, share),
            Turns + other.Turns)
        {
            Span = (Math.Min(Span.Least, other.Span.Least), Math.Max(Span.Most, other.Span.Most)),
        };
    }
}

/// <summary>The orders of a run. Phases and zeros are those of its longest piece, which has <paramref name="Turns"/> turns.</summary>
/// <param name="Orders">Orders 1, 2, …: at least two.</param>
internal sealed record OrderEstimates(OrderEstimate[] Orders, double? ConfiguredZero, double? FittedZero, long Turns)
{
    public OrderEstimate Second => Orders[1];

    public double Zero => ConfiguredZero ?? FittedZero ?? 0;

    public OrderEstimates Unbiased() => this with { Orders = [.. Orders.Select(order => order.Unbiased())] };

    public OrderEstimates Skewed(double seconds) => this with { Orders = [.. Orders.Select(order => order.Skewed(seconds))] };

    public OrderEstimates Pool(OrderEstimates other) => other.Turns > Turns ? other.Pool(this) : this with
    {
        Orders = [.. Orders.Select((order, i) => i < other.Orders.Length ? order.Pool(other.Orders[i]) : order)],
    };
}
