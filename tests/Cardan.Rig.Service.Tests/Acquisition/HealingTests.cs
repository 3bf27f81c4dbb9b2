using Cardan.Core.Comparison;
using Cardan.Rig.Service.Acquisition;
using Cardan.Rig.Service.Runs;
using Cardan.Rig.Service.Tests.Runs;

namespace Cardan.Rig.Service.Tests.Acquisition;

public sealed class HealingTests
{
    private static readonly TrueBench Truth = new(870, new TrueJoint(18)) { Seconds = 90, RateHz = 1000 };

    [Fact]
    public async Task ALockedFileShowsInTheStatusAndItsPendingSamplesGoOnInANewOne()
    {
        await using var bench = new HandBench(Truth, options: new() { WriteTimeoutSeconds = 4, StallSeconds = 1 });
        bench.Play(1);
        bench.WaitForStored(bench.Sent);
        var first = bench.Live.Status().Run!.Id;

        using (var other = RunDatabase.OpenToWrite(bench.Store.PathOf(first)))
        {
            other.Execute("BEGIN IMMEDIATE");
            bench.Live.Mark("while it was locked");
            bench.PlayUntil("the status", () => SaysLocked(bench.Live.Status().Recording.Problem));
            bench.PlayUntil("a new run", () => bench.Live.Status().Run is { Samples: > 0, Continues: not null });
        }

        bench.Play(3);
        await bench.Live.StopRunAsync();

        bench.AssertAllStored();
        Wait.Until("the results", () => bench.Runs.All(run => run.ResultsComplete));
        Assert.Equal([(RunState.Interrupted, null), (RunState.Complete, first)], bench.Runs.Select(run => (run.State, run.Continues)));
        using var second = bench.Store.Open("latest");
        Assert.Equal((Verdict.Agrees, second.Rows()[1].Length), (second.Info.Verdict, second.Summary!.Samples));
        Assert.Contains(second.Events(), each => each.Text == "while it was locked");
        Assert.Contains(bench.Notices, notice => notice.Kind == EventKind.Disk && notice.Text.Contains(first, StringComparison.Ordinal));
    }

    [Fact]
    public async Task AShortLockOnlyDelaysTheCommit()
    {
        await using var bench = new HandBench(Truth, options: new() { WriteTimeoutSeconds = 600 });
        using (var other = RunDatabase.OpenToWrite(bench.Store.PathOf("latest")))
        {
            other.Execute("BEGIN IMMEDIATE");
            bench.PlayUntil("the warning", () => SaysLocked(bench.Live.Status().Recording.Warning));
        }

        await bench.Live.StopAsync();

        bench.AssertAllStored();
        Assert.Equal(RunState.Complete, Assert.Single(bench.Runs).State);
    }

    [Fact]
    public async Task StoppingWhileTheFileIsLockedKeepsThePendingSamplesInARunOfTheirOwn()
    {
        await using var bench = new HandBench(Truth, options: new() { WriteTimeoutSeconds = 1, StallSeconds = 60 });
        bench.Play(1);
        bench.WaitForStored(bench.Sent);
        using var other = RunDatabase.OpenToWrite(bench.Store.PathOf("latest"));
        other.Execute("BEGIN IMMEDIATE");
        bench.Play(0.5);

        await bench.Live.StopAsync();

        bench.AssertAllStored();
        Assert.Equal([null, bench.Runs[0].Id], bench.Runs.Select(run => run.Continues));
    }

    [Fact]
    public async Task ARunWhoseFileIsMovedAwayGoesOnInANewOne()
    {
        Prerequisite.Need(!OperatingSystem.IsWindows(), "a system that lets an open file be deleted");
        await using var bench = new HandBench(Truth);
        bench.Play(1);
        bench.WaitForStored(bench.Sent);
        var before = bench.Sent;

        File.Delete(bench.Store.PathOf("latest"));
        bench.PlayUntil("a new run", () => bench.Live.Status().Run?.Continues is not null);
        await bench.Live.StopAsync();

        Assert.Equal(bench.Sent - before, Assert.Single(bench.Runs).Samples);
        Assert.Contains(bench.Notices, notice => notice.Text.Contains("was deleted or moved", StringComparison.Ordinal));
    }

