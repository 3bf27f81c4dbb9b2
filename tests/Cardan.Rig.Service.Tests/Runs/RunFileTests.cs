using System.Text;
using Cardan.Core;
using Cardan.Core.Comparison;
using Cardan.Rig.Service.Configuration;
using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Tests.Runs;

public sealed class RunFileTests : IDisposable
{
    private static readonly TrueBench Bench = new(870, new TrueJoint(18));
    private static readonly RawRow[][] Rows = RawRows.Of(Bench);
    private static readonly DateTimeOffset Noon = new(2026, 3, 1, 12, 0, 0, TimeSpan.FromHours(2));

    private readonly Scratch _scratch = new();
    private readonly RunStore _store;

    public RunFileTests() => _store = new(_scratch.Folder);

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void ARunIsReadWhileItIsRecordedAndIsOneFileAfterwards()
    {
        using (var writer = Create())
        {
            writer.Record([Rows[0][..3000], Rows[1][..3000]]);
            using (var growing = _store.Open("latest"))
            {
                Assert.Equal((RunState.Recording, 6000), (growing.Info.State, growing.Info.Samples));
                Assert.Equal(Rows[1][..3000], growing.Rows()[1]);
                writer.End(RunState.Complete, null);
                writer.Record([Rows[0][3000..], Rows[1][3000..]]);
            }
        }

        using (var run = _store.Open("20260301-120000"))
        {
            Assert.Equal((RunState.Complete, Noon), (run.Info.State, run.Info.StartedAt));
            Assert.Equal(Rows, run.Rows());
            Assert.Empty(run.Damage);
        }

        Assert.Equal([_scratch.PathOf("20260301-120000.cardan")], Directory.GetFiles(_scratch.Folder));
    }

    [Fact]
    public void ARangeGivesTheBlocksThatOverlapIt()
    {
        using var writer = Create();
        writer.Record(Rows);
        using var run = _store.Open("latest");

        Assert.Equal(Rows[1].Where(row => row.Arrival is >= 2_000_000_000 and < 2_500_000_000), run.Rows(new(2.1, 2.4))[1]);
        Assert.Empty(run.Damage);
    }

    [Theory]
    [InlineData(1000, 60)]
    [InlineData(50_000, 2)]
    public void ASampleTakesUnderFourBytesWithItsShareOfTheResults(double rateHz, double seconds)
    {
        using (var writer = Create())
        {
            writer.Record(RawRows.Of(Bench with { RateHz = rateHz, Seconds = seconds }));
        }

        RunRecovery.Complete(_store.PathOf("latest"), TestContext.Current.CancellationToken);

        var run = Assert.Single(_store.List());
        Assert.InRange(run.Revolutions, 14 * seconds - 4, 15 * seconds);
        Assert.InRange((double)run.SizeBytes / run.Samples, 0.1, 4);
    }

    [Fact]
    public void NoSecretReachesTheFile()
    {
        using (var writer = Create(configuration => configuration with
        {
            Influx = new() { Url = "http://me:hunter2@127.0.0.1:1", Password = "hunter2", Token = "hunter2" },
            Web = new() { AccessToken = "hunter2-hunter2-hunter2" },
        }))
        {
            writer.Record(Rows);
        }

        var text = Encoding.Latin1.GetString(File.ReadAllBytes(_store.PathOf("latest")));
        Assert.Contains("http://127.0.0.1:1", text, StringComparison.Ordinal);
        Assert.DoesNotContain("hunter2", text, StringComparison.Ordinal);
    }

    [Fact]
    public void TheCalibrationIsKeptWithTheRun()
    {
        var order = new CalibratedOrder(2, 1e-4, 0.5, 1e-6);
        Create(configuration => configuration with { Calibration = new([order], 0.25) }).Dispose();

        using var run = _store.Open("latest");
        Assert.Equal([order], run.Configuration.ToSetup().Calibration!.Orders);
    }

