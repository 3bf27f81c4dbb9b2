using System.CommandLine;
using Cardan.Core;
using Cardan.Core.Kinematics;

namespace Cardan.Rig.Service.Commands;

/// <summary><c>cardan model</c>: theory alone.</summary>
internal static class ModelCommand
{
    private const int HighestOrder = 8;

    public static Command Create()
    {
        var joints = new Option<string[]>("--joint") { Description = JointArgument.Help, Required = true, HelpName = "J" };
        var rpm = new Option<string>("--rpm") { Description = "The input's speed.", Required = true, HelpName = "N" };
        var epsilon = new Option<string>("--epsilon") { Description = "The input's acceleration, in rad/s². Default: 0.", HelpName = "E" };
        var inertia = new Option<string>("--inertia")
        {
            Description = "The output side's inertia in kg·m², for the torque.",
            HelpName = "I",
        };
        var at = new Option<string>("--at") { Description = "Input angles. Default: every 15° of a turn.", HelpName = "DEG,DEG,…" };
        var json = CommonOptions.Json();
        var command =
            new Command("model", "Compute the exact angle, ω, ε and torque of a chain of joints.")
            {
                joints,
                rpm,
                epsilon,
                inertia,
                at,
                json,
            };
        command.SetAction(parsed =>
        {
            double? Number(Option<string> option) => parsed.GetValue(option) is { } text ? JointArgument.Number(text, option.Name) : null;

            var angles = parsed.GetValue(at)?.Split(',').Select(text => JointArgument.Number(text, "--at"))
                ?? Enumerable.Range(0, 24).Select(n => 15.0 * n);
            var input = new Motion(0, Units.Omega(Number(rpm) ?? 0), Number(epsilon) ?? 0);
            var result = Compute(JointArgument.ParseChain(parsed.GetRequiredValue(joints)), input, Number(inertia), angles);
            if (parsed.GetValue(json))
            {
                Terminal.WriteJson(result);
            }
            else
            {
                Print(result);
            }
        });
        return command;
    }

    private static Result Compute(JointArgument[] joints, Motion input, double? inertia, IEnumerable<double> anglesDeg)
    {
        if (inertia < 0)
        {
            throw new BadInputException("--inertia cannot be negative.");
        }

        var driveline = new Driveline(joints.Select(joint => joint.Joint));
        var breakAngles = joints.Select(joint => joint.BreakAngle).ToArray();
        Motion Shaft(int after, double phi) => driveline.ShaftAfter(after, input with { Angle = phi }, breakAngles);

        var peaks = CyclePeaks.Of(phi => Shaft(joints.Length, phi));
        var points = anglesDeg.Select(degrees =>
        {
            var output = Shaft(joints.Length, Units.Radians(degrees));
            return new Point(degrees, Units.Degrees(output.Angle), output.Omega, output.Epsilon, inertia * output.Epsilon);
        });
        return new Result(
            [.. points],
            Units.Degrees(driveline.EquivalentAngle),
            CyclePeaks.Of(driveline, 1).NonUniformity(1),
            peaks.MinOmega,
            peaks.MaxOmega,
            peaks.PeakEpsilon,
            inertia * peaks.PeakEpsilon,
            [.. Enumerable.Range(1, joints.Length - 1).Select(after => CyclePeaks.Of(phi => Shaft(after, phi)).PeakEpsilon)],
            [.. driveline.Orders(HighestOrder).Select((order, k) => new OrderAmplitude(k + 1, order.Magnitude))]);
    }

    private static void Print(Result result)
    {
        string[] headers = ["input, °", "output, °", "ω, rad/s", "ε, rad/s²", "I·ε, N·m"];
        var columns = result.TorquePeakNm is null ? 4 : 5;
        Terminal.WriteTable(
            headers[..columns],
            result.Points.Select(p =>
                new[] { $"{p.InputDeg:0.###}", $"{p.OutputDeg:F4}", $"{p.Omega:F4}", $"{p.Epsilon:F3}", $"{p.TorqueNm:F3}" }[..columns]));
        Terminal.WriteFacts(
        [
            ("Equivalent angle", $"{result.EquivalentAngleDeg:F3}°"),
            ("Non-uniformity", $"{100 * result.NonUniformity:F3} %"),
            ("Output ω", $"{result.OmegaMin:F3} to {result.OmegaMax:F3} rad/s"),
            ("Output peak ε", $"{result.EpsilonPeak:F2} rad/s²"),
            .. result.IntermediateEpsilonPeaks.Select((peak, n) => ($"Peak ε after joint {n + 1}", $"{peak:F2} rad/s²")),
            ("Peak inertial torque", result.TorquePeakNm is { } torque ? $"{torque:F3} N·m" : "needs --inertia"),
        ]);
    }

    private sealed record Point(double InputDeg, double OutputDeg, double Omega, double Epsilon, double? TorqueNm);

    private sealed record OrderAmplitude(int Order, double TheoryRad);

    private sealed record Result(
        Point[] Points,
        double EquivalentAngleDeg,
        double NonUniformity,
        double OmegaMin,
        double OmegaMax,
        double EpsilonPeak,
        double? TorquePeakNm,
        double[] IntermediateEpsilonPeaks,
        OrderAmplitude[] Orders);
}