    [Fact]
    public async Task AFullDiskEndsTheRunAndCountsWhatIsLostUntilThereIsRoomAgain()
    {
        var freeMb = 5000;
        await using var bench = new HandBench(
            Truth,
            rig => rig with { Storage = rig.Storage with { WarnBelowMb = 1000 } },
            new() { FreeBytes = _ => Volatile.Read(ref freeMb) * 1_000_000L });
        freeMb = 900;
        bench.Play(2);
        Assert.True(bench.Live.Status().Recording is { Active: true, Warning: not null, Problem: null });

        freeMb = 10;
        bench.Play(6);
        Assert.True(bench.Live.Status().Recording is { Active: false, Problem: not null });
        Wait.Until("the live view", () => bench.Live.Revolutions().Count > 10 && bench.Live.Motion(1).Count > 500);
        await Assert.ThrowsAsync<IOException>(() => bench.Live.StartRunAsync(null, null));
        freeMb = 24;
        bench.Play(2);
        Assert.False(bench.Live.Status().Recording.Active);

        freeMb = 5000;
        bench.Play(2);
        Assert.True(bench.Live.Status().Recording is { Active: true, Problem: null });
        await bench.Live.StopAsync();

        var (runs, lost) = (bench.Runs, bench.Live.Status().LostSamples);
        Assert.Equal([RunState.Interrupted, RunState.Complete], runs.Select(run => run.State));
        Assert.Contains("disk is full", runs[0].Problem, StringComparison.Ordinal);
        Assert.Equal(2 * 8000, lost, 100.0);
        Assert.Equal(bench.Sent, runs.Sum(run => run.Samples) + lost);
        Assert.Equal(
            [EventKind.Disk, EventKind.Disk, EventKind.RecordingRestored],
            bench.Notices.Select(notice => notice.Kind).Where(kind => kind is EventKind.Disk or EventKind.RecordingRestored));
    }

    [Fact]
    public async Task ARunThatWasStoppedOnAFullDiskDoesNotStartAgain()
    {
        var freeMb = 10;
        await using var bench = new HandBench(Truth, options: new() { FreeBytes = _ => Volatile.Read(ref freeMb) * 1_000_000L });
        Assert.NotNull(bench.Live.Status().Recording.Problem);

        await bench.Live.StopRunAsync();
        freeMb = 5000;
        bench.Play(10);

        Assert.True(bench.Live.Status().Recording is { Active: false, Problem: null });
        Assert.Empty(bench.Runs);
    }

