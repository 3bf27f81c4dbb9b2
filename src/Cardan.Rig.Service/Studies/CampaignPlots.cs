using Cardan.Core;
using Cardan.Core.Comparison;
using Cardan.Core.Kinematics;
using Cardan.Rig.Service.Configuration;
using Cardan.Rig.Service.Pages;
using MathNet.Numerics;
using Series = Cardan.Rig.Service.Pages.Series;

namespace Cardan.Rig.Service.Studies;

/// <summary>ε and torque against angle: for each speed, the measured points with their error bars over the theory.</summary>
internal sealed class CampaignPlots
{
    private const int CurvePoints = 41;

    // Runs this close in speed share a curve: twice a plan's usual tolerance.
    private const double SameSpeed = 0.1;

    private readonly IReadOnlyList<CampaignPoint> _points;
    private readonly (double Rpm, CampaignPoint[] Points)[] _speeds;

    /// <summary>The joints whose break angle is the horizontal axis. With none, that is the equivalent angle.</summary>
    private readonly int[] _moved;

    /// <param name="targets">The speed that each run was meant to have, where a plan says so.</param>
    public CampaignPlots(IReadOnlyList<CampaignPoint> points, IReadOnlyDictionary<string, double> targets)
    {
        _points = points;
        _moved = MovedJoints(points);
        _speeds = [.. BySpeed(points, targets).OrderBy(group => group.Rpm)];
    }

    /// <summary>What a caption must say of them.</summary>
    public string Note =>
        "Each point is the mean over a run's revolutions, scaled from the run's own speed to its curve's by the square of their ratio; "
        + "the table has the unscaled values. Vertical bars are what noise and the encoders' own error can add"
        + (_moved.Length > 0 ? ", and horizontal bars the tolerance of the angle. " : ". ")
        + "Dashed curves go through each run's own theory, which is driven by its measured input.";

    public IEnumerable<Plot> All()
    {
        yield return Plot("Peak acceleration against angle", "Peak ε, rad/s²", _ => 1, peaks => peaks.EpsilonPeak);
        if (_points.Any(point => point.Inertia > 0))
        {
            yield return Plot(
                "Torque oscillation against angle", "Amplitude of I·ε, N·m", point => point.Inertia, peaks => peaks.TorqueAmplitudeNm);
        }
    }

    /// <summary>On the horizontal axis.</summary>
    public double AngleOf(CampaignPoint point) =>
        _moved is [var joint, ..]
            ? point.Joints[joint].AngleDeg
            : Units.Degrees(point.Configuration.Driveline.ToDriveline().EquivalentAngle);

    // One angle describes the runs only if all else about the joints is the same, and the joints that move all take that angle.
    private static int[] MovedJoints(IReadOnlyList<CampaignPoint> points)
    {
        var first = points[0].Joints;
        static JointSettings Straight(JointSettings joint) => joint with { AngleDeg = 0 };
        if (!points.All(point => point.Joints.Select(Straight).SequenceEqual(first.Select(Straight))))
        {
            return [];
        }

        int[] moved =
            [.. Enumerable.Range(0, first.Count).Where(n => first.Count == 1 || points.Any(point => point.Joints[n] != first[n]))];
        return points.All(point => moved.DistinctBy(n => point.Joints[n].AngleDeg).Count() == 1) ? moved : [];
    }

    private static IEnumerable<(double Rpm, CampaignPoint[] Points)> BySpeed(
        IReadOnlyList<CampaignPoint> points, IReadOnlyDictionary<string, double> targets)
    {
        var planned = points.ToLookup(
            point => targets.TryGetValue(point.Run.Id, out var rpm) && Math.Abs(point.SpeedRpm / rpm - 1) <= SameSpeed ? rpm : 0);
        foreach (var group in planned.Where(group => group.Key > 0))
        {
            yield return (group.Key, [.. group]);
        }

        for (var rest = planned[0].OrderBy(point => point.SpeedRpm).ToArray(); rest is [var slowest, ..];)
        {
            var group = rest.TakeWhile(point => point.SpeedRpm <= (1 + SameSpeed) * slowest.SpeedRpm).ToArray();
            var mean = group.Average(point => point.SpeedRpm);
            yield return (Math.Round(mean, Wording.DecimalsFor(mean, 3)), group);
            rest = rest[group.Length..];
        }
    }

    /// <param name="perEpsilon">What the quantity is for each rad/s². A run with 0 is left out.</param>
    private Plot Plot(string title, string axis, Func<CampaignPoint, double> perEpsilon, Func<ShaftPeaks, double> value)
    {
        List<Series> series = [];
        foreach (var (colour, (rpm, all)) in _speeds.Index())
        {
            var points = all.Where(point => perEpsilon(point) > 0).OrderBy(AngleOf).ToArray();
            double[] Scaled(Func<CampaignPoint, double> figure) =>
                [.. points.Select(point => Series.Rounded(figure(point) * Math.Pow(rpm / point.SpeedRpm, 2)))];

            double[] angles = [.. points.Select(AngleOf)];
            var (curve, theory) = Through(
                angles, Scaled(point => value(point.Peaks.Theory)), angle => perEpsilon(points[0]) * RigidPeak(angle, rpm));
            series.Add(new($"{rpm} rpm, theory", curve, theory, SeriesStyle.Dashed) { Colour = colour, Label = SeriesLabel.None });
            series.Add(new($"{rpm} rpm", angles, Scaled(point => value(point.Peaks.Measured)), SeriesStyle.Points)
            {
                Colour = colour,
                Error = Scaled(point => perEpsilon(point) * point.EpsilonUncertainty),
                XError = _moved.Length > 0 ? [.. points.Select(point => point.Configuration.Analysis.GeometryToleranceDeg)] : null,
            });
        }

        series.Add(BenchPlot.TheoryKey);
        var joints = _points[0].Joints.Count == 1 ? "γ" : string.Join(" = ", _moved.Select(n => $"γ{(char)('₁' + n)}"));
        var horizontal = _moved.Length > 0 ? $"Break angle {joints}, °" : "Equivalent angle of the geometry, °";
        return new(title, horizontal, axis, series) { FromZero = true };
    }

    // The motor's own ripple and an elastic shaft move a run's theory off the rigid joints' curve. That small difference is what is
    // interpolated, so that the curve keeps its shape between a few angles.
    private (double[] X, double[] Y) Through(double[] angles, double[] theory, Func<double, double> rigid)
    {
        var knots = angles.Zip(theory).GroupBy(point => point.First, point => point.Second).ToArray();
        if (_moved.Length == 0 || knots.Length < 2)
        {
            return (angles, theory);
        }

        var difference = Interpolate.Linear(knots.Select(knot => knot.Key), knots.Select(knot => knot.Average() - rigid(knot.Key)));
        double[] curve = [.. Generate.LinearSpaced(CurvePoints, angles[0], angles[^1]).Union(angles).Order()];
        return (curve, [.. curve.Select(angle => Series.Rounded(rigid(angle) + difference.Interpolate(angle)))]);
    }

    private double RigidPeak(double angle, double rpm)
    {
        var joints = _points[0].Joints.Select((joint, n) => _moved.Contains(n) ? joint with { AngleDeg = angle } : joint);
        return CyclePeaks.Of(new Driveline(joints.Select(joint => joint.ToJoint())), Units.Omega(rpm)).PeakEpsilon;
    }
}
