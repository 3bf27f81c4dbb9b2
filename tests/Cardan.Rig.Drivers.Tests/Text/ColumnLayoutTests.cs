using Cardan.Core;
using Cardan.Core.Sampling;
using Cardan.Rig.Drivers.Text;

namespace Cardan.Rig.Drivers.Tests.Text;

public sealed class ColumnLayoutTests
{
    [Fact]
    public void NamesBecomeASource()
    {
        var source = ColumnLayout.Parse(["skip", "output_rev", "time_ms", "input", "angle2_deg", "torque_nm", "skip"]).ToSource("port");

        Channel[] expected =
        [
            new(Quantity.Output, ChannelUnit.Revolutions), new(Quantity.Input, ChannelUnit.Counts),
            new(Quantity.BreakAngle, ChannelUnit.Degrees, 2), new(Quantity.Torque, ChannelUnit.NewtonMetres),
        ];
        Assert.Equal(expected, source.Channels);
        Assert.Equal((ClockKind.Device, 4_294_967_296_000_000), (source.Clock, source.ClockWrapNs));
    }

    [Fact]
    public void WithNoTimeColumnThereIsNoClock() =>
        Assert.Equal(ClockKind.None, ColumnLayout.Parse(["input", "output"]).ToSource("port").Clock);

    [Theory]
    [InlineData(" Time_US ", "time_us")]
    [InlineData("Time (µs)", "time_us")]
    [InlineData("# time [s]", "time_s")]
    [InlineData("Input, °", "input_deg")]
    [InlineData("Output (counts)", "output")]
    [InlineData("Torque (N·m)", "torque_nm")]
    [InlineData("Angle1 Deg", "angle1_deg")]
    [InlineData("Time (100 ns)", "time_100ns")]
    [InlineData("Timestamp", "time")]
    [InlineData("time (min)", null)]
    [InlineData("times", null)]
    [InlineData("index", null)]
    [InlineData("input_mrad", null)]
    [InlineData("input (deg/s)", null)]
    [InlineData("angle9_deg", null)]
    public void ANameIsReadInAnySpellingButNeverGuessed(string name, string? expected) =>
        Assert.Equal(expected, Column.Named(name)?.Name);

    [Theory]
    [InlineData("time_us,inptu", "Column 2, 'inptu'")]
    [InlineData("input,input_deg", "both give the input")]
    [InlineData("time_s,time_us,input", "both give the time")]
    [InlineData("time_us,skip", "nothing to measure")]
    public void ABadListIsRefused(string names, string words) =>
        Assert.Contains(
            words,
            Assert.Throws<BadInputException>(() => ColumnLayout.Parse(names.Split(','))).Message,
            StringComparison.Ordinal);
}
