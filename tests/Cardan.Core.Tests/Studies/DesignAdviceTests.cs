using Cardan.Core.Kinematics;
using Cardan.Core.Studies;
using static Cardan.Core.Units;

namespace Cardan.Core.Tests.Studies;

public sealed class DesignAdviceTests
{
    [Theory]
    [InlineData(0, 0)]
    [InlineData(180, 0)]
    [InlineData(35, 35)]
    [InlineData(-100, 80)]
    public void TwoJointsCancelWithEqualAnglesAndTheYokesTurnedWithThePlanes(double plane, double phase)
    {
        var best = DesignAdvice.WithBestAngle(Models.Of(new TrueJoint(20), new TrueJoint(8, 15, plane)), 1, withPhase: true);

        Assert.Equal(20, Degrees(best.Joints[1].BreakAngle), 1e-9);
        Assert.Equal(phase, Degrees(best.Joints[1].Phase), 1e-9);
        Assert.Null(DesignAdvice.HighestOmega(best, 2, 300));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void OneJointOfThreeInSpaceCanCancelTheOtherTwo(int joint)
    {
        TrueJoint[] layout = [new(12), new(25, 20, 35), new(8, 90, -60)];

        var best = DesignAdvice.WithBestAngle(Models.Of(layout), joint, withPhase: true);

        Assert.InRange(Peak(Truth(best)), 0, 1e-3 * Peak(layout));
    }

    [Fact]
    public void NoSettingOfAnAsymmetricLayoutBeatsTheAdvice()
    {
        TrueJoint[] layout = [new(18, InputTrunnion: 92, CrossError: 1), new(11, 40, 25, OutputTrunnion: 87)];
        double Least(Func<int, TrueJoint> second) => Enumerable.Range(0, 120).Min(n => Peak([layout[0], second(n)]));

        Assert.InRange(
            Peak(Truth(DesignAdvice.WithBestPhase(Models.Of(layout), 1))) / Least(n => layout[1] with { Phase = 3 * n }),
            0.95,
            1.001);
        Assert.InRange(
            Peak(Truth(DesignAdvice.WithBestAngle(Models.Of(layout), 1, false))) / Least(n => layout[1] with { Angle = n / 3.0 }),
            0.95,
            1.001);
    }

    [Theory]
    [InlineData(1, 1000)]
    [InlineData(2, 300)]
    public void AtTheHighestSpeedAShaftJustReachesItsLimit(int joints, double limit)
    {
        TrueJoint[] layout = [new(20), new(10, 15)];

        var omega = DesignAdvice.HighestOmega(Models.Of(layout), joints, limit)!.Value;

        Assert.Equal(1, Peak(layout[..joints]) * omega * omega / limit, 2e-3);
    }

    [Theory]
    [InlineData(15, 15, 0, 0)]
    [InlineData(25, 10, 20, 70)]
    [InlineData(4, 0.1, 0, 180)]
    public void TheWorstCaseIsTheWorstOfAllCorners(double first, double second, double phase, double plane)
    {
        var worst = new Tolerances(Radians(0.3), Radians(0.2), Radians(1), Radians(0.25))
            .WorstCase(Models.Of(new TrueJoint(first), new TrueJoint(second, phase, plane)));

        var everyCorner = Enumerable.Range(0, 512).Max(corner =>
        {
            double Error(int bit, double size) => (corner >> bit & 1) == 1 ? size : -size;
            return Swing(
            [
                new(first + Error(0, 0.25), 0, 0, 90 + Error(1, 0.3), 90 + Error(2, 0.3), Error(3, 0.2)),
                new(
                    Math.Max(0, second + Error(4, 0.25)),
                    phase + Error(5, 1),
                    plane,
                    90 + Error(6, 0.3),
                    90 + Error(7, 0.3),
                    Error(8, 0.2)),
            ]);
        });
        Assert.Equal(1, Swing(Truth(worst)) / everyCorner, 2e-3);
    }

    private static TrueJoint[] Truth(Driveline driveline) => [.. driveline.Joints.Select(joint => new TrueJoint(
        Degrees(joint.BreakAngle), Degrees(joint.Phase), Degrees(joint.Plane),
        Degrees(joint.InputTrunnion), Degrees(joint.OutputTrunnion), Degrees(joint.CrossError)))];

    private static double Peak(TrueJoint[] joints) => Epsilons(joints).Max(Math.Abs);

    private static double Swing(TrueJoint[] joints)
    {
        var epsilons = Epsilons(joints);
        return epsilons.Max() - epsilons.Min();
    }

    // The output's acceleration over one turn at 1 rad/s, by second differences of the vectors' angle.
    private static double[] Epsilons(TrueJoint[] joints)
    {
        const int Points = 180;
        const double Step = Math.Tau / Points;
        var angles = Enumerable.Range(0, Points + 2).Select(n => VectorDriveline.OutputAngle(n * Step, joints)).ToArray();
        return [.. Enumerable.Range(1, Points).Select(n => (angles[n + 1] - 2 * angles[n] + angles[n - 1]) / (Step * Step))];
    }
}
