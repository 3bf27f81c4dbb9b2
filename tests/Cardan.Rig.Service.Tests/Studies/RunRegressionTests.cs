using Cardan.Rig.Service.Runs;
using Cardan.Rig.Service.Studies;
using Cardan.Rig.Service.Tests.Runs;

namespace Cardan.Rig.Service.Tests.Studies;

public sealed class RunRegressionTests : IDisposable
{
    private readonly Scratch _scratch = new();

    private RunStore Store => new(_scratch.PathOf("data"));

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void FiveRunsGiveTheLawOfTheSecondOrderBesideTheTheoreticalOne()
    {
        Array.ForEach([5, 10, 15, 20, 25], angle => Record(new(600, new TrueJoint(angle)), angle));
        var standstill = Record(new(0, new TrueJoint(30)), 30);

        var fit = CardanProgram.Json(
            _scratch.Folder,
            "regress --runs all --y order2_rad --terms tand(angle1_deg/2)^2 --html law.html".Split(' '));

        Assert.Equal(5, fit.Number("rows"));
        Assert.Equal(1, fit.Items("terms")[1].Number("estimate"), 1e-3);
        Assert.Equal(1, fit.GetProperty("theory").Items("terms")[1].Number("estimate"), 1e-4);
        Assert.Contains($"{standstill} is left out", Assert.Single(fit.Items("warnings")).GetString(), StringComparison.Ordinal);
        Assert.Contains(StudyJson.PlotsIn(_scratch.PathOf("law.html"))[0].Items("series"), series => series.Text("name") == "theory");
    }

    [Fact]
    public void ARowHasTheSettingsOfItsRunAndWhatWasMeasured()
    {
        TrueBench[] benches = [new(600, new TrueJoint(20)), new(900, new TrueJoint(20))];

        var table = RunTable.Of(Store, [.. benches.Select(bench => Record(bench, 20))]).Table;

        Assert.Equal(["speed_rpm"], StudyColumns.Factors(table));
        foreach (var (row, bench) in benches.Index())
        {
            var peak = Enumerable.Range(0, 500).Max(n => Math.Abs(bench.OutputMotion(0.5 + n * 60 / bench.Rpm / 500).Epsilon));
            Assert.Equal(bench.Rpm, table["speed_rpm"][row], 2.0);
            Assert.Equal(1, table["epsilon_peak"][row] / peak, 0.05);
            Assert.Equal(20, table["equivalent_angle_deg"][row], 0.02);
        }
    }

    [Fact]
    public void ARunThatOneRowCannotStandForIsWarnedOf()
    {
        var (runUp, misconfigured) = (Record(new(300, new TrueJoint(15)) { EndRpm = 900 }, 15), Record(new(600, new TrueJoint(15)), 10));
        File.WriteAllText(Path.Combine(Store.Directory, "broken" + RunDatabase.Extension), "not a run");

        Assert.Collection(
            RunTable.OfAll(Store).Warnings,
            warning => Assert.Contains("broken is left out", warning, StringComparison.Ordinal),
            warning => Assert.Contains($"{runUp} ran at", warning, StringComparison.Ordinal),
            warning => Assert.Contains($"{misconfigured} disagrees", warning, StringComparison.Ordinal));
    }

    private string Record(TrueBench bench, double configuredDeg) =>
        Store.Record(bench with { Seconds = 2 }, StoredRuns.Configuration(bench, configuredDeg));
}
