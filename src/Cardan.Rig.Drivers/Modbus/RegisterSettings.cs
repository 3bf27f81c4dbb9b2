using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace Cardan.Rig.Drivers.Modbus;

/// <summary>How a value is held in one register or two.</summary>
internal enum RegisterType
{
    Uint16,
    Int16,
    Uint32,
    Int32,
    Float32,
}

/// <summary>One value in a Modbus unit's register map.</summary>
internal sealed record RegisterSettings
{
    [Required]
    [Description("What the value is: input or output (counts, or with _deg, _rad or _rev), angle1_deg, angle2_deg, … or torque_nm.")]
    public string Column { get; init; } = "";

    [Required]
    [Range(0, ushort.MaxValue)]
    [Description("The first register's address as sent on the wire, from 0: a manual's 40001 is 0.")]
    public int Start { get; init; }

    [Description("How the value is held. The 32-bit types take two registers.")]
    public RegisterType Type { get; init; }

    [Description("Whether the first of two registers is the low word.")]
    public bool LowWordFirst { get; init; }

    [Description("The value is the register times Scale, plus Offset.")]
    public double Scale { get; init; } = 1;

    [Description("Added after Scale, in the column's unit.")]
    public double Offset { get; init; }

    [Range(0, ushort.MaxValue)]
    [Description("A register that holds the value's number of decimals, from 0 to 4.")]
    public int? DecimalsRegister { get; init; }
}
