using Cardan.Core;
using Cardan.Rig.Service.Configuration;
using Cardan.Rig.Service.Runs;
using Cardan.Rig.Service.Studies;

namespace Cardan.Rig.Service.Plans;

/// <summary>What to measure: every speed at every angle.</summary>
/// <param name="Seconds">The length of each run.</param>
/// <param name="Joint">The joint whose break angle is varied, from 1. With 0 all the joints take the angle.</param>
/// <param name="SpeedTolerance">How far the speed may be from its target, as a fraction.</param>
internal sealed record PlanRequest(
    string Name,
    IReadOnlyList<double> AnglesDeg,
    IReadOnlyList<double> SpeedsRpm,
    double Seconds = 10,
    int Joint = 1,
    double SpeedTolerance = 0.05);

/// <param name="RunId">Null until it is measured.</param>
internal sealed record PlanPoint(double AngleDeg, double SpeedRpm, string? RunId = null)
{
    internal string Name => $"{AngleDeg}° at {SpeedRpm} rpm";
}

/// <summary>A plan and how far it has come. Its points go through the speeds first, since moving a joint is the slower job.</summary>
internal sealed record TestPlan(string Id, string Name, double Seconds, int Joint, double SpeedTolerance, IReadOnlyList<PlanPoint> Points)
{
    private const int LongestName = 40;
    private const int MostAngles = 25;
    private const int MostSpeeds = 8;
    private const double FewestRevolutions = 8;

    /// <exception cref="BadInputException">It cannot be measured on this driveline.</exception>
    public static TestPlan Of(PlanRequest request, DrivelineSettings driveline)
    {
        static void Need(bool holds, string message)
        {
            if (!holds)
            {
                throw new BadInputException(message);
            }
        }

        var (name, angles, speeds) = (request.Name?.Trim() ?? "", request.AnglesDeg ?? [], request.SpeedsRpm ?? []);
        Need(
            name.Length is > 0 and <= LongestName && !name.Any(char.IsControl),
            $"Give the plan a name of up to {LongestName} characters.");
        Need(angles.Count is > 0 and <= MostAngles, $"A plan takes 1 to {MostAngles} angles.");
        Need(angles.All(angle => angle is >= 0 and < 90), "A break angle is at least 0° and under 90°.");
        Need(speeds.Count is > 0 and <= MostSpeeds, $"A plan takes 1 to {MostSpeeds} speeds.");
        Need(speeds.All(speed => speed is > 0 and <= 1e5), "A speed is over 0 and at most 100,000 rpm, in either direction of turning.");
        Need(request.Seconds is >= 1 and <= 3600, "Each point takes 1 to 3600 s.");
        var shortest = FewestRevolutions * 60 / speeds.Min();
        Need(request.Seconds >= shortest, $"At {speeds.Min()} rpm, {FewestRevolutions} revolutions take {Math.Ceiling(shortest)} s.");
        Need(request.SpeedTolerance is >= 0.005 and <= 0.2, "The speed's tolerance is 0.5 to 20 %.");

        var plan = new TestPlan(
            $"{DateTime.Now:yyyyMMdd-HHmmss-fff}",
            name,
            request.Seconds,
            request.Joint,
            request.SpeedTolerance,
            [.. from angle in angles.Distinct() from speed in speeds.Distinct() select new PlanPoint(angle, speed)]);
        _ = plan.Bend(driveline, angles.Max()).ToDriveline();
        return plan;
    }

    /// <summary>Of the points that are measured, and whose runs have not been deleted since.</summary>
    public Campaign Campaign(RunStore store)
    {
        var speeds = Points.Where(point => point.RunId is { } id && store.Has(id))
            .ToDictionary(point => point.RunId!, point => point.SpeedRpm);
        return new(Name, store, speeds.Keys, speeds);
    }

    /// <exception cref="BadInputException">The driveline lacks the plan's joint.</exception>
    public DrivelineSettings Bend(DrivelineSettings driveline, double angleDeg)
    {
        JointSettings Bent(JointSettings joint, int n) => Joint == 0 || Joint == n + 1 ? joint with { AngleDeg = angleDeg } : joint;
        return Joint >= 0 && Joint <= driveline.Joints.Count
            ? driveline with { Joints = [.. driveline.Joints.Select(Bent)] }
            : throw new BadInputException($"The plan moves joint {Joint}, and the geometry has {driveline.Joints.Count}.");
    }
}
