using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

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
    /// <summary>z.</summary>
    [Required]
    [Description("The number of flat faces, 3 or more.")]
    public int? Faces { get; init; }

    /// <summary>b.</summary>
    [Required]
    [Description("The width of a face, in mm.")]
    public double? FaceMm { get; init; }

    /// <summary>a.</summary>
    [Required]
    [Description("The straight leg from a face out to the corner's arc, in mm.")]
    public double? LegMm { get; init; }

    /// <summary>r.</summary>
    [Required]
    [Description("The radius of the corner's arc, at the middle of the wall, in mm.")]
    public double? RadiusMm { get; init; }

    /// <summary>t.</summary>
    [Required]
    [Description("The wall's thickness, in mm.")]
    public double? WallMm { get; init; }

    /// <summary>l.</summary>
    [Required]
    [Description("The sleeve's length along the shaft, in mm.")]
    public double? LengthMm { get; init; }

    /// <summary>E.</summary>
    [Description("Young's modulus, in GPa. Default: 210, for steel.")]
    public double ModulusGpa { get; init; } = 210;

    /// <summary>k.</summary>
    [Description("The most loaded face's force over the mean, usually 1.3 to 1.5. Default: 1.4.")]
    public double Unevenness { get; init; } = 1.4;

    /// <summary>The frame model.</summary>
    [Description("full: the whole face, clamped at both welds. half: the loaded half, clamped at mid-face. Default: full.")]
    public SleeveSpan Span { get; init; }

    /// <summary>Null leaves the safety factor unknown.</summary>
    [Description("The material's yield strength in MPa, for the safety factor.")]
    public double? YieldMpa { get; init; }
}
