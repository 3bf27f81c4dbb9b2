using System.Globalization;
using Cardan.Core;
using Cardan.Core.Kinematics;

namespace Cardan.Rig.Service.Commands;

/// <summary>A joint as typed after <c>--joint</c>: <c>ANGLE[,key=value…]</c>.</summary>
internal sealed record JointArgument(Joint Joint, Motion BreakAngle)
{
    public const string Help =
        "A joint, motor side first; repeat for a chain. ANGLE[,key=value…] in degrees, with the keys phase, plane, " +
        "input-trunnion, output-trunnion, cross-error, and rate (rad/s) and accel (rad/s²) for a moving break angle.";

    public static JointArgument[] ParseChain(IEnumerable<string> texts)
    {
        JointArgument[] chain = [.. texts.Select(Parse)];
        if (chain is [{ Joint: not { Phase: 0, Plane: 0 } }, ..])
        {
            Terminal.Warn("phase and plane describe the shaft between two joints, so they have no effect on the first --joint.");
        }

        return chain;
    }

    public static JointArgument Parse(string text)
    {
        var place = $"--joint {text}";
        var parts = text.Split(',', StringSplitOptions.TrimEntries);
        var joint = new Joint(Units.Radians(Number(parts[0], place)));
        var motion = new Motion(joint.BreakAngle);
        foreach (var part in parts.Skip(1))
        {
            if (part.Split('=', StringSplitOptions.TrimEntries) is not [var key, var typed])
            {
                throw new BadInputException($"{place}: '{part}' is not key=value. Write decimals with a point.");
            }

            var value = Number(typed, place);
            var angle = Units.Radians(value);
            (joint, motion) = key.ToLowerInvariant() switch
            {
                "phase" => (joint with { Phase = angle }, motion),
                "plane" => (joint with { Plane = angle }, motion),
                "input-trunnion" => (joint with { InputTrunnion = angle }, motion),
                "output-trunnion" => (joint with { OutputTrunnion = angle }, motion),
                "cross-error" => (joint with { CrossError = angle }, motion),
                "rate" => (joint, motion with { Omega = value }),
                "accel" => (joint, motion with { Epsilon = value }),
                _ => throw new BadInputException(
                    $"{place}: unknown key '{key}'. " +
                    "The keys are phase, plane, input-trunnion, output-trunnion, cross-error, rate and accel."),
            };
        }

        return new(joint, motion);
    }

    public static double Number(string text, string place) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && Math.Abs(value) <= 1e12
            ? value
            : throw new BadInputException($"{place}: '{text}' is not a number between -1e12 and 1e12.");
}
