using Cardan.Rig.Service.Pages;

namespace Cardan.Rig.Service.Tests;

public sealed class WordingTests
{
    [Theory]
    [InlineData(20.011, 0.78, "20.0 ± 0.8")]
    [InlineData(20.011, 0.121, "20.01 ± 0.13")]
    [InlineData(20.011, 0.3, "20.0 ± 0.3")]
    [InlineData(8413, 182, "8410 ± 190")]
    [InlineData(8413, 410, "8400 ± 500")]
    public void AnUncertaintyIsRoundedUpAndItsValueToSuitIt(double value, double uncertainty, string expected) =>
        Assert.Equal(expected, Wording.Uncertain(value, uncertainty, ""));
}
