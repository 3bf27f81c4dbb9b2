using Cardan.Core;
using Cardan.Core.Comparison;
using Cardan.Core.Sampling;
using Cardan.Rig.Service.Analysis;
using Cardan.Rig.Service.Configuration;
using Cardan.Rig.Service.Pages;
using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Tests.Runs;

/// <summary>What is read of a run does not grow with its length.</summary>
public sealed class LongRunTests : IDisposable
{
    // No whole number of turns fits in the 16-bit counters, so a reading alone does not tell the angle.
    private static readonly TrueBench Bench = new(870, new TrueJoint(18)) { Seconds = 150, RateHz = 2000, Counts = 10_000 };

    private static readonly RigConfiguration Zeroed = StoredRuns.Configuration(Bench, 18) with
    {
        Driveline = new() { Joints = [new() { AngleDeg = 18 }], InputZeroDeg = Units.Degrees(Bench.InputZero) },
    };

    private readonly Scratch _scratch = new();
    private readonly RunStore _store;

    public LongRunTests() => _store = new(_scratch.Folder);

    private static CancellationToken Cancel => TestContext.Current.CancellationToken;

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ALateStretchHasTheConfiguredZeroWithoutTheSamplesBeforeIt(bool imported)
    {
        var path = imported ? Import() : Record();
        using (var database = RunDatabase.OpenToWrite(path))
        {
            database.Execute("DELETE FROM blocks WHERE time_us < 100e6");
        }

        using var run = RunReader.Open(path);
        var review = RunReview.ByThisVersion(run, null, Cancel);
        var (summary, _) = review.Survey();
        List<(double Time, double Angle)> rows = [];
        void Keep(MotionBlock block) => rows.AddRange(block[MotionColumn.Time].ToArray().Zip(block[MotionColumn.InputAngle].ToArray()));
        review.Replay(new(135, 136), new() { Motion = Keep });

        Assert.Equal((Verdict.Agrees, 300_000), (summary.Verdict, summary.Samples));
        Assert.Empty(run.Damage);
        Assert.Equal(2000, rows.Count(row => row.Time is >= 135 and < 136), 20.0);
        // Two boards' times are those of their promptest arrivals, a fraction of a millisecond late.
        Assert.All(
            rows, row => Assert.Equal(0, Math.IEEERemainder(row.Angle - Bench.InputAngle(row.Time), Math.Tau), imported ? 0.002 : 0.1));
    }

    [Fact]
    public void VeryManyRevolutionsArePlottedFromAFewWithEveryPeakAndGap()
    {
        const int Count = 120_000;
        var random = new Random(3);
        Revolution Turn(int n)
        {
            var peaks = new ShaftPeaks(60, 64 + random.NextDouble(), n == 77_777 ? 900 : 250 + random.NextDouble(), 12, 13);
            var time = 0.1 * n + (n >= Count / 2 ? 1000 : 0);
            return new(n + 1, time, 0.1, 600, [0, 0.017], [0, 0.017], 15, 15, new(peaks, peaks, 0.1, 3, 80, null, null));
        }

        using (var writer = _store.Create(new(DateTimeOffset.Now, Zeroed, RawRows.Sources), "", ""))
        {
            foreach (var some in Enumerable.Range(0, Count).Select(Turn).Chunk(5000))
            {
                writer.Store(some, []);
            }

            writer.Commit(13_000);
        }

        using var run = _store.Open("latest");
        var outline = run.Outlined(TimeRange.All).ToList();
        var plots = new RevolutionPlots(0, 13_000);
        outline.ForEach(plots.Add);
        var epsilon = plots.ToPlots(new())["epsilon"].Series[0];

        Assert.InRange(outline.Count, 500, Count / Outline.Thinning);
        Assert.Equal((1, Count), (outline[0].Number, outline[^1].Number));
        Assert.Equal(outline.Select(turn => turn.Number).Distinct().Order(), outline.Select(turn => turn.Number));
        Assert.Equal(900, epsilon.Y.Max());
        Assert.Equal(6000, Assert.Single(epsilon.X.Zip(epsilon.Y), point => double.IsNaN(point.Second)).First, 30.0);
        Assert.Equal(100, run.Outlined(new(100.05, 110.05)).Count());
    }

    [Fact]
    public void ManyEventsComeInPagesAndAreEachRecoveredOnce()
    {
        const int Count = 60_000;
        using (var writer = _store.Create(new(DateTimeOffset.Now, Zeroed, RawRows.Sources), "", ""))
        {
            writer.Store(
                [], Enumerable.Range(0, Count).Reverse().Select(n => new BenchEvent(n * 0.1, n % 2 == 0 ? "gap" : "note", $"{n}")));
            writer.Record(RawRows.Of(Bench with { Seconds = 3 }));
        }

        Assert.True(RunRecovery.Complete(_store.PathOf("latest"), Cancel));

        using var run = _store.Open("latest");
        var page = run.Events(1000, 3, new(100, 5000), "note");
        Assert.Equal(["3001", "3003", "3005"], page.Events.Select(each => each.Text));
        Assert.Equal(24_500, page.Total);
        var listed = new RunReview(run, null, Cancel).Survey().Events;
        Assert.Equal(RunReview.ListedEvents, listed.Events.Count);
        Assert.InRange(listed.Total, Count + 1, Count + 3);
    }

    private string Record()
    {
        using (var writer = _store.Create(new(DateTimeOffset.Now, Zeroed, RawRows.Sources), "", ""))
        {
            writer.Record(RawRows.Of(Bench));
        }

        RunRecovery.Complete(_store.PathOf("latest"), Cancel);
        return _store.PathOf("latest");
    }

    private string Import()
    {
        Source log = new("log", ClockKind.Logged, [new(Quantity.Input, ChannelUnit.Counts), new(Quantity.Output, ChannelUnit.Counts)]);
        var blocks = Bench.Microseconds().Chunk(4096).Select(instants =>
        {
            var block = new SampleBlock(2, instants.Length);
            foreach (var us in instants)
            {
                var time = us * 1e-6;
                block.Add((us + 1_767_000_000_000_000) * 1000, 0, [Bench.InputCount(time) & 0xFFFF, Bench.OutputCount(time) & 0xFFFF]);
            }

            return (0, block);
        });
        return _store.PathOf(_store.Import(Zeroed, [log], blocks, cancel: Cancel).Id);
    }
}
