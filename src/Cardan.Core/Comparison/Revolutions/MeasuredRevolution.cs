using System.Numerics;
using Cardan.Core.Comparison.Derivatives;
using Cardan.Core.Sampling;

namespace Cardan.Core.Comparison.Revolutions;

internal enum RevolutionState
{
    /// <summary>Under way, or waiting for the next one to show its trend.</summary>
    Open,
    Whole,

    /// <summary>Whole, with too few samples for orders.</summary>
    Sparse,

    /// <summary>Cut short by a hole, a stop or a reversal.</summary>
    Abandoned,

    /// <summary>Not a revolution: the shaft came to rest here.</summary>
    Standstill,
}

/// <summary>
/// One revolution of the input on its way through the analysis. Element k − 1 of its orders is A·e^(ip) of A·sin(kx + p).
/// </summary>
internal sealed class MeasuredRevolution(double start)
{
    public RevolutionState State { get; set; }

    public double Start => start;

    public double End { get; set; } = double.PositiveInfinity;

    /// <summary>Negative in reverse. Only a sparse one spans more than a turn.</summary>
    public double Turns { get; set; }

    public int Samples { get; set; }

    /// <summary>Each channel's finest step, in rad.</summary>
    public (double Input, double Output) Resolution { get; set; }

    /// <summary>Everything that came between the last whole revolution and this one; null if it follows at once.</summary>
    public Break? Before { get; init; }

    /// <summary>Of output minus input, against the input's reading.</summary>
    public Complex[] Measured { get; set; } = [];

    /// <summary>Of the input's own angle, beside a smooth change of speed.</summary>
    public Complex[] InputRipple { get; set; } = [];

    /// <summary>The rigid model's, against φ.</summary>
    public Complex[] Theory { get; set; } = [];

    /// <summary>
    /// What the configured shaft makes of each of the joints' orders: it multiplies it by a gain, and adds twist that the joints
    /// have no part in. Empty for a rigid shaft.
    /// </summary>
    public (Complex Gain, Complex Added)[] Shaft { get; set; } = [];

    /// <summary>The input's reading at φ = 0, as far as it is known by now.</summary>
    public double Zero { get; set; }

    /// <summary>Of the input's reading, and of output minus input.</summary>
    public (double Input, double Error) Mean { get; set; }

    /// <summary>Each joint's mean; null where none is measured.</summary>
    public double[]? BreakAngles { get; set; }

    /// <summary>A torque sensor's reading.</summary>
    public (double Mean, double Min, double Max)? Torque { get; set; }

    public Extremes Extremes { get; } = new();

    public double Duration => End - Start;

    public double Omega => Math.Tau * Turns / Duration;

    /// <summary>What an order would be on a rigid shaft.</summary>
    public Complex Rigid(int index) => Shaft.Length > 0 ? (Measured[index] - Shaft[index].Added) / Shaft[index].Gain : Measured[index];

    /// <summary>The model's order, in the part that turns with the zero and the part that does not.</summary>
    public ModelOrder Model(int index) =>
        Shaft.Length > 0 ? new(Shaft[index].Gain * Theory[index], Shaft[index].Added) : new(Theory[index], 0);

    /// <summary>Whether it goes on from another one, in the same direction.</summary>
    public bool Continues(MeasuredRevolution other) => Before is null && other.End == Start && other.Turns * Turns > 0;
}

/// <param name="Joints">Against φ.</param>
/// <param name="Added">Against the input's reading.</param>
internal readonly record struct ModelOrder(Complex Joints, Complex Added)
{
    public static ModelOrder operator +(ModelOrder one, ModelOrder other) => new(one.Joints + other.Joints, one.Added + other.Added);

    /// <summary>The whole of it against φ.</summary>
    public Complex At(int order, double zero) => Joints + Added * Complex.FromPolarCoordinates(1, order * zero);
}
