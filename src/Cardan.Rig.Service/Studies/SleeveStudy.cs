using Cardan.Core;
using Cardan.Core.Strength;
using Cardan.Rig.Service.Pages;
using static Cardan.Rig.Service.Studies.StudyDocument;

namespace Cardan.Rig.Service.Studies;

/// <summary>A sleeve under one torque. Its properties are what <c>sleeve --json</c> prints.</summary>
/// <param name="inertia">Of the output side, in kg·m², for the first torsional mode.</param>
internal sealed class SleeveStudy(SleeveSettings settings, ProfileSleeve sleeve, double torque, double? inertia)
{
    private readonly SleeveLoad _load = sleeve.Under(torque);

    public double ForceN => _load.ForceN;

    public double MomentAtLoadNm => _load.MomentAtLoadNm;

    public double MaxMomentNm => _load.MaxMomentNm;

    public double DeflectionMm => _load.DeflectionMm;

    public double MaxStressMpa => _load.MaxStressMpa;

    public double? SafetyFactor => _load.SafetyFactor;

    public double TwistRad => _load.TwistRad;

    public double StiffnessNmPerRad => sleeve.Stiffness;

    public double? FirstModeHz => inertia > 0 ? Math.Sqrt(sleeve.Stiffness / inertia.Value) / Math.Tau : null;

    /// <summary>Where order 2 meets the first mode.</summary>
    public double? CriticalSpeedRpm => FirstModeHz * 60 / 2;

    public IReadOnlyList<string> Warnings => [.. Cautions()];

    public IReadOnlyList<SleeveSection> Diagram => _load.Diagram;

    public StudyDocument Document()
    {
        var (face, leg) = (settings.FaceMm!.Value, settings.LegMm!.Value);
        var peak = Diagram.MaxBy(section => Math.Abs(section.MomentNm));
        (string Name, double PathMm)[] places =
        [
            ("far weld", -Diagram[^1].PathMm), ("far corner", -face / 2), ("middle of the face", 0), ("under the force", face / 3),
            ("near corner", face / 2), ("end of the leg", face / 2 + leg), ("near weld", Diagram[^1].PathMm),
        ];
        string[] Row((string Name, double PathMm) place) =>
            [place.Name, $"{place.PathMm:F2}", $"{Diagram.MinBy(section => Math.Abs(section.PathMm - place.PathMm)).MomentNm:F3}"];

        StudySection results = new($"Under {Digits(torque)} N·m")
        {
            Facts =
            [
                ("Force on a face", $"{Digits(ForceN, 5)} N"),
                ("Moment under the force", $"{Digits(MomentAtLoadNm, 5)} N·m"),
                ("Largest moment", $"{Digits(MaxMomentNm, 5)} N·m, {peak.PathMm:F1} mm along the wall from mid-face"),
                ("Deflection", $"{Digits(DeflectionMm, 4)} mm"),
                ("Largest stress", $"{Digits(MaxStressMpa, 4)} MPa"),
                ("Safety factor", settings.YieldMpa is null
                    ? "needs --yield-mpa"
                    : $"{Digits(SafetyFactor, 3)} on {Digits(settings.YieldMpa)} MPa"),
                ("Twist", $"{Digits(Units.Degrees(TwistRad), 4)}°"),
                ("Torsional stiffness", $"{Digits(StiffnessNmPerRad, 5)} N·m/rad"),
                ("First torsional mode", FirstModeHz is null
                    ? "needs --inertia"
                    : $"{Digits(FirstModeHz, 4)} Hz, which order 2 meets at {CriticalSpeedRpm:F0} rpm"),
            ],
        };
        StudySection moments = new("Bending moments")
        {
            Note = "Positive where the outer surface is stretched.",
            Table = new(
                ["", "along the wall, mm", "moment, N·m"],
                places.Where(place => place.PathMm > Diagram[0].PathMm - 1e-6).Select(Row),
                TextColumns: 1),
            Plots = Plots(face),
        };
        var dimensions = $"{settings.Faces} faces of {face} mm, leg {leg} mm, radius {settings.RadiusMm} mm, wall {settings.WallMm} mm, " +
            $"length {settings.LengthMm} mm; " +
            $"E = {settings.ModulusGpa} GPa, k = {settings.Unevenness}, {settings.Span.ToString().ToLowerInvariant()} span";
        return new("Elastic profile sleeve", dimensions, [results, moments], Warnings);
    }

    private IEnumerable<string> Cautions()
    {
        if (SafetyFactor < 1)
        {
            yield return "The stress is above the yield strength: the sleeve would take a set, and these elastic results do not hold.";
        }

        if (settings.RadiusMm < settings.WallMm / 2)
        {
            yield return "The radius is under half the wall, which leaves no room inside the corner. " +
                "It is measured to the middle of the wall.";
        }
    }

    private IEnumerable<Plot> Plots(double face)
    {
        // Each piece of wall carries its moment on its own normal, on the stretched side, as a frame's diagram is drawn.
        // Drawn longer than the radius, it would cross itself inside the corner.
        var scale = MaxMomentNm > 0 ? Math.Clamp(0.95 * settings.RadiusMm!.Value, 0.06 * face, 0.2 * face) / MaxMomentNm : 0;
        var outline = Diagram.Zip(Diagram.Skip(1)).SelectMany(piece =>
        {
            var (sin, cos) = Math.SinCos(Math.Atan2(piece.Second.YMm - piece.First.YMm, piece.Second.XMm - piece.First.XMm));
            return new[] { piece.First, piece.Second }.Select(
                end => (X: end.XMm - scale * end.MomentNm * sin, Y: end.YMm + scale * end.MomentNm * cos));
        }).Concat(Diagram.Reverse().Select(section => (X: section.XMm, Y: section.YMm))).ToArray();
        Series[] drawing =
        [
            new($"moment, up to {Digits(MaxMomentNm, 4)} N·m", [.. outline.Select(p => p.X)], [.. outline.Select(p => p.Y)], SeriesStyle.Area)
            {
                Colour = 1,
            },
            new("wall", [.. Diagram.Select(section => section.XMm)], [.. Diagram.Select(section => section.YMm)]) { Colour = 0 },
            new("clamps", [Diagram[0].XMm, Diagram[^1].XMm], [Diagram[0].YMm, Diagram[^1].YMm], SeriesStyle.Points) { Colour = 0 },
            new($"force, {Digits(ForceN, 4)} N outward", [face / 3], [0], SeriesStyle.Points) { Colour = 2 },
        ];
        yield return new("Bending-moment diagram, drawn on the stretched side", "along the face, mm", "outward, mm", drawing)
        {
            EqualAxes = true,
        };

        Series unrolled = new("", [.. Diagram.Select(section => section.PathMm)], [.. Diagram.Select(section => section.MomentNm)]);
        yield return new("Bending moment along the wall", "from the middle of the face, mm", "moment, N·m", [unrolled])
        {
            Marks = [new(face / 3, "force"), new(face / 2, "corner")],
        };
    }
}
