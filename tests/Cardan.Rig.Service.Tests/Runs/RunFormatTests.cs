using System.Diagnostics;
using System.Globalization;
using System.Security.Cryptography;
using Cardan.Core.Comparison;
using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Tests.Runs;

/// <summary>The files in Data were recorded by version 1.0.0. Never make them again: a new format adds files beside them.</summary>
public sealed class RunFormatTests : IDisposable
{
    private static readonly RawRow[][] Rows = RawRows.Of(new(870, new TrueJoint(18)) { Seconds = 4, RateHz = 1000 });

    private readonly Scratch _scratch = new();
    private readonly string _path;

    public RunFormatTests() =>
        File.Copy(Path.Combine(AppContext.BaseDirectory, "Data", "format-1.cardan"), _path = _scratch.PathOf("old run #1.cardan"));

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void ARunOfFormat1GivesItsSamplesResultsAndOutbox()
    {
        using var run = RunReader.Open(_path);
        using var outbox = new RunOutbox(_path);

        Assert.Equal(("Опыт 1", RunState.Complete, Verdict.Agrees), (run.Info.Name, run.Info.State, run.Info.Verdict));
        Assert.Equal(Rows.Select(rows => rows.Readings()), run.Rows().Select(rows => rows.Readings()));
        Assert.Equal(
            [EventKind.RunStart, EventKind.Note, EventKind.RunStop],
            run.Events().Select(benchEvent => benchEvent.Kind).Where(kind => kind != "alarm"));
        Assert.InRange(run.Revolutions().Count(), 55, 58);
        Assert.All(run.Revolutions(), revolution => Assert.Equal(18, revolution.EquivalentAngleDeg, 0.1));
        Assert.Equal(18, run.Replay(cancel: TestContext.Current.CancellationToken).Summarize().EquivalentAngleDeg!.Value, 0.01);
        Assert.Empty(run.Damage);
        var waiting = outbox.Peek(int.MaxValue)!;
        Assert.Equal((run.Info.Revolutions, 0), (waiting.Revolutions.Count, waiting.Unreadable));
        Assert.Equal(870 * Math.PI / 30, waiting.Motion.Last(rows => rows.Count > 0)[MotionColumn.OmegaIn][0], 1.0);
    }

    [Fact]
    public void ReadingARunOfFormat1LeavesItsFileAsItIs()
    {
        var before = File.ReadAllBytes(_path);

        Assert.Equal(0, CardanProgram.Run(_scratch.Folder, "report", _path, "--out", "report.html").ExitCode);

        Assert.Equal(before, File.ReadAllBytes(_path));
    }

    [Fact]
    public void ARunOfFormat1IsWholeAfterItIsTaggedPinnedAndCorrected()
    {
        var store = new RunStore(_scratch.Folder);
        var before = store.List()[0];

        store.Describe(before.Id, null, null, ["old"], pinned: true);

        using (var run = store.Open(before.Id))
        {
            var expected = before with { Tags = ["old"], Pinned = true, SizeBytes = run.Info.SizeBytes };
            Assert.Equal(PendingWrites.Json(expected), PendingWrites.Json(run.Info));
            Assert.Equal(before.Revolutions, run.Outlined(TimeRange.All).Count());
            var bent = run.Configuration with { Driveline = new() { Joints = [new() { AngleDeg = 25 }] } };
            Assert.Equal(Verdict.Disagrees, store.Correct(before.Id, bent, TestContext.Current.CancellationToken).Verdict);
        }

        using var corrected = store.Open(before.Id);
        Assert.Equal(Rows.Select(rows => rows.Readings()), corrected.Rows().Select(rows => rows.Readings()));
        Assert.Equal(before.Undelivered, corrected.Info.Undelivered);
        Assert.Empty(corrected.Damage);
    }

