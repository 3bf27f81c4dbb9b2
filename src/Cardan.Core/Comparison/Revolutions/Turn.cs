using System.Numerics;
using Cardan.Core.Sampling;

namespace Cardan.Core.Comparison.Revolutions;

internal enum TurnState
{
    /// <summary>Under way, or waiting for the next turn to show its trend.</summary>
    Open,

    Whole,

    /// <summary>Whole, with too few samples for orders.</summary>
    Sparse,

    /// <summary>Cut short by a hole, a stop or a reversal.</summary>
    Abandoned,

    /// <summary>Not a turn: the shaft came to rest here.</summary>
    Standstill,
}

/// <summary>One turn of the input on its way through the analysis. Element k − 1 of its orders is A·e^(ip) of A·sin(kx + p).</summary>
internal sealed class Turn(double start)
{
    public TurnState State { get; set; }

    public double Start => start;

    public double End { get; set; } = double.PositiveInfinity;

    /// <summary>Negative in reverse. Only a sparse one spans more than a turn.</summary>
    public double Turns { get; set; }

    public int Samples { get; set; }

    /// <summary>Everything that came between the last whole turn and this one; null if it follows at once.</summary>
    public Break? Before { get; init; }

    /// <summary>Of output minus input, against the input's reading.</summary>
    public Complex[] Measured { get; set; } = [];

    /// <summary>The part of <see cref="Measured"/> that the shaft's stiffness explains.</summary>
    public Complex[] WindUp { get; set; } = [];

    /// <summary>
    /// Of the input's own angle, beside a steady speed. Fitted only where it matters: with a stiffness, or with two devices.
    /// </summary>
    public Complex[] InputRipple { get; set; } = [];

    /// <summary>The rigid model's, against φ.</summary>
    public Complex[] Theory { get; set; } = [];

    /// <summary>Of the input's reading, and of output minus input.</summary>
    public (double Input, double Error) Mean { get; set; }

    /// <summary>Each joint's mean; null where none is measured.</summary>
    public double[]? BreakAngles { get; set; }

    /// <summary>A torque sensor's reading.</summary>
    public (double Mean, double Least, double Most)? Torque { get; set; }

    public TurnPeaks Peaks { get; } = new();

    public double Duration => End - Start;

    public double Omega => Math.Tau * Turns / Duration;

    /// <summary>What an order would be on a rigid shaft.</summary>
    public Complex Rigid(int index) => Measured[index] - (WindUp.Length > 0 ? WindUp[index] : 0);

    /// <summary>Whether it goes on from another turn, in the same direction.</summary>
    public bool Continues(Turn other) => Before is null && other.End == Start && other.Turns * Turns > 0;
}
