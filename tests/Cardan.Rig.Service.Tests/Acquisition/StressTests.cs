using Cardan.Core.Comparison;
using Cardan.Rig.Service.Acquisition;
using Cardan.Rig.Service.Configuration;
using Cardan.Rig.Service.Tests.Runs;

namespace Cardan.Rig.Service.Tests.Acquisition;

/// <summary>The lock-free parts, with their threads racing as fast as they can.</summary>
public sealed class StressTests
{
    private static readonly TimeSpan Timeout = TimeSpan.FromMinutes(2);

    [Theory]
    [InlineData(1 << 6)]
    [InlineData(1 << 12)]
    public async Task BothConsumersCutEverySegmentAtTheSameRowAndAccountForEachRowOnce(int ringWords)
    {
        const int Rows = 400_000;
        using var bell = new Doorbell();
        DeviceFeed[] feeds = [.. RawRows.Sources.Select(source => new DeviceFeed(new HandDevice(source), ringWords, bell, (_, _) => { }))];
        var (clock, configuration) = (new BenchClock(TimeProvider.System), new RigConfiguration());
        Segment NewSegment() => new(0, clock, 0, configuration, feeds, null);
        var current = NewSegment();

        List<long> Consume(Segment? segment, Func<DeviceFeed, RowRing> ring)
        {
            var (next, delivered, cuts) = (new long[feeds.Length], 0L, new List<long>());
            var drain = new RingDrain(ring, (source, block) =>
            {
                Assert.True(
                    block.Ticks[0] == next[source] || (block.FollowsGap && block.Ticks[0] > next[source]), "Rows were lost unseen.");
                for (var row = 0; row < block.Count; row++)
                {
                    var number = block.Ticks[0] + row;
                    Assert.True(
                        block.Ticks[row] == number && block.Arrivals[row] == 3 * number
                            && block.Values(0)[row] == -number, "A row is torn.");
                }

                next[source] = block.Ticks[^1] + 1;
                delivered += block.Count;
            });
            for (; segment is not null; segment = segment.Next)
            {
                while (!drain.Drain(segment))
                {
                    Thread.Yield();
                }

                cuts.Add(delivered + drain.Dropped);
            }

            return cuts;
        }

        var first = current;
        var consumers = Task.WhenAll(
            OnThread(() => Consume(first, feed => feed.ToRecorder)), OnThread(() => Consume(first, feed => feed.ToAnalysis)));
        var producers = Task.WhenAll(feeds.Select((feed, seed) => OnThread(() => Produce(feed, Rows, new(seed)))));
        for (var cut = 0; cut < 100 || (!producers.IsCompleted && cut < 100_000); cut++)
        {
            var next = NewSegment();
            current.End(next);
            current = next;
            Thread.Yield();
        }

        await producers.WaitAsync(Timeout, TestContext.Current.CancellationToken);
        current.End(null);
        var cuts = await consumers.WaitAsync(Timeout, TestContext.Current.CancellationToken);

        Assert.Equal(cuts[0], cuts[1]);
        Assert.Equal(2 * Rows, cuts[0][^1]);
    }

    [Fact]
    public async Task ARingOfTheBellIsNeverMissed()
    {
        const int Rounds = 3000;
        const int Ringers = 3;
        using var bell = new Doorbell();
        var (rung, seen) = (0, 0);

        // With no time-out to save it, one missed ring leaves the sleeper and its ringer waiting for good.
        var sleeper = OnThread(() =>
        {
            while (seen < Rounds * Ringers)
            {
                bell.Wait(System.Threading.Timeout.Infinite);
                Volatile.Write(ref seen, Volatile.Read(ref rung));
            }

            return seen;
        });
        var ringers = Enumerable.Range(0, Ringers).Select(_ => OnThread(() =>
        {
            for (var round = 0; round < Rounds; round++)
            {
                var mine = Interlocked.Increment(ref rung);
                bell.Ring();
                SpinWait.SpinUntil(() => Volatile.Read(ref seen) >= mine, Timeout);
            }

            return 0;
        }));

        var counts = await Task.WhenAll(ringers.Prepend(sleeper)).WaitAsync(Timeout, TestContext.Current.CancellationToken);

        Assert.Equal(Rounds * Ringers, counts[0]);
    }

    [Fact]
    public async Task CommandsFromManyThreadsLoseNoSample()
    {
        await using var bench = new HandBench(new(870, new TrueJoint(18)) { Seconds = 12, RateHz = 1000 });
        var commands = Task.WhenAll(Enumerable.Range(0, 4).Select(thread => Task.Run(async () =>
        {
            for (var n = 0; n < 5; n++)
            {
                await bench.Live.StartRunAsync($"{thread}.{n}", null);
                bench.Live.Mark("note");
                bench.Live.NextDriveline = new() { Joints = [new() { AngleDeg = 10 + n }] };
                _ = (bench.Live.Status(), bench.Live.Readings(), bench.Store.List());
                var times = bench.Live.Motion(1)[MotionColumn.Time].ToArray();
                Assert.Equal(times.Order(), times);
            }
        })));

        bench.PlayUntil("the commands", () => commands.IsCompleted);
        await commands;
        await bench.Live.StopAsync();

        Assert.Equal(21, bench.Runs.Length);
        Assert.Equal((bench.Sent, 0), (bench.Runs.Sum(run => run.Samples), bench.Live.Status().LostSamples));
    }

    private static int Produce(DeviceFeed feed, int rows, Random random)
    {
        for (var row = 0; row < rows; row++)
        {
            feed.Add(0, row, 3L * row, [-row]);
            if (random.Next(20) == 0)
            {
                feed.Flush();
            }

            if (random.Next(2000) == 0)
            {
                Thread.Yield();
            }
        }

        feed.Flush();
        return rows;
    }

    private static Task<T> OnThread<T>(Func<T> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}
