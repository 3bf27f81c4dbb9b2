using System.Text.RegularExpressions;
using Cardan.Core;
using Cardan.Core.Kinematics;
using Cardan.Core.Statistics.Regression;

namespace Cardan.Rig.Service.Studies;

/// <summary>The columns of a sweep and of a table of runs. They share their names, so that one model fits either.</summary>
internal static partial class StudyColumns
{
    public const string InputAngle = "input_deg";
    public const string Speed = "speed_rpm";
    public const string InputEpsilon = "epsilon_in";
    public const string OutputAngle = "output_deg";
    public const string Omega = "omega_out";
    public const string Epsilon = "epsilon_out";
    public const string Torque = "torque_nm";
    public const string EquivalentAngle = "equivalent_angle_deg";
    public const string NonUniformity = "non_uniformity";
    public const string OmegaMin = "omega_min";
    public const string OmegaMax = "omega_max";
    public const string EpsilonPeak = "epsilon_peak";
    public const string TorqueAmplitude = "torque_amplitude_nm";

    // A motor set to one speed still differs this much from run to run, which is no experiment on speed.
    private const double SameSpeed = 0.01;

    private static readonly (string Key, Func<Joint, double> Value)[] JointKeys =
    [
        ("angle", joint => joint.BreakAngle),
        ("phase", joint => joint.Phase),
        ("plane", joint => joint.Plane),
        ("input-trunnion", joint => joint.InputTrunnion),
        ("output-trunnion", joint => joint.OutputTrunnion),
        ("cross-error", joint => joint.CrossError),
    ];

    public static string Order(int order) => $"order{order}_rad";

    public static string Theory(string measured) => $"theory_{measured}";

    /// <param name="key">As after <c>--joint</c>, or <c>angle</c>.</param>
    /// <param name="number">From 1.</param>
    public static string OfJoint(string key, int number) => $"{key.Replace('-', '_')}{number}{(key is "rate" or "accel" ? "" : "_deg")}";

    /// <summary>One joint over several rows: its break angle, its yoke phase, and whatever else is not ideal in some row.</summary>
    public static IEnumerable<(string Name, double[] Degrees)> Geometry(IReadOnlyList<Joint> rows, int number) => JointKeys
        .Where(each => each.Key == "angle" || (each.Key == "phase" && number > 1)
            || rows.Any(row => Math.Abs(each.Value(row) - each.Value(new(0))) > 1e-12))
        .Select(each => (OfJoint(each.Key, number), rows.Select(row => Math.Round(Units.Degrees(each.Value(row)), 10)).ToArray()));

    /// <summary>Whether a table is a sweep or a table of runs, so that its names mean what they mean here.</summary>
    public static bool AreOurs(NumberTable table) => new[] { EquivalentAngle, Order(2), Speed }.All(table.Columns.Contains);

    /// <summary>What could explain a result: the settings that vary in a sweep or across runs, and any column of another table.</summary>
    public static IReadOnlyList<string> Factors(NumberTable table)
    {
        bool IsSetting(string name) => name == Speed
            ? table[name].Max() - table[name].Min() > SameSpeed * table[name].Max(Math.Abs) || table[name].Any(double.IsNaN)
            : name is InputAngle or InputEpsilon || JointSetting().IsMatch(name);
        bool MostlyFilled(string name) => 2 * table[name].Count(double.IsFinite) > table.Rows;
        return [.. table.Columns.Where(name => table.Varies(name) && (AreOurs(table) ? IsSetting(name) : MostlyFilled(name)))];
    }

    [GeneratedRegex(@"^((angle|phase|plane|input_trunnion|output_trunnion|cross_error)\d_deg|(rate|accel)\d)$")]
    private static partial Regex JointSetting();
}
