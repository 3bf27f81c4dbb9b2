using System.Text.Json;
using Cardan.Rig.Service.Tests.Web;

namespace Cardan.Rig.Service.Tests.Studies;

public sealed class PredictCommandTests : IDisposable
{
    // √(7100 / 0.05) / 2π is 59.974 Hz, which order 2 meets at 30 times that.
    private const double CriticalRpm = 1799.23;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void AJointOnAShaftGivesItsCriticalSpeedsAndItsBearingCouples()
    {
        var line = Json("predict joint=15 shaft=7100 inertia=0.05 --load-nm 200 --rpm 1");

        Assert.Equal(CriticalRpm / 30, Assert.Single(line.Items("modes")).Number("hz"), 1e-3);
        Assert.Equal([900, 1799], line.Items("criticalSpeeds").Select(speed => Math.Round(speed.Number("rpm"))));
        Assert.Empty(line.Items("unstableBands"));
        AssertAvoided(line);

        // At rest the load's torque reaches the input divided by cos γ at most.
        var (bearing, angle) = (Assert.Single(line.Items("bearings")), double.DegreesToRadians(15));
        Assert.Equal(200 / Math.Cos(angle), bearing.Number("torqueNm"), 0.1);
        Assert.Equal(bearing.Number("torqueNm") * Math.Tan(angle), bearing.Number("inputNm"), 0.01);
        Assert.Equal(bearing.Number("torqueNm") * Math.Sin(angle), bearing.Number("outputNm"), 0.01);
    }

    [Fact]
    public void TheConfiguredBenchAndAdviseNameTheSameSpeedsToAvoid()
    {
        _scratch.Write(
            "cardan.json",
            """{ "Rig": { "OutputInertiaKgM2": 0.05 }, "Driveline": { "Joints": [ { "AngleDeg": 15 } ], "StiffnessNmPerRad": 7100 } }""");

        AssertAvoided(Json("predict"));
        AssertAvoided(Json("advise --rpm 1000"));
    }

    [Fact]
    public async Task ThePageShowsAnUnstableBand()
    {
        var line = Json("predict shaft=7100 joint=20 inertia=0.05 --max-rpm 4500 --html line.html");

        await using var browser = await Browser.OpenAsync(new Uri(_scratch.PathOf("line.html")).AbsoluteUri);

        var band = Assert.Single(line.Items("unstableBands"), each => each.GetProperty("open").GetBoolean());
        Assert.InRange(2 * CriticalRpm, band.Number("fromRpm"), band.Number("toRpm"));
        await browser.Expect("body").ToContainTextAsync("parametric instability");
        await browser.Expect(".js-plotly-plot").ToBeVisibleAsync();
        await browser.ScreenshotAsync("predict", wholePage: true);
        Assert.Empty(browser.Faults);
    }

    [Theory]
    [InlineData("predict joint=15 spring=7100 inertia=0.05", "'spring=7100' is no part")]
    [InlineData("predict joint=15 shaft=7100", "must end in the load's inertia")]
    [InlineData("predict joint=15 shaft=0 inertia=1", "Part 2")]
    [InlineData("predict sleeve inertia=1", "no Driveline.Sleeve")]
    [InlineData("predict", "Give the line")]
    public void AnImpossibleLineIsRefused(string command, string words) =>
        CardanProgram.Run(_scratch.Folder, command.Split(' ')).AssertRefused(words);

    private static void AssertAvoided(JsonElement result) =>
        Assert.Contains(
            result.Items("speedsToAvoid"), range => range.Number("fromRpm") < CriticalRpm && range.Number("toRpm") > CriticalRpm);

    private JsonElement Json(string command) => CardanProgram.Json(_scratch.Folder, command.Split(' '));
}
