using Cardan.Core;
using Cardan.Core.Comparison;
using Cardan.Core.Sampling;
using Cardan.Rig.Service.Configuration;
using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Tests.Runs;

public sealed class RunStoreTests : IDisposable
{
    private static readonly TrueBench Bench = new(870, new TrueJoint(18)) { Seconds = 3, RateHz = 1000 };
    private static readonly RigConfiguration Right = StoredRuns.Configuration(Bench, 18);

    private readonly Scratch _scratch = new();
    private readonly RunStore _store;

    public RunStoreTests() => _store = new(_scratch.Folder);

    private static CancellationToken Cancel => TestContext.Current.CancellationToken;

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void TagsAreFoundAndAPinKeepsARunFromDeletion()
    {
        var id = _store.Record(Bench, Right, "kept");
        _store.Describe(id, null, null, ["paper", "Опыт"], pinned: true);

        var found = Assert.Single(_store.List("опыт"));
        Assert.Equal(("kept", true), (found.Name, found.Pinned));
        Assert.Contains("pinned", Assert.Throws<BadInputException>(() => _store.Delete(id)).Message, StringComparison.Ordinal);
        Assert.Equal(["paper", "Опыт"], _store.Describe(id, null, null, pinned: false).Tags);
        _store.Delete(id);
        Assert.Empty(Directory.GetFiles(_scratch.Folder));
    }

    [Fact]
    public void ARunThatIsBeingRecordedIsNeitherDeletedNorCorrected()
    {
        using var writer = _store.Create(new(DateTimeOffset.Now, Right, RawRows.Sources), "", "");

        Assert.Throws<BadInputException>(() => _store.Delete("latest"));
        Assert.Throws<BadInputException>(() => _store.Correct("latest", Right, Cancel));
    }

    [Fact]
    public void ACorrectionMendsGeometryCountsAndDirectionAndCanBeTakenBack()
    {
        var wrong = StoredRuns.Configuration(Bench, 5) with
        {
            Channels = new()
            {
                Input = Right.Channels.Input with { CountsPerRev = 4096 },
                Output = Right.Channels.Output with { Reverse = true },
            },
        };
        var id = _store.Record(Bench, wrong);
        var (before, rows) = (_store.List()[0], Rows(id));

        var corrected = _store.Correct(id, Right with { Rig = Right.Rig with { Name = "other" } }, Cancel);

        Assert.Equal(
            (Verdict.Agrees, 18, "bench-1", true), (corrected.Verdict, corrected.AnglesDeg[0], corrected.Rig, corrected.ResultsComplete));
        Assert.Equal(870, corrected.MeanSpeedRpm!.Value, 3.0);
        Assert.NotNull(corrected.CorrectedAt);
        using (var run = _store.Open(id))
        {
            Assert.Equal(5, run.Setup.Configuration.Driveline.Joints[0].AngleDeg);
            Assert.Equal(corrected.Revolutions, run.Revolutions().Count(revolution => Math.Abs(revolution.EquivalentAngleDeg - 18) < 0.1));
            Assert.Equal(Verdict.Agrees, run.Replay(cancel: Cancel).Summarize().Verdict);
        }

        var undone = _store.Correct(id, null, Cancel);
        Assert.Equal((null, before.Verdict, before.Revolutions), (undone.CorrectedAt, undone.Verdict, undone.Revolutions));
        Assert.Equal(rows, Rows(id));
    }

    [Fact]
    public void ACorrectionThatIsCancelledStandsAndIsCompletedLater()
    {
        var id = _store.Record(Bench, StoredRuns.Configuration(Bench, 5));

        Assert.ThrowsAny<OperationCanceledException>(() => _store.Correct(id, Right, new(canceled: true)));

        Assert.True(_store.List()[0] is { AnglesDeg: [18], Verdict: null, ResultsComplete: false });
        Assert.True(RunRecovery.Complete(_store.PathOf(id), Cancel));
        Assert.Equal((Verdict.Agrees, RunState.Complete), (_store.List()[0].Verdict, _store.List()[0].State));
    }

