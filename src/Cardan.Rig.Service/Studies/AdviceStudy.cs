using Cardan.Core;
using Cardan.Core.Kinematics;
using Cardan.Core.Studies;

namespace Cardan.Rig.Service.Studies;

/// <summary>The layout to improve, and what it must stand.</summary>
/// <param name="Adjusted">The number, from 1, of the joint whose break angle and yoke phase are free.</param>
/// <param name="OutputLimit">The output's highest peak |ε| in rad/s², or null for none.</param>
/// <param name="IntermediateLimit">The same for a shaft between two joints.</param>
internal sealed record AdviceRequest(
    Driveline Layout, int Adjusted, double Rpm, double? Inertia, double? OutputLimit, double? IntermediateLimit, Tolerances Tolerances);

/// <summary>All that <c>advise --json</c> prints.</summary>
/// <param name="Designs">The given layout first.</param>
/// <param name="Tolerances">The given layout's worst case under each tolerance alone, then under all of them.</param>
internal sealed record AdviceReport(
    double Rpm, int AdjustedJoint, double? OutputLimit, double? IntermediateLimit, Design[] Designs, Design[] Tolerances)
{
    /// <summary>Of the given layout. Null with no stiffness or no inertia.</summary>
    public IReadOnlyList<SpeedRange>? SpeedsToAvoid { get; init; }

    public IReadOnlyList<string> Warnings =>
    [
        .. Designs.Take(1).Where(given => Rpm > given.HighestRpm).Select(given =>
            $"At {StudyDocument.Digits(Rpm)} rpm the given layout is over its acceleration limit, " +
            $"which the {given.LimitedBy} reaches at {given.Speed} rpm."),
        .. (SpeedsToAvoid ?? []).Where(range => range.FromRpm <= Rpm && Rpm <= range.ToRpm).Select(range =>
            $"{StudyDocument.Digits(Rpm)} rpm is a speed to avoid: {range.Reason}. The figures for a rigid shaft do not hold there."),
    ];

    /// <summary>How far up speeds to avoid were looked for.</summary>
    internal double SearchedRpm { get; init; }
}

/// <summary>One driveline at the requested speed.</summary>
/// <param name="EpsilonAmplitude">Half the peak-to-peak ε of the output.</param>
/// <param name="HighestRpm">Within the acceleration limits; null where none is ever reached.</param>
/// <param name="LimitedBy">The shaft that reaches its limit first.</param>
internal sealed record Design(
    string Name,
    JointDegrees[] Joints,
    double EquivalentAngleDeg,
    double EpsilonPeak,
    double EpsilonAmplitude,
    double? TorqueAmplitudeNm,
    double[] IntermediateEpsilonPeaks,
    double? HighestRpm,
    string? LimitedBy)
{
    internal Driveline Driveline { get; init; } = null!;

    /// <summary>Rounded down, so that the printed speed is itself within the limit.</summary>
    internal string Speed => HighestRpm is { } rpm ? $"{Math.Floor(rpm):F0}" : "any";
}

internal sealed record JointDegrees(
    double AngleDeg, double PhaseDeg, double PlaneDeg, double InputTrunnionDeg, double OutputTrunnionDeg, double CrossErrorDeg);

/// <summary>Design advice from the exact model.</summary>
internal static class AdviceStudy
{
    /// <exception cref="BadInputException">The adjusted joint is not in the layout, or a joint within the tolerances would jam.</exception>
    public static AdviceReport Report(AdviceRequest request)
    {
        var (layout, joint, all) = (request.Layout, request.Adjusted - 1, request.Tolerances);
        var last = Math.Max(2, layout.Joints.Count);
        if (request.Adjusted < 2 || request.Adjusted > last)
        {
            throw new BadInputException($"The joint to adjust must be from 2 to {last}, not {request.Adjusted}.");
        }

        (string Name, Driveline Driveline)[] improved = layout.Joints is [var only]
            ? [("with-second-joint", DesignAdvice.WithBestAngle(new Driveline(only, new Joint(0)), joint, withPhase: true))]
            :
            [
                ("best-phase", DesignAdvice.WithBestPhase(layout, joint)),
                ("best-angle", DesignAdvice.WithBestAngle(layout, joint, withPhase: false)),
                ("best-phase-and-angle", DesignAdvice.WithBestAngle(layout, joint, withPhase: true)),
            ];
        (string Name, Tolerances Tolerances)[] cases =
        [
            ("trunnions", new(Trunnion: all.Trunnion)),
            ("crosses", new(Cross: all.Cross)),
            ("yoke-phases", new(Phase: all.Phase)),
            ("break-angles", new(BreakAngle: all.BreakAngle)),
            ("all", all),
        ];
        return new(
            request.Rpm,
            request.Adjusted,
            request.OutputLimit,
            request.IntermediateLimit,
            [.. improved.Prepend((Name: "given", Driveline: layout)).Select(each => Assess(each.Name, each.Driveline, request))],
            [.. cases.Where(each => each.Tolerances != new Tolerances())
                .Select(each => Assess(each.Name, WorstCase(each.Tolerances, layout), request))]);
    }

    private static Driveline WorstCase(Tolerances tolerances, Driveline layout)
    {
        try
        {
            return tolerances.WorstCase(layout);
        }
        catch (BadInputException error)
        {
            throw new BadInputException($"The tolerances allow an impossible driveline. {error.Message}", error);
        }
    }

    private static Design Assess(string name, Driveline driveline, AdviceRequest request)
    {
        var shafts = Enumerable.Range(1, driveline.Joints.Count).ToArray();
        var peaks = shafts.Select(after => CyclePeaks.Of(phi => driveline.ShaftAfter(after, new Motion(phi, Units.Omega(request.Rpm)))))
            .ToArray();
        var amplitude = (peaks[^1].MaxEpsilon - peaks[^1].MinEpsilon) / 2;
        var (omega, shaft) = shafts
            .Select(after => (Limit: after == shafts.Length ? request.OutputLimit : request.IntermediateLimit, After: after))
            .Select(each => (Omega: each.Limit is { } limit ? DesignAdvice.HighestOmega(driveline, each.After, limit) : null, each.After))
            .MinBy(each => each.Omega ?? double.PositiveInfinity);

        static double Degrees(double radians) => Math.Round(Units.Degrees(radians), 10);
        return new(
            name,
            [.. driveline.Joints.Select(j => new JointDegrees(
                Degrees(j.BreakAngle), Degrees(j.Phase), Degrees(j.Plane), Degrees(j.InputTrunnion), Degrees(j.OutputTrunnion), Degrees(
                    j.CrossError)))],
            Units.Degrees(driveline.EquivalentAngle),
            peaks[^1].PeakEpsilon,
            amplitude,
            request.Inertia * amplitude,
            [.. peaks.SkipLast(1).Select(each => each.PeakEpsilon)],
            omega is null ? null : Units.Rpm(omega.Value),
            omega is null ? null : shaft == shafts.Length ? "output" : $"shaft after joint {shaft}")
        {
            Driveline = driveline,
        };
    }
}
