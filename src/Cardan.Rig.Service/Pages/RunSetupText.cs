using Cardan.Rig.Drivers;
using Cardan.Rig.Service.Configuration;
using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Pages;

/// <summary>A bench's set-up in words. Values that the user typed are shown as typed.</summary>
internal static class RunSetupText
{
    public static string RigName(RigConfiguration rig) =>
        rig is { Simulated: true, Rig.Name: not "simulated" } ? $"{rig.Rig.Name} (simulated)" : rig.Rig.Name;

    public static string Geometry(DrivelineSettings driveline) =>
        string.Join("; ", driveline.Joints.Select(Joint)) + (driveline.InputZeroDeg is { } zero ? $"; zero {zero}°" : "");

    public static IReadOnlyList<Fact> Facts(RigConfiguration rig) => Fact.Known(
    [
        ("Rig", RigName(rig)),
        .. rig.Driveline.Joints.Select((joint, n) => ($"Joint {n + 1}", (string?)Joint(joint))),
        ("Input zero", rig.Driveline.InputZeroDeg is { } zero ? $"{zero}°" : "fitted"),
        ("Output inertia", rig.Rig.OutputInertiaKgM2 > 0 ? $"{rig.Rig.OutputInertiaKgM2} kg·m²" : "not given"),
        ("Load torque", rig.Rig.LoadTorqueNm == 0 ? null : $"{rig.Rig.LoadTorqueNm} N·m"),
        ("Stiffness", rig.ToSetup().Stiffness is { } stiffness ? $"{Wording.Digits(stiffness)} N·m/rad" : null),
        ("Damping ratio", rig.ToSetup() is { Stiffness: not null, OutputInertia: > 0 } ? $"{rig.Driveline.DampingRatio}" : null),
        ("Backlash", rig.Driveline.BacklashDeg > 0 ? $"{rig.Driveline.BacklashDeg}°" : null),
        ("Input encoder", Encoder(rig.Channels.Input)),
        ("Output encoder", Encoder(rig.Channels.Output)),
        .. rig.Devices.Where(device => !device.IsSimulator)
            .Select(device => (device.Port!, (string?)DeviceFactory.NameOf(device.Protocol))),
        ("Bandwidth", rig.Analysis.BandwidthHz is { } hz ? $"{hz} Hz" : "follows the signal"),
        ("Geometry tolerance", $"{rig.Analysis.GeometryToleranceDeg}°"),
        ("Calibration", rig.Calibration is null ? "none" : Path.GetFileName(rig.Analysis.Calibration)),
    ]);

    /// <summary>What was corrected after the recording, or null where nothing was.</summary>
    public static string? Correction(RunReader run)
    {
        if (run.Correction is not { } correction)
        {
            return null;
        }

        var (before, after) = (Facts(run.Setup.Configuration), Facts(correction.Configuration));
        static string Value(IReadOnlyList<Fact> facts, string label) => facts.FirstOrDefault(fact => fact.Label == label)?.Value ?? "none";
        var changes = before.Concat(after).Select(fact => fact.Label).Distinct()
            .Where(label => Value(before, label) != Value(after, label))
            .Select(label => $" {label}: {Value(after, label)}, recorded as {Value(before, label)}.");
        return $"The set-up was corrected on {correction.MadeAt:yyyy-MM-dd}, and the results follow that; the samples are as recorded."
            + string.Concat(changes);
    }

    /// <summary>A warning where a run is analysed with another geometry than it was recorded with.</summary>
    public static IEnumerable<string> Departures(RigConfiguration recorded, RigConfiguration used) =>
        (Geometry(recorded.Driveline), Geometry(used.Driveline)) is var (was, now) && was != now
            ? [$"The run was recorded with the geometry {was}, and is analysed here with {now}."]
            : [];

    private static string Joint(JointSettings joint)
    {
        (string Symbol, double Degrees, double Ideal)[] parts =
        [
            ("γ", joint.AngleDeg, double.NaN), ("ψ", joint.PhaseDeg, 0), ("η", joint.PlaneDeg, 0),
            ("μ1", joint.InputTrunnionDeg, 90), ("μ2", joint.OutputTrunnionDeg, 90), ("χ", joint.CrossErrorDeg, 0),
        ];
        return string.Join(", ", parts.Where(part => part.Degrees != part.Ideal).Select(part => $"{part.Symbol} {part.Degrees}°"));
    }

    private static string Encoder(EncoderSettings encoder) => string.Join(", ", new[]
    {
        $"{encoder.CountsPerRev:N0} counts",
        encoder.Reverse ? "reversed" : null,
        encoder.Wrap is { } wrap ? $"wraps at {wrap:N0}" : null,
        encoder.GearRatio == 1 ? null : $"gear ratio {encoder.GearRatio}",
        encoder.DelayUs == 0 ? null : $"delay {encoder.DelayUs} µs",
        encoder.KeepsZero ? "keeps its zero" : null,
    }.OfType<string>());
}
