using System.Text;
using Cardan.Rig.Service.Configuration;
using Cardan.Rig.Service.Pages;
using Cardan.Rig.Service.Runs;
using Cardan.Rig.Service.Studies;
using Cardan.Rig.Service.Tests.Runs;

namespace Cardan.Rig.Service.Tests.Studies;

public sealed class CampaignTests : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly RunStore _store;

    public CampaignTests() => _store = new(_scratch.Folder);

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void PointsAtRoughSpeedsFallOnTheirCurvesWithinTheirBars()
    {
        (double Angle, double Rpm)[] points = [(5, 291), (12, 309), (20, 300), (5, 930), (12, 870), (20, 900)];
        var ids = points.Select(point => Record(point.Rpm, 0.05, new TrueJoint(point.Angle))).ToArray();

        var plots = new Campaign("", _store, ids).Plots;

        foreach (var (plot, factor) in plots.Zip([1, 0.05]))
        {
            foreach (var rpm in new[] { 300, 900 })
            {
                var measured = plot.Series.Single(series => series.Name == $"{rpm} rpm");
                Assert.Equal([5, 12, 20], measured.X);
                var theory = plot.Series.Single(series => series.Name == $"{rpm} rpm, theory");
                Assert.All(theory.X.Zip(theory.Y), point => Assert.Equal(1, point.Second / (factor * Peak(rpm, point.First)), 0.04));
                Assert.All(measured.X.Index(), point =>
                {
                    var truth = factor * Peak(rpm, point.Item);
                    Assert.Equal(truth, measured.Y[point.Index], measured.Error![point.Index]);
                    Assert.InRange(measured.Error[point.Index], 0, 0.1 * measured.Y.Max());
                });
            }
        }

        Assert.Equal(2, plots.Count);
    }

    [Fact]
    public void RunsThatDifferInMoreThanOneAngleGoByTheirEquivalentAngleAndNoInertiaGivesNoTorque()
    {
        string[] ids = [Record(600, 0, new(20), new(10)), Record(600, 0, new TrueJoint(8))];

        var campaign = new Campaign("", _store, ids);

        var plot = Assert.Single(campaign.Plots);
        Assert.StartsWith("Equivalent angle", plot.XTitle, StringComparison.Ordinal);
        Assert.Equal([8, 17.41], plot.Series.Single(series => series.Style == SeriesStyle.Points).X.Select(angle => Math.Round(angle, 2)));
        using var csv = new MemoryStream();
        campaign.WriteCsv(csv);
        var rows = Encoding.UTF8.GetString(csv.ToArray()).Split('\n').Select(line => line.Split(',')).ToArray();
        Assert.Equal(
            ["20", "10", ""],
            new[] { "angle1_deg", "angle2_deg", "torque_amplitude_nm" }.Select(name => rows[2][rows[0].IndexOf(name)]));
    }

    private static double Peak(double rpm, double angle)
    {
        var bench = new TrueBench(rpm, new TrueJoint(angle));
        return Enumerable.Range(0, 1000).Max(n => Math.Abs(bench.OutputMotion(1 + n * 0.06 / rpm).Epsilon));
    }

    private string Record(double rpm, double inertia, params TrueJoint[] joints)
    {
        var bench = new TrueBench(rpm, joints) { Seconds = 3 };
        return _store.Record(bench, StoredRuns.Configuration(bench, 0) with
        {
            Rig = new() { OutputInertiaKgM2 = inertia },
            Driveline = new() { Joints = [.. joints.Select(joint => new JointSettings { AngleDeg = joint.Angle })] },
        });
    }
}
