namespace Cardan.Core.Sampling;

/// <summary>What a channel measures.</summary>
public enum Quantity
{
    /// <summary>The angle of the motor's shaft.</summary>
    Input,

    /// <summary>The angle of the driven shaft.</summary>
    Output,

    /// <summary>A joint's break angle.</summary>
    BreakAngle,

    /// <summary>The torque on the driven shaft.</summary>
    Torque,
}

/// <summary>The unit of a channel's values, after its scale and offset.</summary>
public enum ChannelUnit
{
    /// <summary>Encoder counts.</summary>
    Counts,

    /// <summary>Degrees.</summary>
    Degrees,

    /// <summary>Radians.</summary>
    Radians,

    /// <summary>Whole turns.</summary>
    Revolutions,

    /// <summary>N·m.</summary>
    NewtonMetres,
}

/// <summary>
/// One measured value in a source's rows. A raw value stands for raw × <see cref="Scale"/> + <see cref="Offset"/> of the unit.
/// </summary>
/// <param name="Quantity">What is measured.</param>
/// <param name="Unit">The unit after scale and offset.</param>
/// <param name="Joint">For a break angle, the joint's number, from 1.</param>
public sealed record Channel(Quantity Quantity, ChannelUnit Unit, int Joint = 0)
{
    /// <summary>Lets a driver hand over a register's integer untouched.</summary>
    public double Scale { get; init; } = 1;

    /// <summary>Added after the scale.</summary>
    public double Offset { get; init; }

    /// <summary>The counter's modulus where the protocol fixes it.</summary>
    public long? Wrap { get; init; }

    /// <summary><c>input</c>, <c>output</c>, <c>angle1</c>, … or <c>torque</c>.</summary>
    public string Name => Quantity switch
    {
        Quantity.Input => "input",
        Quantity.Output => "output",
        Quantity.BreakAngle => $"angle{Joint}",
        _ => "torque",
    };
}