    [Fact]
    public void AnImportedLogGivesWhatItsAnalysisGives()
    {
        const long WrapUs = 1L << 32;
        Source[] sources =
            [new("log", ClockKind.Logged, [new(Quantity.Input, ChannelUnit.Counts), new(Quantity.Output, ChannelUnit.Counts)],
                WrapUs * 1000)];
        var blocks = Bench.Microseconds().Chunk(1700).Select(instants =>
        {
            var block = new SampleBlock(2, instants.Length);
            foreach (var us in instants)
            {
                // The clock wraps after a second, and one stamp is wrong.
                var tick = (us + WrapUs - 1_000_000) % WrapUs + (block.Count == 1500 ? 900_000_000 : 0);
                block.Add(tick * 1000, 0, [Bench.InputCount(us * 1e-6), Bench.OutputCount(us * 1e-6)]);
            }

            return (0, block);
        }).ToArray();
        var direct = new BenchAnalysis(Right.ToSetup(), sources);
        Array.ForEach(blocks, each => direct.Add(0, each.block));
        direct.Complete();

        var info = _store.Import(Right, sources, blocks, "log", warnings: () => ["A line was cut."], cancel: Cancel);

        using var run = _store.Open("latest");
        Assert.Equal((true, RunState.Complete, 3000), (info.Imported, info.State, info.Samples));
        Assert.Equal(3, info.Duration, 0.01);
        Assert.Equal(direct.Summarize().EquivalentAngleDeg!.Value, info.EquivalentAngleDeg!.Value, 1e-9);
        Assert.Equal(["A line was cut."], run.Warnings);
        Assert.InRange(run.Rows(new(2, 2.1))[0].Length, 100, 800);
    }

    [Fact]
    public void AnImportThatFailsLeavesNothing()
    {
        static IEnumerable<(int, SampleBlock)> Broken()
        {
            var block = new SampleBlock(1, 1);
            block.Add(0, 0, [1]);
            yield return (0, block);
            throw new BadInputException("Line 2 is no number.");
        }

        Assert.Throws<BadInputException>(() => _store.Import(Right, RawRows.Sources, Broken(), cancel: Cancel));

        Assert.Empty(Directory.GetFiles(_scratch.Folder));
    }

    [Fact]
    public void AServiceClearsAwayAnImportThatWasKilledButNotOneUnderWay()
    {
        string[] names = ["killed.importing", "killed.importing-wal", "killed.importing-lock", "busy.importing"];
        Array.ForEach(names, name => _scratch.Write(name, ""));
        using var importing = FileLock.TakeRun(_scratch.PathOf("busy.importing"));

        using var claim = _store.Claim();

        Assert.Equal(
            ["busy.importing", "busy.importing-lock"], Directory.GetFiles(_scratch.Folder, "*import*").Select(Path.GetFileName).Order());
    }

    [Fact]
    public void AListingOpensOnlyTheRunsThatAreNewOrChanged()
    {
        var path = _store.PathOf(_store.Record(Bench, Right, "first"));
        for (var n = 0; n < 50; n++)
        {
            File.Copy(path, _store.FileOf($"copy-{n}"));
        }

        _store.Files().ToList().ForEach(file => File.SetLastWriteTimeUtc(file, DateTime.UtcNow.AddHours(-1)));
        var opened = PendingWrites.Json(_store.List().OrderBy(run => run.Id));

        var later = new RunStore(_scratch.Folder);
        Assert.Equal(opened, PendingWrites.Json(later.List().OrderBy(run => run.Id)));
        Assert.Equal(0, later.Index.Opened);
        _store.Describe("copy-7", "renamed", null);
        File.Delete(_store.FileOf("copy-8"));
        Assert.Equal("copy-7", Assert.Single(later.List("renamed")).Id);
        Assert.Equal(1, later.Index.Opened);

        File.WriteAllText(_scratch.PathOf(RunIndex.FileName), "{ broken");
        Assert.Equal(50, new RunStore(_scratch.Folder).List().Count);
    }

    private RawRow[] Rows(string id)
    {
        using var run = _store.Open(id);
        return run.Rows()[0];
    }
}
