using System.Numerics;
using Cardan.Core.Comparison.Revolutions;

namespace Cardan.Core.Comparison.Tallies;

/// <summary>One order over many revolutions, against φ.</summary>
/// <param name="Rigid">The joints' own: as measured, with the shaft's twist and any delay taken out.</param>
/// <param name="Theory">The rigid model's.</param>
/// <param name="Radial">The standard error of the amplitude.</param>
/// <param name="Tangential">The standard error at right angles to that, which is the phase's.</param>
internal readonly record struct OrderEstimate(Complex Rigid, Complex Theory, double Radial, double Tangential, long Turns)
{
    public Complex Measured { get; init; } = Rigid;

    /// <summary>The whole model's, with the configured shaft.</summary>
    public Complex Predicted { get; init; } = Theory;

    /// <summary>How much of the input's own ripple gets into it for each second that the shafts' samples are out of step.</summary>
    public double BySkew { get; init; }

    /// <summary>Of the rigid amplitude in each eighth of the revolutions.</summary>
    public (double Min, double Max) Span { get; init; } = (Rigid.Magnitude, Rigid.Magnitude);

    public OrderEstimate Skewed(double seconds) => this with
    {
        Radial = double.Hypot(Radial, seconds * BySkew),
        Tangential = double.Hypot(Tangential, seconds * BySkew),
    };

    /// <summary>Noise in the phase lengthens a mean. Over many short pieces that would not average out.</summary>
    public OrderEstimate Unbiased()
    {
        var rigid =
            Complex.FromPolarCoordinates(Math.Sqrt(Math.Max(0, Math.Pow(Rigid.Magnitude, 2) - Tangential * Tangential)), Rigid.Phase);
        return this with { Rigid = rigid, Measured = Measured + rigid - Rigid };
    }

    /// <summary>Joins the amplitude of a piece whose phase cannot be compared.</summary>
    public OrderEstimate Pool(OrderEstimate other)
    {
        var share = other.Turns / (double)(Turns + other.Turns);
        Complex Mean(Complex own, Complex theirs) =>
            Complex.FromPolarCoordinates(double.Lerp(own.Magnitude, theirs.Magnitude, share), own.Phase);

        var radial = double.Hypot((1 - share) * Radial, share * other.Radial);
        return new(Mean(Rigid, other.Rigid), Mean(Theory, other.Theory), radial, Tangential, Turns + other.Turns)
        {
            Measured = Mean(Measured, other.Measured),
            Predicted = Mean(Predicted, other.Predicted),
            BySkew = double.Lerp(BySkew, other.BySkew, share),
            Span = (Math.Min(Span.Min, other.Span.Min), Math.Max(Span.Max, other.Span.Max)),
        };
    }
}

/// <summary>The orders of a run. Phases and zeros are those of its longest piece, which has <paramref name="Turns"/> revolutions.</summary>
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

    /// <summary>Takes the joints' order 2 from a better fit, and the zero that goes with it.</summary>
    /// <param name="second">Against the input's reading.</param>
    public OrderEstimates WithSecond(Complex second, double error)
    {
        var fit = new ZeroFit();
        fit.Add(1, Second.Theory, second);
        var moved = this with { FittedZero = fit.Solve(FittedZero ?? Zero) };
        Complex Turn(int k, double by) => Complex.FromPolarCoordinates(1, k * by);
        OrderEstimate[] orders =
        [
            .. Orders.Select((order, i) =>
                order with
                {
                    Rigid = order.Rigid * Turn(i + 1, moved.Zero - Zero),
                    Measured = order.Measured * Turn(i + 1, moved.Zero - Zero),
                }),
        ];
        orders[1] = orders[1] with
        {
            Rigid = second * Turn(2, moved.Zero),
            Radial = error,
            Tangential = error,
            Span = (second.Magnitude, second.Magnitude),
        };
        return moved with { Orders = orders };
    }
}
