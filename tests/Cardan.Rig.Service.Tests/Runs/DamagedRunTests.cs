using Cardan.Core;
using Cardan.Core.Comparison;
using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Tests.Runs;

public sealed class DamagedRunTests : IDisposable
{
    private const int Page = 4096;

    private static readonly TrueBench Bench = new(870, new TrueJoint(18)) { Seconds = 20 };
    private static readonly RawRow[][] Rows = RawRows.Of(Bench);

    private readonly Scratch _scratch = new();
    private readonly RunStore _store;
    private readonly string _path;
    private readonly byte[] _whole;

    public DamagedRunTests()
    {
        _store = new(_scratch.Folder);
        using (var writer = _store.Create(new(DateTimeOffset.Now, RawRows.Configuration(Bench, _scratch.Folder), RawRows.Sources), "", ""))
        {
            writer.End(RunState.Complete, null);
            writer.Record(Rows);
            _path = writer.FilePath;
        }

        _whole = File.ReadAllBytes(_path);
    }

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void AFileThatWasCutShortGivesItsBeginning()
    {
        File.WriteAllBytes(_path, _whole[..(_whole.Length * 3 / 4 + 100)]);

        using var run = _store.Open("latest");
        var stored = run.Rows()[1];

        Assert.InRange(stored.Length, Rows[1].Length / 2, Rows[1].Length - 1);
        Assert.Equal(Rows[1][..(Rows[1].Length / 2)], stored[..(Rows[1].Length / 2)]);
        Assert.Equal(Rows[1].Intersect(stored), stored);
        Assert.Contains(run.Damage, text => text.Contains("samples are missing", StringComparison.Ordinal));
    }

    [Fact]
    public void ALostPageCostsItsOwnSamplesAndIsNotReadOnOpening()
    {
        _whole.AsSpan(_whole.Length / Page * 2 / 3 * Page, Page).Clear();
        File.WriteAllBytes(_path, _whole);

        using var run = _store.Open("latest");
        Assert.Empty(run.Damage);
        var stored = run.Rows()[1];

        Assert.InRange(stored.Length, 0.85 * Rows[1].Length, Rows[1].Length - 1);
        Assert.Equal(Rows[1][^1], stored[^1]);
        Assert.Contains(
            run.Damage,
            text => text.Contains($"{Rows[1].Length - stored.Length} samples of Output are missing", StringComparison.Ordinal));
        var summary = run.Replay(cancel: TestContext.Current.CancellationToken).Summarize();
        Assert.Equal(Verdict.Agrees, summary.Verdict);
        Assert.Equal(18, summary.EquivalentAngleDeg!.Value, 0.01);
    }

    [Fact]
    public void DamageAnywhereNeverGivesAWrongSampleOrAnUnreportedLoss()
    {
        var (random, truth) = (new Random(5), Rows.Select(rows => rows.ToHashSet()).ToArray());
        var readable = 0;
        for (var trial = 0; trial < 3 * _whole.Length / Page; trial++)
        {
            // Each page's header, a few bytes anywhere in it, and all of it.
            var (damaged, page) = (_whole.ToArray(), trial / 3 * Page);
            var (start, length) = (trial % 3) switch { 0 => (random.Next(12), 2), 1 => (random.Next(Page - 8), 8), _ => (0, Page) };
            random.NextBytes(damaged.AsSpan(page + start, length));
            File.WriteAllBytes(_path, damaged);
            if (Assert.Single(_store.List()).State == RunState.Unreadable)
            {
                Assert.True(page < 3 * Page, $"Page {page / Page} made the whole file unreadable.");
                Assert.Throws<BadInputException>(() => _store.Open("latest"));
                continue;
            }

            using var run = _store.Open("latest");
            var stored = run.Rows();
            _ = (run.Events(), run.Revolutions().Count());
            Assert.True(truth[0].IsSupersetOf(stored[0]) && truth[1].IsSupersetOf(stored[1]), $"Trial {trial} gave a wrong sample.");
            Assert.True(
                run.Damage.Count > 0 || stored.Sum(rows => rows.Length) == 2 * Rows[0].Length,
                $"Trial {trial} lost samples silently.");
            readable++;
        }

        Assert.InRange(readable, 30, int.MaxValue);
    }

    [Fact]
    public void AnUnreadableFileIsListedWithItsCauseBesideTheOthers()
    {
        _scratch.Write("notes.cardan", "Not a run at all, but long enough to have a header that is read.");

        var runs = CardanProgram.Json(
            _scratch.Folder, "runs", "--config", _scratch.Write("rig.json", """{ "Storage": { "Directory": "." } }"""));

        var states = runs.EnumerateArray().ToDictionary(run => run.GetProperty("state").GetString()!);
        Assert.Equal(2 * Rows[0].Length, states["complete"].GetProperty("samples").GetInt32());
        Assert.Contains("not a run file", states["unreadable"].GetProperty("problem").GetString(), StringComparison.Ordinal);
    }
}
