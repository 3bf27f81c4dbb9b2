using System.Globalization;

namespace Cardan.Core.Strength;

/// <summary>The bending of a profile sleeve's faces under torque. It is linear, so one solution serves every torque.</summary>
public sealed class ProfileSleeve
{
    private const double Millimetre = 1e-3;

    private readonly SleeveFrame _frame;
    private readonly double _forcePerTorque;
    private readonly double _deflectionPerForce;
    private readonly double? _yieldMpa;

    /// <summary>Checks the dimensions and solves the frame.</summary>
    /// <param name="nameOf">Turns a property's name into what the user typed, such as a configuration key, for messages.</param>
    /// <exception cref="BadInputException">A value is missing or impossible.</exception>
    public ProfileSleeve(SleeveSettings settings, Func<string, string>? nameOf = null)
    {
        double Checked(double? value, string key, double low, double high) => value >= low && value <= high
            ? value.Value
            : throw new BadInputException(string.Create(
                CultureInfo.InvariantCulture,
                $"{nameOf?.Invoke(key) ?? key} is {(object?)value ?? "missing"}, and must be from {low} to {high}."));
        double Length(double? value, string key, double low = 0.001) => Checked(value, key, low, 10_000) * Millimetre;

        var faces = Checked(settings.Faces, nameof(settings.Faces), 3, 1000);
        var face = Length(settings.FaceMm, nameof(settings.FaceMm));
        var leg = Length(settings.LegMm, nameof(settings.LegMm), low: 0);
        var radius = Length(settings.RadiusMm, nameof(settings.RadiusMm));
        var wall = Length(settings.WallMm, nameof(settings.WallMm));
        var length = Length(settings.LengthMm, nameof(settings.LengthMm));
        var modulus = Checked(settings.ModulusGpa, nameof(settings.ModulusGpa), 0.001, 2000) * 1e9;
        var unevenness = Checked(settings.Unevenness, nameof(settings.Unevenness), 1, 10);
        _yieldMpa = settings.YieldMpa is null ? null : Checked(settings.YieldMpa, nameof(settings.YieldMpa), 0.1, 10_000);
        if (!Enum.IsDefined(settings.Span))
        {
            throw new BadInputException($"{nameOf?.Invoke(nameof(settings.Span)) ?? nameof(settings.Span)} must be full or half.");
        }

        _frame = new SleeveFrame(face, leg, radius, Math.PI / 2 - Math.PI / faces, settings.Span);
        _forcePerTorque = 3 * unevenness / (face * faces);
        _deflectionPerForce = _frame.MomentSquaredIntegral / (modulus * length * Math.Pow(wall, 3) / 12);
        Stiffness = face / (3 * _forcePerTorque * _deflectionPerForce);
        StressPerTorque = 6 * _forcePerTorque * _frame.MaxMoment / (length * wall * wall);
    }

    /// <summary>Torque over twist, in N·m/rad.</summary>
    public double Stiffness { get; }

    /// <summary>The highest bending stress for each N·m, in Pa.</summary>
    public double StressPerTorque { get; }

    /// <summary>The state of the most loaded face under a torque in N·m, of either sense.</summary>
    public SleeveLoad Under(double torque)
    {
        torque = Math.Abs(torque);
        var force = _forcePerTorque * torque;
        var stressMpa = StressPerTorque * torque * 1e-6;
        return new SleeveLoad(
            force,
            force * _frame.MomentAtLoad,
            force * _frame.MaxMoment,
            force * _deflectionPerForce / Millimetre,
            stressMpa,
            torque > 0 ? _yieldMpa / stressMpa : null,
            torque / Stiffness,
            [.. _frame.Points.Select(p => new SleeveSection(p.Path / Millimetre, p.X / Millimetre, p.Y / Millimetre, force * p.Moment))]);
    }
}

/// <summary>A sleeve under one torque.</summary>
/// <param name="ForceN">F, on a face.</param>
/// <param name="MomentAtLoadNm">The bending moment under F.</param>
/// <param name="MaxMomentNm">The largest bending moment, of either sign.</param>
/// <param name="DeflectionMm">The face's movement under F.</param>
/// <param name="MaxStressMpa">The bending stress at the largest moment.</param>
/// <param name="SafetyFactor">Yield strength over that stress; null with no yield strength or no torque.</param>
/// <param name="TwistRad">The shaft's turn in the sleeve.</param>
/// <param name="Diagram">The bending moment from one clamp to the other.</param>
public sealed record SleeveLoad(
    double ForceN,
    double MomentAtLoadNm,
    double MaxMomentNm,
    double DeflectionMm,
    double MaxStressMpa,
    double? SafetyFactor,
    double TwistRad,
    IReadOnlyList<SleeveSection> Diagram);

/// <summary>A point on the wall's centre line. The origin is the middle of the face.</summary>
/// <param name="PathMm">The distance along the centre line, positive toward the load.</param>
/// <param name="XMm">Along the face.</param>
/// <param name="YMm">Outward from the shaft.</param>
/// <param name="MomentNm">Positive where the outer surface is stretched.</param>
public readonly record struct SleeveSection(double PathMm, double XMm, double YMm, double MomentNm);
