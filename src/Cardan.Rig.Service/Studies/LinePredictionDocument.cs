using Cardan.Core;
using Cardan.Core.Dynamics;
using Cardan.Rig.Service.Pages;
using static Cardan.Rig.Service.Studies.StudyDocument;

namespace Cardan.Rig.Service.Studies;

/// <summary>A prediction in tables and plots.</summary>
internal sealed class LinePredictionDocument(LinePrediction prediction)
{
    private const string SpeedAxis = "Input speed, rpm";

    public StudyDocument Document() => new(
        "Prediction",
        $"{(prediction.Parts[0] is InertiaPart ? "a steady torque" : "a steady speed")} drives " +
        string.Join(" – ", prediction.Parts.Select(Describe)),
        [Modes(), Avoid(prediction.SpeedsToAvoid, prediction.HighestRpm), Torques(), Instability(), .. Bearings()],
        prediction.Warnings);

    public static StudySection Avoid(IReadOnlyList<SpeedRange> ranges, double highestRpm) => new("Speeds to avoid")
    {
        Note = ranges.Count > 0
            ? "A shaft's torque oscillation is over twice a rigid line's there, or grows without limit. Pass through them quickly."
            : $"None up to {highestRpm:F0} rpm.",
        Table = ranges.Count == 0 ? null : new(
            ["why", "from, rpm", "to, rpm"],
            ranges.Select(range => new[] { range.Reason, $"{Math.Floor(range.FromRpm):F0}", $"{Math.Ceiling(range.ToRpm):F0}" }),
            TextColumns: 1),
    };

    private static string Describe(LinePart part) => part switch
    {
        InertiaPart inertia => $"{Digits(inertia.KgM2)} kg·m²",
        ShaftPart shaft => $"{Digits(shaft.Stiffness)} N·m/rad",
        _ => $"joint {Digits(Units.Degrees(((JointPart)part).Joint.BreakAngle))}°",
    };

    private StudySection Modes()
    {
        string Critical(NaturalMode mode, int order) => $"{60 * mode.Hz / order:F0}";
        return new("Natural frequencies and critical speeds")
        {
            Table = new(
                ["mode", "Hz", "damping ratio", "order 2 meets it, rpm", "order 4, rpm"],
                prediction.Modes.Select(
                    (mode, n) =>
                        new[] { $"{n + 1}", Digits(mode.Hz, 5), $"{mode.DampingRatio:F4}", Critical(mode, 2), Critical(mode, 4) })),
            Plots = [Campbell()],
        };
    }

    private Plot Campbell()
    {
        var top = prediction.HighestRpm;
        var criticals = prediction.CriticalSpeeds;
        Series Order(int order) =>
            new($"{order}×", [0, top], [0, order * top / 60], SeriesStyle.Dashed) { Colour = -1, Label = SeriesLabel.End };
        double[] met = [.. criticals.Select(each => each.Rpm * each.Order / 60)];
        return new(
            "Campbell diagram",
            SpeedAxis,
            "Frequency, Hz",
            [new("critical speeds", [.. criticals.Select(each => each.Rpm)], met, SeriesStyle.Points), .. ((int[])[1, 2, 4]).Select(Order)])
        {
            Levels = [.. prediction.Modes.Index().Where(mode => mode.Item.Hz < top / 12)
                .Select(mode => new Mark(mode.Item.Hz, $"mode {mode.Index + 1}"))],
        };
    }

    private StudySection Torques()
    {
        var speeds = prediction.SpeedsRpm;
        string[] Row(ShaftTorque shaft)
        {
            var worst = Enumerable.Range(0, speeds.Count).MaxBy(n => shaft.AmplitudeNm[n]);
            return [$"{shaft.Part}", Digits(shaft.AmplitudeNm[worst], 3), $"{speeds[worst]:F0}", Digits(shaft.RigidAmplitudeNm[worst], 3)];
        }

        // A logarithmic axis has no place for a shaft that carries nothing.
        static double[] Shown(IEnumerable<double> values) => [.. values.Select(value => value > 1e-6 ? Series.Rounded(value) : double.NaN)];
        var curves = prediction.Shafts.SelectMany((shaft, n) => new Series[]
        {
            new($"part {shaft.Part}", speeds, Shown(shaft.AmplitudeNm)) { Colour = n },
            new($"part {shaft.Part}, rigid", speeds, Shown(shaft.RigidAmplitudeNm), SeriesStyle.Dashed) { Colour = n },
        });
        return new($"Torque oscillation in each shaft, up to {prediction.HighestRpm:F0} rpm")
        {
            Note = "Half the peak-to-peak torque, once it has settled. A quick run-up stays under it.",
            Table = new(["part", "highest ±, N·m", "at, rpm", "if rigid, N·m"], prediction.Shafts.Select(Row)),
            Plots = [new("Torque amplitude against speed", SpeedAxis, "Torque amplitude, N·m", [.. curves]) { LogY = true }],
        };
    }

    private StudySection Instability() => new("Parametric instability")
    {
        Note = prediction.UnstableBands.Count > 0
            ? "The joints' changing ratio pumps a mode in these bands, unless it is damped enough."
            : $"None up to {prediction.HighestRpm:F0} rpm, even with no damping.",
        Table = prediction.UnstableBands.Count == 0 ? null : new(
            ["with this damping", "from, rpm", "to, rpm", "damping ratio that closes it"],
            prediction.UnstableBands.Select(
                band =>
                    new[] { band.Open ? "unstable" : "closed", $"{band.FromRpm:F0}", $"{band.ToRpm:F0}", Digits(band.ClosingRatio, 3) }),
            TextColumns: 1),
    };

    private StudySection[] Bearings() => prediction.Bearings.Count == 0 ? [] :
    [
        new("Bending couples on the bearings")
        {
            Note = "Each comes twice in a turn. Divide it by the distance between a shaft's bearings for the force on them.",
            Table = new(
                ["joint", "at, rpm", "peak torque, N·m", "on its input, N·m", "on its output, N·m"],
                prediction.Bearings.Select(each => new[]
                {
                    $"{each.Joint}", $"{each.AtRpm:F0}", Digits(each.TorqueNm, 3), Digits(each.InputNm, 3), Digits(each.OutputNm, 3),
                })),
        },
    ];
}
