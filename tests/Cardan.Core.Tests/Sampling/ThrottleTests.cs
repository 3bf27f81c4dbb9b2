using Cardan.Core.Sampling;

namespace Cardan.Core.Tests.Sampling;

public sealed class ThrottleTests
{
    [Fact]
    public void ABurstComesOutInOrderOverTheNextBlocksAndABreakLetsGoOfTheRest()
    {
        var (seen, burst) = (new Collector(), new RowQueue(1));
        var throttle = new Throttle(1, seen);
        var values = burst.Grow(1000)[0];
        for (var row = 0; row < values.Length; row++)
        {
            values[row] = row;
        }

        throttle.Allow(10);
        throttle.Add(burst.All.Slice(0, 900));
        throttle.Allow(20);
        throttle.Add(burst.All.Slice(900, 100));
        Assert.Equal(8 * 30, seen.Values.Count);

        throttle.End(Break.Hole);
        Assert.Equal(Enumerable.Range(0, 1000).Select(row => (double)row).Append(double.NaN), seen.Values);
    }

    /// <summary>A break is a NaN.</summary>
    private sealed class Collector : IRowStage
    {
        public List<double> Values { get; } = [];

        public void Add(Rows rows) => Values.AddRange(rows[0]);

        public void End(Break cause) => Values.Add(double.NaN);
    }
}