    /// <summary>The expected values are what version 1.0.0 gave for this file.</summary>
    [Fact]
    public void AKilledRunOfFormat1KeepsItsSetUpAndSamplesThroughItsRecovery()
    {
        var path = _scratch.PathOf("killed.cardan");
        Array.ForEach(
            ["", "-wal"], end => File.Copy(Path.Combine(AppContext.BaseDirectory, "Data", $"format-1-killed.cardan{end}"), path + end));
        using (var run = RunReader.Open(path))
        {
            var (info, rig) = (run.Info, run.Configuration);
            Assert.Equal(("Стенд 2", RunState.Interrupted, true), (info.Rig, info.State, info.Simulated));
            Assert.Equal((2251, 29, 173), (info.Samples, info.Revolutions, info.Undelivered));
            Assert.Equal(17.672077870116137, info.EquivalentAngleDeg!.Value);
            Assert.Equal((10, 15, 3), (rig.Driveline.Joints[1].AngleDeg, rig.Driveline.Joints[1].PhaseDeg, rig.Rig.LoadTorqueNm));
            Assert.Equal(new() { CountsPerRev = 10_000, Wrap = 65536, Reverse = true }, rig.Channels.Output);
            Assert.Equal((null, 2, 0.25), (rig.Alarms.OutputEpsilon, rig.Alarms.TorqueAmplitudeNm, rig.Calibration!.OffsetRad));
            Assert.Equal(32242.38, rig.ToSetup().Stiffness!.Value, 0.01);
            Assert.Equal(run.Summary!.Warnings, run.Summary.Findings.Select(finding => finding.Text));
        }

        Assert.True(RunRecovery.Complete(path, TestContext.Current.CancellationToken));

        CardanProgram.Run(_scratch.Folder, "export", path, "--raw", "--out", "raw.csv");
        Assert.Equal(
            "cf7fd9c60c18e25433338457187d3c8fba02f2bf77fb41178430899be5fe3ff9",
            Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(_scratch.PathOf("raw.csv")))));
        using var recovered = RunReader.Open(path);
        using var outbox = new RunOutbox(path);
        var sent = outbox.Drain(recovered.Configuration.Influx);
        var times = sent.MotionTimes();
        Assert.Equal(recovered.Info.Revolutions, sent.Sum(batch => batch.Revolutions.Count), 1.0);
        Assert.InRange(times[^1], recovered.Info.Duration - 0.5, recovered.Info.Duration);
        Assert.All(times.Zip(times.Skip(1)), pair => Assert.InRange(pair.Second - pair.First, 0.001, 0.025));
    }

    [Fact]
    public async Task TheManualsPythonReadsIt()
    {
        var manual = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "docs", "run-files.md"));
        var script = manual.Split("```python")[1].Split("```")[0] + """
            for channel in "input", "output":
                print(" ".join("%d,%d,%d" % row for row in samples(run)[channel]))
            """;
        var start = new ProcessStartInfo(
            Prerequisite.Program("python3", "python3"),
            ["-X", "utf8", _scratch.Write("read.py", script), _path])
        {
            RedirectStandardOutput = true,
            StandardOutputEncoding = System.Text.Encoding.UTF8,
        };

        using var python = Process.Start(start)!;
        var lines = (await python.StandardOutput.ReadToEndAsync(TestContext.Current.CancellationToken)).ReplaceLineEndings("\n")
            .Split('\n');

        using var run = RunReader.Open(_path);
        var last = run.Revolutions().Last();
        Assert.Equal("Опыт 1", lines[0]);
        Assert.Equal(
            [last.Number, last.Time, last.SpeedRpm, last.EquivalentAngleDeg, last.MeasuredOrders[1]],
            lines[3].Trim('[', '(', ')', ']').Split(',').Select(text => double.Parse(text, CultureInfo.InvariantCulture)));
        Assert.Equal(
            run.Rows().Select(
                rows => string.Join(' ', rows.Select(row => FormattableString.Invariant($"{row.Tick},{row.Arrival},{row.Count}")))),
            lines[4..6]);
    }
}
