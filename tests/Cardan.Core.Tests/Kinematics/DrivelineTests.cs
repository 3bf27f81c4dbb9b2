using System.Globalization;
using Cardan.Core.Kinematics;
using static Cardan.Core.Units;

namespace Cardan.Core.Tests.Kinematics;

public sealed class DrivelineTests
{
    [Fact]
    public void AnyChainWithMovingJointsMovesAsTheVectorsDo()
    {
        var random = new Random(1);
        double Between(double low, double high) => low + (high - low) * random.NextDouble();
        for (var trial = 0; trial < 200; trial++)
        {
            var joints = Enumerable.Range(0, random.Next(1, 5))
                .Select(n =>
                    new TrueJoint(
                        Between(1, 45), n * Between(-90, 90), n * Between(-90, 90), Between(85, 95), Between(85, 95), Between(-3, 3)))
                .ToArray();
            var bends = joints.Select(joint => new Motion(Radians(joint.Angle), Between(-1, 1), Between(-1, 1))).ToArray();
            var input = new Motion(Between(-20, 20), Between(-3, 3), Between(-3, 3));
            double Truth(double t) => VectorDriveline.OutputAngle(
                At(input, t),
                [.. joints.Select((joint, n) => joint with { Angle = Degrees(At(bends[n], t)) })]);

            var driveline = Models.Of(joints);
            var output = driveline.Output(input, bends);

            const double H = 1e-4;
            Assert.Equal(Truth(0) - VectorDriveline.OutputAngle(0, joints), output.Angle - driveline.Output(new Motion(0)).Angle, 1e-11);
            Assert.Equal((Truth(H) - Truth(-H)) / (2 * H), output.Omega, 1e-4);
            Assert.Equal((Truth(H) - 2 * Truth(0) + Truth(-H)) / (H * H), output.Epsilon, 1e-3);
        }

        static double At(Motion motion, double t) => motion.Angle + motion.Omega * t + motion.Epsilon * t * t / 2;
    }

    [Fact]
    public void The49PublishedTwoJointAccelerationsAreReproduced()
    {
        var rows = File.ReadLines("Data/two-joint-acceleration.csv").Skip(1)
            .Select(line => line.Split(',').Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray())
            .ToArray();

        Assert.Equal(49, rows.Length);
        Assert.All(rows, row =>
        {
            var driveline = Models.Of(new TrueJoint(row[1]), new TrueJoint(row[2], row[3]));
            Motion[] bends = [new(Radians(row[1])), new(Radians(row[2]), Math.PI / 30, Math.PI / 3)];
            // The paper measures the output from where it stands at φ = 0, and that position moves with the second joint.
            var reference = driveline.Output(new Motion(0), bends).Epsilon;
            Assert.Equal(row[4], driveline.Output(new Motion(Radians(row[0]), 30 * Math.PI, 1), bends).Epsilon - reference, 0.006);
        });
    }

    [Theory]
    [InlineData(20, 10, 0, 17.410)]
    [InlineData(15, 15, 12, 9.706)]
    [InlineData(15, 15, 0, 0)]
    [InlineData(85, 0, 0, 85)]
    public void AChainHasItsEquivalentAngle(double first, double second, double phase, double expected) =>
        Assert.Equal(expected, Degrees(Models.Of(new TrueJoint(first), new TrueJoint(second, phase)).EquivalentAngle), 5e-4);

    [Theory]
    [InlineData(3)]
    [InlineData(30)]
    [InlineData(80)]
    public void OneJointHasTheTextbookNonUniformity(double degrees) =>
        Assert.Equal(
            Math.Sin(Radians(degrees)) * Math.Tan(Radians(degrees)),
            CyclePeaks.Of(Models.Of(new TrueJoint(degrees)), -50).NonUniformity(-50),
            1e-9);

    [Fact]
    public void ADegreeOfTrunnionErrorMakesOddOrders()
    {
        var orders = Models.Of(new TrueJoint(20, InputTrunnion: 91)).Orders(3);

        Assert.Equal(6.16e-3, orders[0].Magnitude, 1e-5);
        Assert.Equal(0.19e-3, orders[2].Magnitude, 1e-5);
    }

    [Theory]
    [InlineData(90, 90, "under 90°")]
    [InlineData(-1, 90, "at least 0")]
    [InlineData(double.NaN, 90, "break angle")]
    [InlineData(70, 65, "cannot turn")]
    public void AnImpossibleJointIsRefusedByNumber(double angle, double trunnion, string words)
    {
        var error = Assert.Throws<BadInputException>(() => Models.Of(new TrueJoint(5), new TrueJoint(angle, OutputTrunnion: trunnion)));

        Assert.StartsWith("Joint 2", error.Message, StringComparison.Ordinal);
        Assert.Contains(words, error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void EveryAcceptedJointTurnsAllTheWayRound()
    {
        var random = new Random(2);
        var accepted = Enumerable.Range(0, 2000)
            .Select(_ =>
                Models.Joint(
                    new TrueJoint(89 * random.NextDouble(), 0, 0, random.Next(50, 130), random.Next(50, 130), random.Next(-30, 30))))
            .Where(JointMechanism.CanTurn)
            .ToArray();

        Assert.InRange(accepted.Length, 500, 1500);
        Assert.All(accepted, joint => Assert.True(double.IsFinite(new Driveline(joint).EquivalentAngle)));
    }
}
