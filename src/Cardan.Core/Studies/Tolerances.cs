using Cardan.Core.Kinematics;

namespace Cardan.Core.Studies;

/// <summary>How far each part may be from its drawing, to either side, in radians.</summary>
/// <param name="Trunnion">Each yoke's trunnion axis from its angle to the shaft.</param>
/// <param name="Cross">Each cross from its squareness.</param>
/// <param name="Phase">The twist between the yokes of each shaft that lies between two joints.</param>
/// <param name="BreakAngle">Each joint's break angle, as mounted.</param>
public sealed record Tolerances(double Trunnion = 0, double Cross = 0, double Phase = 0, double BreakAngle = 0)
{
    private const int GridPoints = 72;
    private const int Starts = 24;

    /// <summary>
    /// The driveline within these tolerances whose output acceleration, and so its inertial torque, swings the most. Small errors
    /// act almost linearly, so the worst case has each of them at a limit: it is searched for among those corners.
    /// </summary>
    /// <exception cref="BadInputException">A driveline within the tolerances would jam.</exception>
    public Driveline WorstCase(Driveline nominal)
    {
        var errors = Errors(nominal.Joints.Count).ToArray();
        Driveline Build(Func<int, int> sign)
        {
            Joint[] joints = [.. nominal.Joints];
            foreach (var (k, (joint, apply)) in errors.Index())
            {
                joints[joint] = apply(joints[joint], sign(k));
            }

            return new(joints);
        }

        // Bit k of a corner is set where error k is at its upper limit.
        Driveline Corner(long corner) => Build(k => (corner >> k & 1) == 1 ? 1 : -1);
        double CornerSwing(long corner) => Swing(Corner(corner));

        var slopes = errors
            .Select((_, error) =>
                Curve(Build(k => k == error ? 1 : 0)).Zip(Curve(Build(k => k == error ? -1 : 0)), (up, down) => (up - down) / 2).ToArray())
            .ToArray();
        var best = LinearWorstCorners(Curve(nominal), slopes).Take(Starts).MaxBy(CornerSwing);
        while (errors.Select((_, k) => best ^ 1L << k).Prepend(best).MaxBy(CornerSwing) is var better && better != best)
        {
            best = better;
        }

        return new[] { nominal, Corner(best) }.MaxBy(Swing)!;
    }

    // For a crest at one input angle and a trough at another, each error's worst sign is that of its effect on their difference.
    private static IEnumerable<long> LinearWorstCorners(double[] nominal, double[][] slopes) => (
        from crest in Enumerable.Range(0, GridPoints)
        from trough in Enumerable.Range(0, GridPoints)
        orderby nominal[crest] - nominal[trough] + slopes.Sum(slope => Math.Abs(slope[crest] - slope[trough])) descending
        select slopes.Select((slope, k) => slope[crest] > slope[trough] ? 1L << k : 0).Sum()).Distinct();

    private static double[] Curve(Driveline driveline) =>
        [.. Enumerable.Range(0, GridPoints).Select(i => driveline.Output(new Motion(Math.Tau * i / GridPoints, 1)).Epsilon)];

    private static double Swing(Driveline driveline)
    {
        var peaks = CyclePeaks.Of(driveline, 1);
        return peaks.MaxEpsilon - peaks.MinEpsilon;
    }

    private IEnumerable<(int Joint, Func<Joint, int, Joint> Apply)> Errors(int joints) =>
        from n in Enumerable.Range(0, joints)
        from error in new (double Size, Func<Joint, double, Joint> Shift)[]
        {
            (Trunnion, (joint, shift) => joint with { InputTrunnion = joint.InputTrunnion + shift }),
            (Trunnion, (joint, shift) => joint with { OutputTrunnion = joint.OutputTrunnion + shift }),
            (Cross, (joint, shift) => joint with { CrossError = joint.CrossError + shift }),
            (n == 0 ? 0 : Phase, (joint, shift) => joint with { Phase = joint.Phase + shift }),
            (BreakAngle, (joint, shift) => joint with { BreakAngle = Math.Max(0, joint.BreakAngle + shift) }),
        }
        where error.Size != 0
        select (n, (Func<Joint, int, Joint>)((joint, sign) => error.Shift(joint, sign * error.Size)));
}
