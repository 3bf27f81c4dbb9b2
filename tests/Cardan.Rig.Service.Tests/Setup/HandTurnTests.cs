using Cardan.Core.Sampling;
using Cardan.Rig.Service.Setup;

namespace Cardan.Rig.Service.Tests.Setup;

public sealed class HandTurnTests
{
    [Theory]
    [InlineData(2400, null, 0, false)]
    [InlineData(4000, null, -123, true)]
    [InlineData(4096, 4096L, 1500, false)]
    [InlineData(3600, 3600L, 3000, true)]
    [InlineData(16384, 16384L, 900, false)]
    [InlineData(10_000, 65536L, 60_000, false)]
    [InlineData(2400, 4294967296, 100, true)]
    public void OneTurnGivesTheCountsTheDirectionAndTheWrap(long counts, long? wrap, long start, bool reverse)
    {
        for (var seed = 0; seed < 50; seed++)
        {
            var found = HandTurn.Of(Turn(seed, reverse ? -counts : counts, start, wrap), ChannelUnit.Counts, 1, (wrap ?? counts) - 2);

            Assert.Equal((counts, reverse, wrap, true), (found.CountsPerRev, found.Reverse, found.Wrap, found.Certain));
        }
    }

    [Theory]
    [InlineData(0, "did not count")]
    [InlineData(3, "did not count")]
    [InlineData(2750, "fits no usual encoder")]
    public void ACountThatFitsNothingIsNotTaken(long counts, string text)
    {
        var found = HandTurn.Of(Turn(1, counts, 0, null), ChannelUnit.Counts, 1, counts);

        Assert.False(found.Certain);
        Assert.Contains(text, found.Text, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(400)]
    [InlineData(1200)]
    [InlineData(1600)]
    [InlineData(2000)]
    public void AnIndexPulseInTheTurnIsNotTakenForAWrap(int index)
    {
        double[] readings = [.. Enumerable.Range(0, 25).Select(n => 100.0 * n).Select(count => count < index ? count : count - index)];

        Assert.False(HandTurn.Of(readings, ChannelUnit.Counts, 1, Math.Max(index, 2400 - index)).Certain);
    }

    [Fact]
    public void AnAngleGivesOnlyItsDirection() =>
        Assert.True(HandTurn.Of(Turn(1, -360, 40, 360), ChannelUnit.Degrees, 1, 359)
            is { CountsPerRev: null, Reverse: true, Certain: true });

    // An uneven hand, which takes 3 to 6 s, slips back now and then, and ends within 2° of the mark.
    private static List<double> Turn(int seed, long counts, long start, long? wrap)
    {
        var random = new Random(seed);
        double[] steps = [.. Enumerable.Range(0, random.Next(12, 24)).Select(_ => 1.1 * random.NextDouble() - 0.1)];
        var scale = counts * (1 + (random.NextDouble() - 0.5) / 90) / steps.Sum();
        var readings = Enumerable.Range(0, steps.Length + 1).Select(n => Math.Floor(start + scale * steps[..n].Sum()));
        return [.. readings.Select(count => wrap is { } modulus ? count - modulus * Math.Floor(count / modulus) : count)];
    }
}
