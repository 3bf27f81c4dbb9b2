using System.Diagnostics;
using System.Globalization;
using Cardan.Core.Comparison;
using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Tests.Runs;

/// <summary>Data/format-1.cardan was recorded by version 1.0.0. Never make it again: a new format adds a file beside it.</summary>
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
