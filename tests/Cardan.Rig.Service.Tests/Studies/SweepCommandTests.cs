namespace Cardan.Rig.Service.Tests.Studies;

public sealed class SweepCommandTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void EveryRowOfAGridWithAMovingJointAgreesWithTheVectorGeometry()
    {
        const double Step = 2e-5;
        var rows = CardanProgram.Json(
            _scratch.Folder,
            "sweep --joint 10:20:10,input-trunnion=88:90:2 --joint 15,phase=-10:10:20,rate=0.5,accel=3 --rpm 300,-900 --epsilon 0,40 --at 20,130 --inertia 0.5".Split(' '))
            .Items("rows");

        Assert.Equal(64, rows.DistinctBy(row => row.GetRawText()).Count());
        Assert.All(rows, row =>
        {
            double Angle(double t) => VectorDriveline.OutputAngle(
                double.DegreesToRadians(row.Number("input_deg")) + row.Number("speed_rpm") * Math.PI / 30 * t
                    + row.Number("epsilon_in") * t * t / 2,
                [
                    new(row.Number("angle1_deg"), InputTrunnion: row.Number("input_trunnion1_deg")),
                    new(15 + double.RadiansToDegrees(0.5 * t + 1.5 * t * t), row.Number("phase2_deg")),
                ]);
            var epsilon = (Angle(Step) - 2 * Angle(0) + Angle(-Step)) / (Step * Step);
            Assert.Equal((Angle(Step) - Angle(-Step)) / (2 * Step), row.Number("omega_out"), 1e-4);
            Assert.Equal(epsilon, row.Number("epsilon_out"), 0.01);
            Assert.Equal(0.5 * epsilon, row.Number("torque_nm"), 0.01);
        });
    }

    [Fact]
    public void ASavedSweepGivesBackTheTextbookLawAndItsPageHasASurface()
    {
        var sweep = CardanProgram.Run(
            _scratch.Folder,
            "sweep --joint 0:30:10 --rpm 500,1000,1500 --out grid.csv --html grid.html".Split(' '));
        var fit = CardanProgram.Json(
            _scratch.Folder, "regress", "grid.csv", "--y", "non_uniformity", "--terms", "sind(angle1_deg)*tand(angle1_deg)");

        Assert.Contains("0.288675", sweep.Output, StringComparison.Ordinal);
        Assert.Equal(12, fit.Number("rows"));
        Assert.Equal(1, fit.Items("terms")[1].Number("estimate"), 1e-9);
        var surface = StudyJson.PlotsIn(_scratch.PathOf("grid.html"))[^1].Items("series")[0];
        Assert.Equal("surface", surface.Text("style"));
        Assert.Equal(0.5 * Math.Tan(Math.PI / 6), surface.Items("z")[2][3].GetDouble(), 1e-6);
    }

    [Fact]
    public void WithoutJointsTheConfigurationGivesTheDriveline()
    {
        _scratch.Write("cardan.json", """{ "Driveline": { "Joints": [ { "AngleDeg": 15 }, { "AngleDeg": 15, "PhaseDeg": 12 } ] } }""");

        var row = Assert.Single(CardanProgram.Json(_scratch.Folder, "sweep", "--rpm", "900").Items("rows"));

        Assert.Equal(12, row.Number("phase2_deg"));
        Assert.Equal(9.706, row.Number("equivalent_angle_deg"), 0.0005);
    }

    [Theory]
    [InlineData("--joint 0:40:0.01 --joint 0:40:0.01 --rpm 900", "100,000 cases")]
    [InlineData("--joint 10 --rpm 900 --at 0:360:1e-9", "1,000,000 rows")]
    [InlineData("--joint 0:30:0 --rpm 900", "FROM:TO:STEP")]
    [InlineData("--joint 80:100:10 --rpm 900", "γ1 = 90°")]
    [InlineData("--rpm 900", "--joint")]
    public void AGridThatCannotBeComputedIsRefused(string arguments, string words) =>
        CardanProgram.Run(_scratch.Folder, ["sweep", .. arguments.Split(' ')]).AssertRefused(words);
}
