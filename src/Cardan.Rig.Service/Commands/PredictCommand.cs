using System.CommandLine;
using Cardan.Core;
using Cardan.Core.Dynamics;
using Cardan.Core.Strength;
using Cardan.Rig.Service.Configuration;
using Cardan.Rig.Service.Studies;

namespace Cardan.Rig.Service.Commands;

/// <summary><c>cardan predict</c>: the resonances of a line that is not built yet.</summary>
internal static class PredictCommand
{
    private const string Forms = "inertia=KG_M2, shaft=NM_PER_RAD[,damping=NM_S_PER_RAD], joint=DEG[,phase=…] or sleeve";

    public static Command Create()
    {
        var parts = new Argument<string[]>("PART")
        {
            Description = $"The line from the motor to the load: {Forms} for the configuration's. " +
                "It is driven at a steady speed, unless it begins with the motor's inertia. Default: the configuration's bench.",
        };
        var highest =
            new NumberOption("--max-rpm", "N", "The highest speed. Default: 1.5 times the first critical speed.") { Least = 0.001 };
        var rpm = new NumberOption("--rpm", "N", "The working speed, for the bearings. Default: the worst speed.") { Least = 0.001 };
        var load = new NumberOption("--load-nm", "M", "The load's steady torque. Default: the configuration's, or 0.");
        var damping = new NumberOption("--damping-ratio", "Z", "Of every mode, where no shaft has a damping. Default: 0.02.") { Least = 0 };
        var config = CommonOptions.Config();
        var output = new StudyOutput();
        var command = new Command("predict", "Find a line's natural frequencies, critical speeds, torques and bearing couples.")
        {
            parts, highest, rpm, load, damping, config,
        };
        output.AddTo(command);
        command.SetAction(parsed =>
        {
            // A line that is typed in full gives the same result in any folder.
            var typed = parsed.GetValue(parts) ?? [];
            var rig = parsed.GetValue(config) is not null || typed is [] || typed.Contains("sleeve", StringComparer.OrdinalIgnoreCase)
                ? ConfigurationFile.Load(parsed.GetValue(config))
                : null;
            var ratio = damping.In(parsed) ?? (rig?.Driveline ?? new()).DampingRatio;
            var line = new ShaftLine(
                typed is [] ? OfBench(rig!) : typed.Select(text => Parse(text, rig)),
                ratio < 1 ? ratio : throw new BadInputException("The damping ratio is a fraction under 1, such as 0.02 for 2 %."),
                load.In(parsed) ?? rig?.Rig.LoadTorqueNm ?? 0);
            var prediction = new LinePrediction(line, highest.In(parsed), rpm.In(parsed));
            output.Write(parsed, prediction, new LinePredictionDocument(prediction).Document(), rig?.FilePath);
        });
        return command;
    }

    private static IReadOnlyList<LinePart> OfBench(RigConfiguration rig) => rig.ToSetup() is var setup
        && LinePrediction.LineOf(setup.Driveline, setup.Stiffness, setup.OutputInertia, setup) is { } line
        ? line.Parts
        : throw new BadInputException(
            "Give the line, as in 'cardan predict joint=15 shaft=7100 inertia=0.05', " +
            "or a configuration with Driveline.StiffnessNmPerRad and Rig.OutputInertiaKgM2.");

    private static LinePart Parse(string text, RigConfiguration? rig)
    {
        double Number(string number) => JointArgument.Number(number, text);
        return text.ToLowerInvariant().Split([',', '='], StringSplitOptions.TrimEntries) switch
        {
            ["inertia", var inertia] => new InertiaPart(Number(inertia)),
            ["shaft", var stiffness] => new ShaftPart(Number(stiffness)),
            ["shaft", var stiffness, "damping", var damping] => new ShaftPart(Number(stiffness), Number(damping)),
            ["joint", _, ..] when text.Contains('=') => Fixed(JointArgument.Parse(text[(text.IndexOf('=') + 1)..]), text),
            ["sleeve"] => new ShaftPart(new ProfileSleeve(
                rig!.Driveline.Sleeve ?? throw new BadInputException("The configuration has no Driveline.Sleeve.")).Stiffness),
            _ => throw new BadInputException($"'{text}' is no part of a line. Write {Forms}, with decimals after a point."),
        };
    }

    private static JointPart Fixed(JointArgument joint, string text) => joint.BreakAngle is { Omega: 0, Epsilon: 0 }
        ? new(joint.Joint)
        : throw new BadInputException($"{text}: a prediction is for fixed joints, without rate or accel.");
}
