namespace Cardan.Rig.Service.Tests.Studies;

public sealed class AdviseCommandTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void TheBestSecondJointMirrorsTheFirstAndTheMiddleShaftThenSetsTheSpeed()
    {
        var advice = CardanProgram.Json(_scratch.Folder, "advise --joint 12 --joint 8,phase=10,plane=30 --rpm 2000".Split(' '));

        var (given, best) = (advice.Items("designs")[0], advice.Items("designs")[^1]);
        Assert.Equal((12, 30), (best.Items("joints")[1].Number("angleDeg"), best.Items("joints")[1].Number("phaseDeg")));
        Assert.Equal(("output", "shaft after joint 1"), (given.Text("limitedBy"), best.Text("limitedBy")));
        Assert.Equal(300, Epsilons(given.Number("highestRpm"), new(12), new(8, 10, 30)).Max(Math.Abs), 0.05);
        Assert.Equal(1000, Epsilons(best.Number("highestRpm"), new TrueJoint(12)).Max(Math.Abs), 0.1);
        Assert.Contains("over its acceleration limit", Assert.Single(advice.Items("warnings")).GetString(), StringComparison.Ordinal);
    }

    [Fact]
    public void TheWorstCaseOfAToleranceIsThatOfItsWorstCorner()
    {
        var advice = CardanProgram.Json(
            _scratch.Folder,
            "advise --joint 15 --joint 15 --rpm 1000 --inertia 0.1 --cross-tolerance 0.5 --html a.html".Split(' '));

        double[] limits = [-0.5, 0.5];
        var corners = from a in limits from b in limits select Epsilons(1000, new(15, CrossError: a), new(15, CrossError: b));
        Assert.Equal(
            0.1 * corners.Max(curve => curve.Max() - curve.Min()) / 2,
            advice.Items("tolerances")[^1].Number("torqueAmplitudeNm"),
            1e-3);
        Assert.Contains(StudyJson.PlotsIn(_scratch.PathOf("a.html")), plot => plot.Items("series")[0].Text("style") == "contour");
    }

    [Fact]
    public void ASingleJointIsOfferedASecondOne() =>
        Assert.Matches(
            @"with second joint\W+20\W+0\W+0\.000",
            CardanProgram.Run(_scratch.Folder, "advise", "--joint", "20", "--rpm", "300").Output);

    [Theory]
    [InlineData("--joint 10 --joint 10 --adjust 3", "from 2 to 2")]
    [InlineData("--joint 10,rate=1", "fixed joints")]
    [InlineData("--joint 85 --trunnion-tolerance 10", "impossible driveline")]
    public void AdviceThatCannotBeGivenIsRefused(string arguments, string words) =>
        CardanProgram.Run(_scratch.Folder, ["advise", "--rpm", "900", .. arguments.Split(' ')]).AssertRefused(words);

    private static double[] Epsilons(double rpm, params TrueJoint[] joints)
    {
        const double Step = Math.PI / 720;
        var angles = Enumerable.Range(0, 1442).Select(n => VectorDriveline.OutputAngle(n * Step, joints)).ToArray();
        return [.. Enumerable.Range(1, 1440)
            .Select(n => (angles[n + 1] - 2 * angles[n] + angles[n - 1]) * Math.Pow(rpm * Math.PI / 30 / Step, 2))];
    }
}
