using System.ComponentModel;

namespace Cardan.Core.Strength;

/// <summary>How much of a face the frame model takes.</summary>
public enum SleeveSpan
{
    /// <summary>The whole face, clamped at both welds.</summary>
    Full,

    /// <summary>The loaded half alone, clamped at mid-face: about four times stiffer.</summary>
    Half,
}

/// <summary>An elastic profile sleeve as its drawing gives it. <see cref="ProfileSleeve"/> checks and solves it.</summary>
public sealed record SleeveSettings
{
    /// <summary>z. Required.</summary>
    [Description("The number of flat faces, 3 or more.")]
    public int? Faces { get; set; }

    /// <summary>b. Required.</summary>
    [Description("The width of a face, in mm.")]
    public double? FaceMm { get; set; }

    /// <summary>a. Required.</summary>
    [Description("The straight leg from a face out to the corner's arc, in mm.")]
    public double? LegMm { get; set; }

    /// <summary>r. Required.</summary>
    [Description("The radius of the corner's arc, at the middle of the wall, in mm.")]
    public double? RadiusMm { get; set; }

    /// <summary>t. Required.</summary>
    [Description("The wall's thickness, in mm.")]
    public double? WallMm { get; set; }

    /// <summary>l. Required.</summary>
    [Description("The sleeve's length along the shaft, in mm.")]
    public double? LengthMm { get; set; }

    /// <summary>E.</summary>
    [Description("Young's modulus, in GPa. Default: 210, for steel.")]
    public double ModulusGpa { get; set; } = 210;

    /// <summary>k.</summary>
    [Description("The most loaded face's force over the mean, usually 1.3 to 1.5. Default: 1.4.")]
    public double Unevenness { get; set; } = 1.4;

    /// <summary>The frame model.</summary>
    [Description("full: the whole face, clamped at both welds. half: the loaded half, clamped at mid-face. Default: full.")]
    public SleeveSpan Span { get; set; }

    /// <summary>Null leaves the safety factor unknown.</summary>
    [Description("The material's yield strength in MPa, for the safety factor.")]
    public double? YieldMpa { get; set; }
}
