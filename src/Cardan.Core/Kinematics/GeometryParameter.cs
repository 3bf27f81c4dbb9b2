namespace Cardan.Core.Kinematics;

/// <summary>One angle of one joint, which can be read and changed by name.</summary>
/// <param name="Joint">From 0.</param>
internal sealed record GeometryParameter(string Kind, int Joint)
{
    private static readonly string[] Kinds = ["angle", "phase", "plane", "input-trunnion", "output-trunnion", "cross-error"];

    public string Name => $"{Kind}{Joint + 1}";

    public bool IsBreakAngle => Kind == "angle";

    /// <summary>Whether it is a turn about a shaft, which repeats each half turn.</summary>
    public bool IsTwist => Kind is "phase" or "plane";

    public bool IsTrunnion => Kind is "input-trunnion" or "output-trunnion";

    /// <summary>Those that a bench is set up by, and that a tolerance applies to.</summary>
    public static IEnumerable<GeometryParameter> AnglesAndPhases(Driveline driveline) =>
        Enumerable.Range(0, driveline.Joints.Count)
            .Reverse()
            .SelectMany(joint => Kinds[..(joint == 0 ? 1 : 2)].Select(kind => new GeometryParameter(kind, joint)));

    /// <summary>The joint's number may be left out where there is only one that it could be.</summary>
    public static GeometryParameter Parse(string name, Driveline driveline)
    {
        var text = name.Trim().ToLowerInvariant();
        GeometryParameter[] matches =
        [
            .. Kinds.SelectMany(kind => Enumerable.Range(0, driveline.Joints.Count).Select(joint => new GeometryParameter(kind, joint)))
                .Where(parameter => !(parameter.IsTwist && parameter.Joint == 0) && (parameter.Name == text || parameter.Kind == text)),
        ];
        return matches is [var only] ? only : throw new BadInputException(
            $"Cannot fit '{name}'. Name one of {string.Join(", ", Kinds)}, " +
            $"followed by a joint's number from 1 to {driveline.Joints.Count}. The first joint has no phase or plane.");
    }

    public double Of(Driveline driveline) => (Kind, driveline.Joints[Joint]) switch
    {
        ("angle", var joint) => joint.BreakAngle,
        ("phase", var joint) => joint.Phase,
        ("plane", var joint) => joint.Plane,
        ("input-trunnion", var joint) => joint.InputTrunnion,
        ("output-trunnion", var joint) => joint.OutputTrunnion,
        (_, var joint) => joint.CrossError,
    };

    /// <summary>A break angle is kept to what the joint can turn at.</summary>
    /// <exception cref="BadInputException">The joint would jam.</exception>
    public Driveline With(Driveline driveline, double value) => new(driveline.Joints.Select((joint, n) => n != Joint ? joint : Kind switch
    {
        "angle" => joint with { BreakAngle = Math.Abs(driveline.Turnable(n, value)) },
        "phase" => joint with { Phase = value },
        "plane" => joint with { Plane = value },
        "input-trunnion" => joint with { InputTrunnion = value },
        "output-trunnion" => joint with { OutputTrunnion = value },
        _ => joint with { CrossError = value },
    }));
}