    [Fact]
    public void RunsOfOneSecondGetTheirOwnIdsAndAreFoundByTheirWords()
    {
        const string Name = "'); DROP TABLE run; -- Опыт";
        Create().Dispose();
        Create(startedAt: Noon.AddMilliseconds(400)).Dispose();

        _store.Describe("20260301-120000", Name, "new bearing");

        Assert.Equal(["20260301-120000-2", "20260301-120000"], _store.List().Select(run => run.Id));
        Assert.Equal(Name, Assert.Single(_store.List("BEARING опыт")).Name);
        Assert.Throws<BadInputException>(() => _store.Describe("latest", new string('x', RunInfo.MaxNameLength + 1), null));
    }

    [Fact]
    public void AnIdCannotNameAPath()
    {
        Create().Dispose();
        var inner = new RunStore(Directory.CreateDirectory(_scratch.PathOf("inner")).FullName);

        Assert.Throws<RunNotFoundException>(() => inner.Open("../20260301-120000"));
        Assert.Throws<RunNotFoundException>(() => inner.Open(_scratch.PathOf("20260301-120000")));
    }

    [Fact]
    public void ARunHasOneWriter()
    {
        using var writer = Create();
        using var run = _store.Open("latest");

        var error = Assert.Throws<IOException>(() => RunWriter.Resume(writer.FilePath, run.Setup));

        Assert.Contains("another cardan is writing", error.Message, StringComparison.Ordinal);
        Assert.False(RunRecovery.Complete(writer.FilePath, TestContext.Current.CancellationToken));
    }

    [Fact]
    public void ALaterFormatIsRefusedByName()
    {
        Create().Dispose();
        using (var database = RunDatabase.OpenToWrite(_store.PathOf("latest")))
        {
            database.Execute("PRAGMA user_version = 1000");
        }

        Assert.Contains("newer cardan", Assert.Throws<BadInputException>(() => _store.Open("latest")).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void AnInterruptedRunGetsEachMissingResultOnce()
    {
        var results = new ResultCollector(new() { Url = "http://127.0.0.1:1" });
        using (var writer = Create(configuration => configuration with { Influx = new() { Url = "http://127.0.0.1:1" } }))
        {
            writer.Record(Rows);
            using var recording = _store.Open("latest");
            recording.Replay(sink: results, cancel: TestContext.Current.CancellationToken);
            var all = results.Take(null);
            writer.Add(new RunResults([.. all.Revolutions.Take(20)], all.Events, MotionRows.Empty));
            writer.Commit();
            Assert.Equal(RunState.Recording, Assert.Single(_store.List()).State);
            writer.Dispose();
            Assert.Equal((RunState.Interrupted, 20), (_store.List()[0].State, _store.List()[0].Revolutions));

            Assert.True(RunRecovery.Complete(writer.FilePath, TestContext.Current.CancellationToken));
            Assert.False(RunRecovery.Complete(writer.FilePath, TestContext.Current.CancellationToken));

            using var run = _store.Open("latest");
            using var outbox = _store.OpenOutbox("latest");
            var sent = outbox.Drain(run.Configuration.Influx);
            Assert.Equal((RunState.Interrupted, Verdict.Agrees), (run.Info.State, run.Info.Verdict));
            Assert.All([run.Revolutions(), sent.SelectMany(batch => batch.Revolutions)], revolutions => Assert.Equal(
                all.Revolutions, revolutions, (a, b) => a.Number == b.Number && Math.Abs(a.Time - b.Time) < 1e-6));
            Assert.Equal(all.Motion[MotionColumn.Time].ToArray(), sent.MotionTimes());
            Assert.Equal(all.Events.Count + 1, run.Events().Count);
            Assert.Equal(run.Events().Count, sent.Sum(batch => batch.Events.Count));
            Assert.Equal(0, outbox.Pending);
        }
    }

    private RunWriter Create(Func<RigConfiguration, RigConfiguration>? change = null, DateTimeOffset? startedAt = null)
    {
        var configuration = RawRows.Configuration(Bench, _scratch.Folder);
        return _store.Create(new(startedAt ?? Noon, change?.Invoke(configuration) ?? configuration, RawRows.Sources), "", "");
    }
}
