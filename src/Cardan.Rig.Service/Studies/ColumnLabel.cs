using System.Text.RegularExpressions;

namespace Cardan.Rig.Service.Studies;

/// <summary>How a column is shown to people. One that is not ours keeps its name.</summary>
/// <param name="Symbol">For where there is little room.</param>
internal sealed partial record ColumnLabel(string Words, string Symbol, string Unit = "")
{
    private static readonly Dictionary<string, ColumnLabel> Known = new()
    {
        [StudyColumns.InputAngle] = new("input angle", "φ", "°"),
        [StudyColumns.Speed] = new("speed", "n", "rpm"),
        [StudyColumns.InputEpsilon] = new("input acceleration", "ε in", "rad/s²"),
        [StudyColumns.OutputAngle] = new("output angle", "θ", "°"),
        [StudyColumns.Omega] = new("output velocity", "ω", "rad/s"),
        [StudyColumns.Epsilon] = new("output acceleration", "ε", "rad/s²"),
        [StudyColumns.Torque] = new("inertial torque", "I·ε", "N·m"),
        [StudyColumns.EquivalentAngle] = new("equivalent angle", "γe", "°"),
        [StudyColumns.NonUniformity] = new("non-uniformity", "Δω/ω"),
        [StudyColumns.OmegaMin] = new("lowest velocity", "ω min", "rad/s"),
        [StudyColumns.OmegaMax] = new("highest velocity", "ω max", "rad/s"),
        [StudyColumns.EpsilonPeak] = new("peak acceleration", "peak ε", "rad/s²"),
        [StudyColumns.TorqueAmplitude] = new("torque amplitude", "torque ±", "N·m"),
    };

    /// <summary>For an axis or a row.</summary>
    public string Title => WithUnit(Words);

    /// <summary>For the head of a narrow column.</summary>
    public string Heading => WithUnit(Symbol);

    public static ColumnLabel Of(string column)
    {
        var parts = Numbered().Match(column).Groups;
        var n = parts[2].Value;
        return Known.GetValueOrDefault(column) ?? (parts[1].Value, parts[3].Value) switch
        {
            ("angle", "_deg") => new($"break angle γ{n}", $"γ{n}", "°"),
            ("phase", "_deg") => new($"yoke phase ψ{n}", $"ψ{n}", "°"),
            ("plane", "_deg") => new($"bend plane η{n}", $"η{n}", "°"),
            ("input_trunnion", "_deg") => new($"input trunnion of joint {n}", $"μ{n} in", "°"),
            ("output_trunnion", "_deg") => new($"output trunnion of joint {n}", $"μ{n} out", "°"),
            ("cross_error", "_deg") => new($"cross error χ{n}", $"χ{n}", "°"),
            ("rate", "") => new($"rate of γ{n}", $"γ{n}′", "rad/s"),
            ("accel", "") => new($"acceleration of γ{n}", $"γ{n}″", "rad/s²"),
            ("order", "_rad") => new($"order {n}", $"order {n}", "rad"),
            _ => new(column, column),
        };
    }

    /// <summary>A value with its unit.</summary>
    public string Amount(double value) => StudyDocument.Digits(value) + (Unit is "" or "°" ? Unit : $" {Unit}");

    /// <summary>As in "γ1 = 10°".</summary>
    public string At(double value) => $"{Symbol} = {Amount(value)}";

    private string WithUnit(string text) => Unit == "" ? text : $"{text}, {Unit}";

    [GeneratedRegex(@"^([a-z_]+)([0-9])(_deg|_rad|)$")]
    private static partial Regex Numbered();
}
