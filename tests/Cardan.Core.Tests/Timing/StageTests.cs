using Cardan.Core.Comparison;
using Cardan.Core.Sampling;
using Cardan.Core.Timing;

namespace Cardan.Core.Tests.Timing;

/// <summary>Each timing stage alone, between made-up rows and a collector.</summary>
public class StageTests
{
    private const long Millisecond = 1_000_000;
    private const int FirstValue = SourceColumn.FirstValue;

    private readonly DamageLog _damage = new();
    private readonly Collector _out = new();

    [Theory]
    [InlineData(new[] { 40.0, 41, 40, 42, 41 }, 1.0)]
    [InlineData(new[] { 40.0, 44, 40, 48, 44 }, 4.0)]
    [InlineData(new[] { 40.0, 44, 40, 44, 44, 4001 }, 4.0)]
    [InlineData(new[] { 40.0, 40, 40, 40 }, null)]
    public void TheLatticeIsTheStepsCommonDivisor(double[] steps, double? expected) => Assert.Equal(expected, Lattice.Find(steps, 1));

    [Fact]
    public void AClockWrapsAtAUsualModulusAtOnceAndAtAnotherOnceItRecurs()
    {
        var (usual, odd) = (new ClockWrap(1000L << 32), new ClockWrap(1000L << 32));

        Assert.True(usual.TryLearn(65_536_040, 1000));
        Assert.Equal(636_000, usual.Between(65_000_000, 100_000));
        Assert.Equal([false, true], [odd.TryLearn(77_700_000, 1000), odd.TryLearn(77_700_000, 1000)]);
        Assert.Equal(77_700_000, odd.Modulus);
    }

    [Fact]
    public void ACounterTakesAFallForItsWrapUnlessItMayBeTheIndexPulse()
    {
        var range = new CounterRange(Trial.Input, null, 4000, _damage);

        Assert.False(range.TryLearn(1234, 4, firstTurn: true));
        Assert.True(range.TryLearn(65_535, 4, firstTurn: false));
        Assert.Equal(36, range.Shortest(-65_500));
    }

    [Fact]
    public void TheSpacingTellsTrueStampsFromStampsMadeOnArrival()
    {
        var (stamped, bursts) = (new RowSpacing(ClockKind.Logged, hasShaft: true), new RowSpacing(ClockKind.Logged, hasShaft: true));
        double[] counts = [.. Enumerable.Range(0, 257).Select(n => Math.Floor(41.3 * n))];

        stamped.Measure([.. Enumerable.Repeat(1e6, 256)], counts);
        bursts.Measure([.. Enumerable.Range(1, 256).Select(n => n % 16 == 0 ? 15.7e6 : 2e4)], counts);

        Assert.Equal((false, true, 1e6), (stamped.Paced, stamped.CountsRows, stamped.Period));
        Assert.Equal((true, true), (bursts.Paced, bursts.StampsLag));
    }

    [Fact]
    public void TheStampReaderUndoesAWrapCountsLostRowsAndBreaksAtAHole()
    {
        var source = new Source("log", ClockKind.Logged, [Trial.Input], 1000 * Millisecond);
        var reader = new StampReader(source, new(source.Clock, hasShaft: true), new(), _damage, _out);
        int[] kept = [.. Enumerable.Range(0, 2000).Where(n => n is not (700 or (>= 1500 and < 1600)))];
        var block = new SampleBlock(1, kept.Length);
        Array.ForEach(kept, n => block.Add(n % 1000 * Millisecond, 0, [n]));

        reader.Add(block);
        reader.End();

        AssertNear(kept.Select(n => n * 1e-3), _out[SourceColumn.Time], 1e-12);
        Assert.Equal((101, 1), (_damage.LostSamples, _damage.Holes));
        Assert.Equal((1499, Break.Hole), _out.Breaks[0]);
    }

    [Fact]
    public void ThePacerSpreadsRowsThatShareAStamp()
    {
        var spacing = new RowSpacing(ClockKind.Logged, hasShaft: false);
        spacing.Measure([.. Enumerable.Range(1, 256).Select(n => n % 4 == 0 ? 1e6 : 0)], []);

        Feed(new Pacer(3, spacing, _out), 8000, n => [n / 4 * 1e-3, 0, n]);

        var times = _out[SourceColumn.Time];
        Assert.Equal(8000, times.Count);
        Assert.All(times.Zip(times.Skip(1)), pair => Assert.Equal(2.5e-4, pair.Second - pair.First, 1e-6));
    }

