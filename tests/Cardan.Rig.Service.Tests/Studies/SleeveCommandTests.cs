namespace Cardan.Rig.Service.Tests.Studies;

/// <summary>The expected values are from Mohr's integrals, checked against a finite-element frame.</summary>
public sealed class SleeveCommandTests : IDisposable
{
    private const string Square = "sleeve --faces 4 --face-mm 30 --leg-mm 5 --radius-mm 3 --length-mm 120 --torque-nm 300";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void ATypedSleeveGivesItsStressStiffnessModeAndDiagram()
    {
        var sleeve = CardanProgram.Json(_scratch.Folder, $"{Square} --wall-mm 3 --yield-mpa 600 --inertia 0.05 --html s.html".Split(' '));

        Assert.Equal(10500, sleeve.Number("forceN"), 1e-6);
        Assert.Equal(0.0168679, sleeve.Number("deflectionMm"), 1e-6);
        Assert.Equal(600 / 207.214, sleeve.Number("safetyFactor"), 1e-4);
        Assert.Equal(Math.Sqrt(177853 / 0.05) * 30 / Math.PI / 2, sleeve.Number("criticalSpeedRpm"), 0.1);
        var moments = StudyJson.PlotsIn(_scratch.PathOf("s.html"))[^1].Items("series")[0].Items("y");
        Assert.Equal(37.2985, moments.Max(moment => Math.Abs(moment.GetDouble())), 1e-3);
    }

    [Fact]
    public void AFlagChangesTheConfiguredSleeveAndYieldingIsWarnedOf()
    {
        _scratch.Write("cardan.json", """
            { "Driveline": { "Sleeve": { "Faces": 4, "FaceMm": 30, "LegMm": 5, "RadiusMm": 3, "WallMm": 3, "LengthMm": 120, "YieldMpa": 100 } } }
            """);

        var outcome = CardanProgram.Run(_scratch.Folder, "sleeve", "--torque-nm", "300", "--span", "half");

        Assert.Contains("125.5 MPa", outcome.Output, StringComparison.Ordinal);
        Assert.Contains("above the yield strength", outcome.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("", "--wall-mm is missing")]
    [InlineData(" --wall-mm 0", "--wall-mm is 0")]
    public void AnImpossibleDimensionIsRefusedByItsFlag(string wall, string words) =>
        CardanProgram.Run(_scratch.Folder, (Square + wall).Split(' ')).AssertRefused(words);
}
