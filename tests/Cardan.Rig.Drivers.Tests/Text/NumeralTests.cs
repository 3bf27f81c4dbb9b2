using System.Globalization;
using System.Text;
using Cardan.Rig.Drivers.Text;

namespace Cardan.Rig.Drivers.Tests.Text;

public sealed class NumeralTests
{
    [Theory]
    [InlineData("3.802000e+03", "Either", 3802.0)]
    [InlineData("-,5", "Either", -0.5)]
    [InlineData("\u22127.", "Point", -7.0)]
    [InlineData("1,234,567.5", "Point", 1234567.5)]
    [InlineData("1.234,5", "Comma", 1234.5)]
    [InlineData("12\u00a0345,5", "Comma", 12345.5)]
    [InlineData("0,123", "Unknown", 0.123)]
    [InlineData("1,234", "Unknown", null)]
    [InlineData("12,5", "Point", null)]
    [InlineData("1.2.3", "Either", null)]
    [InlineData("1e", "Either", null)]
    [InlineData("-", "Either", null)]
    [InlineData("", "Either", null)]
    [InlineData("0x10", "Either", null)]
    [InlineData("nan", "Either", null)]
    public void ANumberReadsByItsDecimalMark(string text, string mark, double? expected) =>
        Assert.Equal(
            expected,
            Numeral.TryParse(Encoding.UTF8.GetBytes(text), Enum.Parse<DecimalMark>(mark), out var read) ? read.Value : null);

    [Theory]
    [InlineData("1772359200.123456789", 9, 1772359200123456789)]
    [InlineData("117.898001", 9, 117898001000)]
    [InlineData("0.00019999999999999998", 9, 200000L)]
    [InlineData("-2.147483648e9", 3, -2147483648000)]
    [InlineData("1e-400", 9, 0L)]
    [InlineData("9223372036854775808", 0, null)]
    [InlineData("1e30", 0, null)]
    public void ATimeStampBecomesNanosecondsExactly(string text, int power, long? expected)
    {
        Assert.True(Numeral.TryParse(Encoding.UTF8.GetBytes(text), DecimalMark.Point, out var read));
        Assert.Equal(expected, read.TryScale(power, out var ticks) ? ticks : null);
    }

    [Theory]
    [InlineData("G15", 0)]
    [InlineData("E8", 0)]
    [InlineData("R", 5e-16)]
    [InlineData("F25", 5e-16)]
    public void ValuesAgreeWithTheRuntime(string format, double tolerance)
    {
        var random = new Random(1);
        for (var n = 0; n < 5000; n++)
        {
            var text =
                ((random.Next(2) * 2 - 1) * Math.Pow(10, random.NextDouble() * 14 - 4)).ToString(format, CultureInfo.InvariantCulture);
            var expected = double.Parse(text, CultureInfo.InvariantCulture);
            Assert.True(Numeral.TryParse(Encoding.UTF8.GetBytes(text), DecimalMark.Point, out var read), text);
            Assert.Equal(expected, read.Value, Math.Abs(expected) * tolerance);
        }
    }
}
