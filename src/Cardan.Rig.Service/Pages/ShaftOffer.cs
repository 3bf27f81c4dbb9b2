using System.Text.Json.Nodes;
using Cardan.Core;
using Cardan.Core.Comparison;

namespace Cardan.Rig.Service.Pages;

/// <summary>The identified shaft, ready to be carried into the model.</summary>
/// <param name="Change">The keys to set, as a correction and the set-up take them. Null where the model cannot take it yet.</param>
internal sealed record ShaftOffer(string Text, JsonObject? Change)
{
    // The model already has it to within the rounding of the offer, and what one more fit would move.
    private const double Same = 0.005;

    /// <summary>Null where nothing was identified, or the model has it already.</summary>
    public static ShaftOffer? Of(IdentifiedDynamics found, BenchSetup setup)
    {
        static double Rounded(double value, int digits) => Math.Round(value, Wording.DecimalsFor(value, digits));

        // The mode is what the angles show best, so the stiffness and the inertia are made to give it.
        var square = Math.Pow(Math.Tau * found.ModeHz?.Value ?? double.NaN, 2);
        var stiffness = setup.OutputInertia > 0 && found.ModeHz is not null ? setup.OutputInertia * square : found.StiffnessNmPerRad?.Value;
        if (stiffness is not { } known)
        {
            return found.ModeHz is null ? null : new("The model can take the identified mode once the output's inertia is set.", null);
        }

        var driveline = new JsonObject { ["stiffnessNmPerRad"] = Rounded(known, 4) };
        var change = new JsonObject { ["driveline"] = driveline };
        List<string> parts = [$"a stiffness of {Wording.Digits(known)} N·m/rad"];
        var differs = !(Math.Abs(known / setup.Stiffness - 1 ?? 1) < Same);
        if (found.DampingRatio is { Value: var damping })
        {
            driveline["dampingRatio"] = Rounded(damping, 3);
            parts.Add($"a damping ratio of {Wording.Digits(damping, 3)}");
            differs |= Math.Abs(setup.DampingRatio / damping - 1) > 10 * Same;
        }

        if (found.BacklashDeg is { Value: var play })
        {
            driveline["backlashDeg"] = Rounded(play, 3);
            parts.Add($"{Wording.Digits(play, 3)}° of backlash");
            differs |= Math.Abs(Units.Degrees(setup.Backlash) / play - 1) > 10 * Same;
        }

        if (setup.OutputInertia == 0 && found.ModeHz is not null)
        {
            change["rig"] = new JsonObject { ["outputInertiaKgM2"] = Rounded(known / square, 4) };
            parts.Add($"an inertia of {Wording.Digits(known / square)} kg·m²");
        }

        return differs ? new($"The data fit {string.Join(", ", parts[..^1])}{(parts.Count > 1 ? " and " : "")}{parts[^1]}.", change) : null;
    }
}
