using Cardan.Core;
using Cardan.Core.Kinematics;
using Cardan.Rig.Service.Pages;
using static Cardan.Rig.Service.Studies.StudyDocument;
using static MathNet.Numerics.Generate;

namespace Cardan.Rig.Service.Studies;

/// <summary>Design advice in tables and plots.</summary>
internal sealed class AdviceDocument(AdviceReport report)
{
    private const string PeakTitle = "peak ε of the output, rad/s²";

    private readonly Design _given = report.Designs[0];
    private readonly int _joint = report.AdjustedJoint - 1;
    private readonly double _omega = Units.Omega(report.Rpm);

    private Mark[] OutputLimit => report.OutputLimit is { } limit ? [new(limit, "output limit")] : [];

    public StudyDocument Document() => new(
        "Design advice",
        $"Joints at {string.Join(", ", _given.Joints.Select(joint => $"{Digits(joint.AngleDeg)}°"))}; a steady {Digits(report.Rpm)} rpm",
        [Designs(), Avoid(), .. Tolerances()],
        report.Warnings);

    private static string Label(Design design) => design.Name.Replace('-', ' ');

    private static string Torque(double? torque) => torque is null ? "needs --inertia" : $"{torque:F3}";

    private StudySection Designs()
    {
        string[] Row(Design design) =>
        [
            Label(design),
            Digits(design.Joints.ElementAtOrDefault(_joint)?.AngleDeg),
            Digits(design.Joints.ElementAtOrDefault(_joint)?.PhaseDeg),
            $"{design.EquivalentAngleDeg:F3}",
            $"{design.EpsilonPeak:F1}",
            Torque(design.TorqueAmplitudeNm),
            design.Speed,
            design.LimitedBy ?? "–",
        ];
        static string Limit(double? limit) => limit is null ? "none" : $"{Digits(limit)} rad/s²";

        return new($"Setting joint {report.AdjustedJoint} for the least output acceleration")
        {
            Note = "γ is the joint's break angle, ψ the phase of the yokes before it, " +
                "and γe the one joint that would move as the whole shaft does.",
            Table = new(
                [
                    "",
                    $"γ{report.AdjustedJoint}, °",
                    $"ψ{report.AdjustedJoint}, °",
                    "γe, °",
                    "peak ε, rad/s²",
                    "torque ±, N·m",
                    "highest rpm",
                    "limited by",
                ],
                report.Designs.Select(Row),
                1),
            Facts = [("Limit at the output", Limit(report.OutputLimit)), ("Limit between joints", Limit(report.IntermediateLimit))],
            Plots = DesignPlots(),
        };
    }

    private StudySection Avoid() => report.SpeedsToAvoid is { } ranges
        ? LinePredictionDocument.Avoid(ranges, report.SearchedRpm)
        : new("Speeds to avoid") { Note = "Needs --stiffness and --inertia. 'cardan predict' takes a longer line." };

    private StudySection[] Tolerances()
    {
        const string Heading = "The worst case of the given layout within the tolerances";
        if (report.Tolerances is not [.., var worst])
        {
            return [new(Heading)
            {
                Note = "Needs a tolerance, such as --trunnion-tolerance 0.2 --cross-tolerance 0.1 --phase-tolerance 1.",
            }];
        }

        string[] Row(Design design) =>
        [
            design == _given ? "none" : Label(design),
            $"{design.EpsilonAmplitude:F1}",
            Torque(design.TorqueAmplitudeNm),
            Torque(design.TorqueAmplitudeNm - _given.TorqueAmplitudeNm),
            design.Speed,
        ];
        static string[] JointRow(JointDegrees j, int n) =>
            [.. new[] { n + 1, j.AngleDeg, j.PhaseDeg, j.PlaneDeg, j.InputTrunnionDeg, j.OutputTrunnionDeg, j.CrossErrorDeg }
                .Select(x => Digits(x))];

        return
        [
            new(Heading)
            {
                Table = new(
                    ["errors in", "ε ±, rad/s²", "torque ±, N·m", "rise, N·m", "highest rpm"],
                    report.Tolerances.Prepend(_given).Select(Row),
                    1),
                Plots = [OverTurn([_given, worst with { Name = "worst case" }])],
            },
            new("The joints in that worst case, in degrees")
            {
                Table = new(
                    ["joint", "angle", "phase", "plane", "input trunnion", "output trunnion", "cross error"],
                    worst.Joints.Select(JointRow),
                    1),
            },
        ];
    }

    private IEnumerable<Plot> DesignPlots()
    {
        yield return OverTurn(report.Designs);

        var best = report.Designs[^1].Joints[_joint];
        var (phases, angles) =
            (LinearSpaced(91, best.PhaseDeg - 90, best.PhaseDeg + 90), LinearSpaced(41, 0, Math.Min(80, 1.5 * best.AngleDeg + 1)));
        var map = new Series("", phases, angles, SeriesStyle.Contour)
        {
            Z = [.. angles.Select(angle => phases.Select(phase => Peak(angle, phase)).ToArray())],
        };
        yield return new($"Every setting of joint {report.AdjustedJoint}", "yoke phase, °", "break angle, °", [map]) { ZTitle = PeakTitle };

        var speeds = LinearSpaced(60, 0, 1.3 * Math.Max(report.Rpm, _given.HighestRpm ?? 0));
        Series Rising(string name, double peak) => new(name, speeds, [.. speeds.Select(rpm => peak * Math.Pow(rpm / report.Rpm, 2))]);
        Series[] shafts =
            [
                Rising("output", _given.EpsilonPeak),
                .. _given.IntermediateEpsilonPeaks.Select((peak, n) => Rising($"shaft after joint {n + 1}", peak)),
            ];
        yield return new("The given layout against speed", "speed, rpm", "peak ε, rad/s²", shafts)
        {
            Levels = shafts.Length > 1 && report.IntermediateLimit is { } limit
                ? [.. OutputLimit, new(limit, "limit between joints")]
                : OutputLimit,
            Marks = _given.HighestRpm is { } highest ? [new(highest, $"{_given.Speed} rpm")] : [],
        };
    }

    private double Peak(double angleDeg, double phaseDeg)
    {
        Joint[] joints = [.. report.Designs[^1].Driveline.Joints];
        joints[_joint] = joints[_joint] with { BreakAngle = Units.Radians(angleDeg), Phase = Units.Radians(phaseDeg) };
        try
        {
            return CyclePeaks.Of(new Driveline(joints), _omega).PeakEpsilon;
        }
        catch (BadInputException)
        {
            // The joint jams at this angle, which leaves a hole in the map.
            return double.NaN;
        }
    }

    private Plot OverTurn(IEnumerable<Design> designs)
    {
        var degrees = LinearSpaced(361, 0, 360);
        Series Curve(Design design) =>
            new(
                Label(design),
                degrees,
                [.. degrees.Select(phi => design.Driveline.Output(new Motion(Units.Radians(phi), _omega)).Epsilon)]);
        return new("The output over one turn", "input angle, °", "ε, rad/s²", [.. designs.Select(Curve)]) { XTickStep = 45 };
    }
}