    [Fact]
    public async Task AQueryThatIsLeftOpenCannotGrowTheLogWithoutEnd()
    {
        await using var bench = new HandBench(Truth, options: new() { MaxLogBytes = 100_000 });
        using var other = RunDatabase.OpenToRead(bench.Store.PathOf("latest"));
        using var cursor = other.Query("SELECT name FROM sqlite_schema", row => row.GetString(0)).GetEnumerator();
        cursor.MoveNext();

        bench.PlayUntil("a new run", () => bench.Live.Status().Run?.Continues is not null);
        await bench.Live.StopAsync();

        bench.AssertAllStored();
        Assert.Contains(bench.Notices, notice => notice.Text.Contains("query open", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(Recorder.Name)]
    [InlineData(AnalysisLoop.Name)]
    public async Task AThreadThatDiesShowsAndStartsAgainWithNothingLost(string thread)
    {
        var broken = true;
        void Trip(string name) => _ = name == thread && Volatile.Read(ref broken) ? throw new InvalidOperationException("Tripped.") : 0;
        await using var bench = new HandBench(Truth, options: new() { BeforePass = Trip, RestartSeconds = 0.2 });
        string? Problem() => thread == Recorder.Name ? bench.Live.Status().Recording.Problem : bench.Live.Status().AnalysisProblem;

        bench.Play(3);
        Wait.Until("the status", () => Problem()?.Contains("Tripped", StringComparison.Ordinal) == true);
        Volatile.Write(ref broken, false);
        bench.Play(1);
        Wait.Until("the thread", () => Problem() is null && bench.Live.Status().Latency.Count == bench.Sent);
        await bench.Live.StopAsync();

        bench.AssertAllStored();
        Assert.Equal(Verdict.Agrees, Assert.Single(bench.Runs).Verdict);
        Assert.Contains(bench.Notices, notice => notice.Kind == EventKind.Fault);
    }

    [Fact]
    public async Task AReaderThatDiesShowsOnItsDevice()
    {
        await using var bench = new HandBench(Truth, options: new() { RestartSeconds = 600 });

        bench.Devices[0].Fail(new InvalidOperationException("Tripped."));

        Wait.Until("the status", () => bench.Live.Status().Devices[0] is { Connected: false, Problem: not null });
        Assert.Contains("Tripped", bench.Live.Status().Devices[0].Problem, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(Recorder.Name)]
    [InlineData(AnalysisLoop.Name)]
    public async Task AThreadThatHangsShowsAndStoppingDoesNotWaitForIt(string thread)
    {
        var released = new TaskCompletionSource();
        void Hang(string name) => (name == thread ? released.Task : Task.CompletedTask).Wait();
        await using var bench = new HandBench(Truth, options: new() { BeforePass = Hang, StallSeconds = 0.3, WriteTimeoutSeconds = 0.3 });
        var kind = thread == Recorder.Name ? EventKind.Disk : EventKind.Analysis;

        bench.PlayUntil("the notice", () => bench.Notices.Any(notice => notice.Kind == kind));
        Assert.NotNull(thread == Recorder.Name ? bench.Live.Status().Recording.Problem : bench.Live.Status().AnalysisProblem);

        var timeout = TimeSpan.FromMinutes(1);
        await bench.Live.StopRunAsync().WaitAsync(timeout, TestContext.Current.CancellationToken);
        await bench.Live.StopAsync().WaitAsync(timeout, TestContext.Current.CancellationToken);
        released.SetResult();
        Wait.Until("the file to be closed", () => bench.Runs[0].State != RunState.Recording);
    }

    [Fact]
    public async Task AFailedAnalysisStartsAgainWithinTheRunAndItsHoleIsFilledAfterwards()
    {
        var tripped = 0;
        void Trip() => _ = Interlocked.Increment(ref tripped) == 1 ? throw new InvalidOperationException("Tripped.") : 0;
        await using var bench = new HandBench(
            Truth,
            rig => rig with { Influx = new() { Url = "http://127.0.0.1:1" } },
            new() { Intercept = sink => new Tripwire(sink, Trip) });
        bench.Play(3);
        Wait.Until("the fault", () => bench.Live.Status().AnalysisProblem is not null);

        bench.PlayUntil("stored results", () => bench.Live.Status() is { Run.Revolutions: > 20, Summary.Revolutions: > 0 });

        Assert.Contains(bench.Live.Status().Summary!.Warnings, text => text.Contains("started again", StringComparison.Ordinal));
        await bench.Live.StopRunAsync();
        Wait.Until("the results", () => bench.Runs[0].ResultsComplete);
        using var run = bench.Store.Open("latest");
        using var outbox = bench.Store.OpenOutbox("latest");
        var sent = outbox.Drain(run.Configuration.Influx);
        var times = sent.MotionTimes();
        Assert.Equal(run.Info.Duration * 870 / 60, run.Info.Revolutions, 3.0);
        Assert.Equal(run.Info.Revolutions, sent.Sum(batch => batch.Revolutions.Count), 1.0);
        Assert.InRange(times[0], 0, 0.5);
        Assert.All(times.Zip(times.Skip(1)), pair => Assert.InRange(pair.Second - pair.First, 0, 0.003));
    }

    private static bool SaysLocked(string? text) => text?.Contains("locked", StringComparison.Ordinal) == true;
}