    [Fact]
    public void TheCountTrackerUnwrapsAndDropsAnOutlierAndAStaleReading()
    {
        static double Count(int n) => Math.Floor(41.3 * n);
        var encoder = new ShaftEncoder(4096) { Wrap = 4096 };
        var shaft = new ShaftCounter(new(0, FirstValue, Trial.Input), encoder, new(encoder.Count), _damage);
        var spacing = new RowSpacing(ClockKind.Logged, hasShaft: true);
        spacing.Measure([.. Enumerable.Repeat(1e6, 256)], [.. Enumerable.Range(0, 257).Select(Count)]);

        Feed(
            new CountTracker(3, [shaft], spacing, 0, _damage, _out),
            1000,
            n => [n * 1e-3, 0, (n switch { 310 => Count(n) + 900, 620 => Count(n - 1), _ => Count(n) }) % 4096]);

        AssertNear(Enumerable.Range(0, 1000).Except([310, 620]).Select(n => Count(n) * Math.Tau / 4096), _out[FirstValue], 1e-9);
        Assert.Equal((1, 1, 0), (_damage.Outliers, shaft.StaleRows, _damage.Jumps));
    }

    [Fact]
    public void TheHostTimeMapFindsAClocksRateFromLateArrivals()
    {
        var (random, map) = (new Random(1), new HostTimeMap(new("port", ClockKind.Device, [Trial.Input]), _damage, _out));

        Feed(map, 20_000, n => [n * 1.002e-3, n * 1e-3 + 5e-3 * Math.Pow(random.NextDouble(), 3), 0]);

        Assert.Equal(0.002, map.Fast!.Value, 2e-5);
        AssertNear(Enumerable.Range(0, 20_000).Select(n => n * 1e-3), _out[SourceColumn.Host], 1e-3);
    }

    [Fact]
    public void TheAlignerGivesTheInputAtTheOutputsInstants()
    {
        static double Angle(double t) => 60 * t + 0.01 * Math.Sin(120 * t);
        Source[] sources = [new("in", ClockKind.Logged, [Trial.Input]), new("out", ClockKind.Logged, [Trial.Output])];
        var aligner = new ShaftAligner(sources, new(sources, 1), 0, _damage, () => false, _out);

        Feed(aligner.Input, 3000, n => [n * 1e-3, n * 1e-3, Angle(n * 1e-3)]);
        Feed(aligner.Output, 2000, n => [n * 1.37e-3, n * 1.37e-3, Angle(n * 1.37e-3)]);

        Assert.InRange(_out[FirstValue].Count, 1990, 2000);
        AssertNear(_out[FirstValue], _out[FirstValue + 1], 2e-5);
    }

    [Fact]
    public void TheJoinInterpolatesASlowSensorOntoTheShaftsRows()
    {
        Channel torque = new(Quantity.Torque, ChannelUnit.NewtonMetres);
        Source[] sources = [new("shafts", ClockKind.Logged, [Trial.Input, Trial.Output]), new("torque", ClockKind.Logged, [torque])];
        var join = new SensorJoin(sources, new(sources, 1), [0.1], _damage, _out);

        Feed(join.FeedOf(1, null)!, 21, n => [n * 0.1, n * 0.1, 3 * n * 0.1]);
        Feed(join, 2000, n => [n * 1e-3, n * 1e-3, n, n]);
        join.Complete();

        AssertNear(Enumerable.Range(0, 2000).Select(n => 3 * n * 1e-3), _out[BenchColumn.FirstSensor], 1e-9);
    }

    [Theory]
    [InlineData(4e-4)]
    [InlineData(-1.7e-3)]
    public void TheDelayTakesTheInputWhenTheOutputWasRead(double delay)
    {
        static double Angle(double t) => 60 * t + 20 * t * t;

        Feed(new InputDelay(3, delay, _out), 1000, n => [n * 1e-3, Angle(n * 1e-3), Angle(n * 1e-3 - delay)]);

        Assert.InRange(_out[BenchColumn.Time].Count, 995, 1000);
        AssertNear(_out[BenchColumn.Output], _out[BenchColumn.Input], 1e-5);
    }

    [Fact]
    public void TheGuardBreaksOnlyWhereAGapSpansMuchOfATurn()
    {
        Feed(new GapGuard(_out), 100, n => [n, 0.1 * n + (n >= 30 ? 0.3 : 0) + (n >= 60 ? 1 : 0), 0]);

        Assert.Equal([(60, Break.Skip), (100, Break.Hole)], _out.Breaks);
    }

    private static void AssertNear(IEnumerable<double> expected, IEnumerable<double> actual, double tolerance) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= tolerance);

    private static void Feed(IRowStage stage, int count, Func<int, double[]> row)
    {
        foreach (var chunk in Enumerable.Range(0, count).Select(row).Chunk(97))
        {
            stage.Add(new([.. chunk[0].Select((_, column) => Array.ConvertAll(chunk, values => values[column]))], 0, chunk.Length));
        }

        stage.End(Break.Hole);
    }

    private sealed class Collector : IRowStage
    {
        private readonly List<double[][]> _blocks = [];
        private int _rows;

        public List<(int Row, Break Cause)> Breaks { get; } = [];

        public List<double> this[int column] => [.. _blocks.SelectMany(block => block[column])];

        public void Add(Rows rows)
        {
            _blocks.Add([.. Enumerable.Range(0, rows.Width).Select(column => rows[column].ToArray())]);
            _rows += rows.Count;
        }

        public void End(Break cause) => Breaks.Add((_rows, cause));
    }
}
