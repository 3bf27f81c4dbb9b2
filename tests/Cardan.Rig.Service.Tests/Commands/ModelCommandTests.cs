namespace Cardan.Rig.Service.Tests.Commands;

public sealed class ModelCommandTests
{
    [Fact]
    public void OneJointGivesTheTextbookValues()
    {
        var result = CardanProgram.Json(".", "model", "--joint", "30", "--rpm", "600", "--at", "0,45", "--inertia", "0.5");

        var (omega, points) = (20 * Math.PI, result.GetProperty("points"));
        var epsilonAt45 = -omega * omega * Math.Sqrt(0.75) * 0.25 / (0.875 * 0.875);
        Assert.Equal(omega / Math.Sqrt(0.75), points[0].GetProperty("omega").GetDouble(), 1e-9);
        Assert.Equal(epsilonAt45, points[1].GetProperty("epsilon").GetDouble(), 1e-9);
        Assert.Equal(0.5 * epsilonAt45, points[1].GetProperty("torqueNm").GetDouble(), 1e-9);
        Assert.Equal(30, result.GetProperty("equivalentAngleDeg").GetDouble(), 1e-9);
    }

    [Theory]
    [InlineData("95", "under 90")]
    [InlineData("12,5", "decimals with a point")]
    [InlineData("10,phse=3", "phse")]
    [InlineData("NaN", "not a number")]
    public void ABadJointIsRefused(string joint, string words) =>
        CardanProgram.Run(".", "model", "--joint", joint, "--rpm", "900").AssertRefused(words);
}
