using System.CommandLine;
using Cardan.Core;
using Cardan.Core.Comparison;
using Cardan.Core.Kinematics;
using Cardan.Core.Studies;
using Cardan.Rig.Service.Studies;

namespace Cardan.Rig.Service.Commands;

/// <summary><c>cardan advise</c>: design advice from the exact model.</summary>
internal static class AdviseCommand
{
    public static Command Create()
    {
        static NumberOption Tolerance(string part, string what) => new($"--{part}-tolerance", "DEG", $"± for {what}.") { Least = 0 };
        static NumberOption Limit(string shaft, string what, double? usual) =>
            new($"--{shaft}-limit", "E", $"The highest peak ε of {what}, in rad/s². Default: the configuration's alarm, or {usual}.")
            {
                Least = 0.001,
            };

        var usual = new AlarmLimits();
        var layout = new LayoutOptions("A joint as for 'cardan model', motor side first; repeat for a chain.");
        var rpm = new NumberOption("--rpm", "N", "The input's steady speed.") { Required = true, Least = 0.001 };
        var adjust = new Option<int?>("--adjust")
        {
            Description = "The joint whose angle and yoke phase are free. Default: the last.",
            HelpName = "NUMBER",
        };
        var outputLimit = Limit("output", "the output", usual.OutputEpsilon);
        var intermediateLimit = Limit("intermediate", "a shaft between joints", usual.IntermediateEpsilon);
        var trunnion = Tolerance("trunnion", "the angle of each yoke's trunnion axis");
        var cross = Tolerance("cross", "the squareness of each cross");
        var phase = Tolerance("phase", "the twist between the yokes of each shaft");
        var angle = Tolerance("angle", "each break angle");
        var stiffness = new NumberOption("--stiffness", "K", "Of the shaft after the joints, in N·m/rad, for the speeds to avoid.")
        {
            Least = 0.001,
        };
        var output = new StudyOutput();
        var command = new Command(
            "advise",
            "Find the best yoke phase and second angle, the speeds to avoid, and the worst case of tolerances.")
        {
            rpm, adjust, outputLimit, intermediateLimit, trunnion, cross, phase, angle, stiffness,
        };
        layout.AddTo(command);
        output.AddTo(command);
        command.SetAction(parsed =>
        {
            double Radians(NumberOption option) => Units.Radians(option.In(parsed) ?? 0);

            var (typed, rig, inertia, config) = layout.Read(parsed);
            var driveline = typed is [] ? rig!.Driveline : new Driveline(JointArgument.ParseChain(typed).Select(Fixed));
            var limits = rig?.Alarms ?? usual;
            var report = AdviceStudy.Report(new AdviceRequest(
                driveline,
                parsed.GetValue(adjust) ?? Math.Max(2, driveline.Joints.Count),
                rpm.In(parsed)!.Value,
                inertia,
                outputLimit.In(parsed) ?? limits.OutputEpsilon,
                intermediateLimit.In(parsed) ?? limits.IntermediateEpsilon,
                new Tolerances(Radians(trunnion), Radians(cross), Radians(phase), Radians(angle))));
            if (LinePrediction.LineOf(driveline, stiffness.In(parsed) ?? rig?.Stiffness, inertia, rig) is { } line)
            {
                var prediction = new LinePrediction(line, null, report.Rpm);
                report = report with { SpeedsToAvoid = prediction.SpeedsToAvoid, SearchedRpm = prediction.HighestRpm };
            }

            output.Write(parsed, report, new AdviceDocument(report).Document(), config);
        });
        return command;
    }

    private static Joint Fixed(JointArgument joint) => joint.BreakAngle is { Omega: 0, Epsilon: 0 }
        ? joint.Joint
        : throw new BadInputException("The advice is for fixed joints, without rate or accel. 'cardan sweep' covers moving ones.");
}
