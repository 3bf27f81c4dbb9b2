using Cardan.Core.Comparison;
using Cardan.Rig.Service.Configuration;
using Cardan.Rig.Service.Influx;
using Cardan.Rig.Service.Runs;
using Cardan.Rig.Service.Tests.Acquisition;
using Cardan.Rig.Service.Tests.Runs;

namespace Cardan.Rig.Service.Tests.Influx;

/// <summary>Points that no queue holds are derived from the run.</summary>
public sealed class BacklogTests
{
    private static readonly TrueBench Truth = new(870, new TrueJoint(18)) { Seconds = 30, RateHz = 1000 };

    [Fact]
    public async Task AnOutageQueuesOnlySoMuchAndStillLosesNoPoint()
    {
        const int Limit = 2000;
        using var server = new InfluxServer();
        server.Kill();
        var influx = new InfluxSettings { Url = server.Url };
        InfluxFeed? feed = null;
        await using var bench = new HandBench(
            Truth,
            rig => rig with { Influx = influx },
            listener: new() { Committed = (run, points) => feed?.Wake(run, points), QueueIsFull = () => feed?.QueueIsFull == true });
        using var log = new FeedBench();
        using var delivery = feed = new(influx, bench.Store, log) { MaxQueuedPoints = Limit };
        await feed.StartAsync(TestContext.Current.CancellationToken);

        for (var second = 1; second <= 24; second++)
        {
            bench.Play(1);
            if (second is >= 4 and <= 8)
            {
                Wait.Until("the results", () => bench.Live.Status().Run!.Revolutions > 14 * (second - 3));
            }
        }

        Wait.Until("the results", () => bench.Live.Status().Run!.Revolutions > 300);
        using (var waiting = bench.Store.OpenOutbox("latest"))
        {
            Assert.InRange(waiting.Waiting.Queued, Limit, 4 * Limit);
            Assert.InRange(waiting.Waiting.Owed, 12_000, 24_000);
        }

        server.Start();
        Wait.Until("the queue", () => !feed.QueueIsFull);
        bench.Play(4);
        Wait.Until("what was owed", () => feed.Status.Pending == 0);
        await bench.Live.StopAsync();
        Wait.Until("the rest", () => feed.Status.Pending == 0);
        await feed.StopAsync(TestContext.Current.CancellationToken);

        using var run = bench.Store.Open("latest");
        var whole = new ResultCollector(influx);
        run.Replay(sink: whole, cancel: TestContext.Current.CancellationToken);
        var expected = whole.Take(null).Motion;
        double[] Column(string field, string measurement) =>
            [.. server.Query($"SELECT {field} FROM {measurement}").Select(row => row[field].GetDouble())];
        Assert.Equal(expected[MotionColumn.Time].ToArray(), Column("time_s", "cardan_sample"), (a, b) => Math.Abs(a - b) < 1e-6);
        Assert.Equal(expected[MotionColumn.OmegaOut].ToArray(), Column("omega_out", "cardan_sample"), (a, b) => Math.Abs(a - b) < 1e-3);
        Assert.Equal(Enumerable.Range(1, (int)run.Info.Revolutions).Select(n => (double)n), Column("number", "cardan_revolution"));
    }

    [Fact]
    public void AnyStoredRunIsSentOnRequestAndStoredOnceAndACorrectedOneApart()
    {
        using var server = new InfluxServer();
        using var scratch = new Scratch();
        var (store, bench) = (new RunStore(scratch.PathOf("data")), Truth with { Seconds = 3 });
        var id = store.Record(bench, StoredRuns.Configuration(bench, 10));
        var config = scratch.Write("rig.json", $$"""{ "Influx": { "Url": "{{server.Url}}", "SampleRateHz": 100 } }""");
        int Send() => CardanProgram.Run(scratch.Folder, "send", id, "--config", config).ExitCode;

        Assert.Equal([0, 0], [Send(), Send()]);

        using (var run = store.Open(id))
        {
            Assert.Equal(run.Info.Revolutions, server.Count("cardan_revolution", "number"));
            Assert.Equal(run.Events().Count, server.Count("cardan_event", "kind"));
            Assert.InRange(server.Count("cardan_sample", "omega_in"), 270, 301);
            Assert.Equal(0, run.Info.Undelivered);
        }

        store.Correct(id, StoredRuns.Configuration(bench, 18), TestContext.Current.CancellationToken);
        Assert.Equal(0, Send());
        double Theory(string run) =>
            server.Query($"SELECT mean(equivalent_angle_theory_deg) FROM cardan_revolution WHERE run =~ /^{run}$/")[0]["mean"].GetDouble();
        Assert.Equal([10, 18], [Math.Round(Theory(id), 1), Math.Round(Theory($"{id}-corrected-.*"), 1)]);
        CardanProgram.Run(scratch.Folder, "send", id).AssertRefused("Influx.Url");
    }

    [Fact]
    public async Task ARunThatWasDeliveredLiveGainsNoPointWhenItIsSentAgain()
    {
        using var server = new InfluxServer();
        var influx = new InfluxSettings { Url = server.Url };
        await using var bench = new HandBench(Truth, rig => rig with { Influx = influx });
        bench.Play(4);
        bench.Live.Mark("a note");
        await bench.Live.StopAsync();
        using var log = new FeedBench();
        using var feed = new InfluxFeed(influx, bench.Store, log);
        await feed.StartAsync(TestContext.Current.CancellationToken);
        long Stored() =>
            server.Count("cardan_event", "kind") + server.Count("cardan_revolution", "number") + server.Count("cardan_sample", "omega_in");
        Wait.Until("the run", () => feed.Status.Pending == 0);
        var once = Stored();

        feed.Send("latest");

        Wait.Until("the run again", () => feed.Status.Pending == 0);
        Assert.Equal((once, 2 * once), (Stored(), feed.Status.Delivered));
        await feed.StopAsync(TestContext.Current.CancellationToken);
    }
}
