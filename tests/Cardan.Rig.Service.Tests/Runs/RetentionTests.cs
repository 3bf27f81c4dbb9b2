using Cardan.Rig.Service.Configuration;
using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Tests.Runs;

public sealed class RetentionTests : IDisposable
{
    private static readonly DateTimeOffset Now = new(2026, 3, 31, 12, 0, 0, TimeSpan.Zero);

    private readonly Scratch _scratch = new();
    private readonly RunStore _store;
    private readonly Retention _retention;
    private readonly List<string> _log = [];

    public RetentionTests()
    {
        _store = new(_scratch.Folder);
        _retention = new(_store, (_, line) => _log.Add(line));
    }

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void ByDefaultNothingIsRemoved()
    {
        Record("old", daysAgo: 3000);

        _retention.Apply(new(), Now);

        Assert.Single(_store.List());
    }

    [Fact]
    public void OldRunsGoUnlessTheyArePinnedUndeliveredRecordingOrUnreadable()
    {
        var old = Record("old", daysAgo: 20);
        _store.Describe(Record("pinned", daysAgo: 19), null, null, pinned: true);
        Record("undelivered", daysAgo: 18, influx: true);
        Record("long", daysAgo: 17, days: 10);
        Record("young", daysAgo: 9);
        using var recording = Create("recording", daysAgo: 16, influx: false);
        File.SetLastWriteTimeUtc(_scratch.Write("other.cardan", "not a run"), Now.UtcDateTime.AddDays(-100));

        _retention.Apply(new() { MaxAgeDays = 10 }, Now);
        _retention.Apply(new() { MaxAgeDays = 10 }, Now);

        Assert.Equal(["young", "recording", "long", "undelivered", "pinned", ""], _store.List().Select(run => run.Name));
        Assert.Equal(2, _log.Count);
        Assert.StartsWith($"Removed run {old} (old)", _log[0], StringComparison.Ordinal);
        Assert.Contains("InfluxDB has not taken", _log[1], StringComparison.Ordinal);
    }

    [Fact]
    public void TheOldestGoUntilTheRestFit()
    {
        var ids = Enumerable.Range(1, 5).Select(days => Record($"{days}", days)).ToArray();
        _store.Describe(ids[^1], null, null, pinned: true);

        _retention.Apply(new() { MaxSizeMb = 3.5e-6 * _store.List()[0].SizeBytes }, Now);

        Assert.Equal(["1", "2", "5"], _store.List().Select(run => run.Name));
    }

    [Fact]
    public void TheServiceSplitsAndRemovesByItself()
    {
        var config = _scratch.Write("rig.json", """
            { "Devices": [ { "Protocol": "simulator" } ], "Storage": { "Directory": ".", "SplitMinutes": 0.01, "MaxSizeMb": 0.2 } }
            """);
        using var service = ServiceProcess.Start(_scratch.Folder, config);

        service.WaitFor("a removal", () => service.Log.Contains("Removed run", StringComparison.Ordinal));
        service.Stop();

        Assert.NotNull(_store.List()[^1].Continues);
    }

    private RunWriter Create(string name, double daysAgo, bool influx)
    {
        var configuration = new RigConfiguration { Influx = new() { Url = influx ? "http://127.0.0.1:1" : null } };
        return _store.Create(new(Now.AddDays(-daysAgo), configuration, RawRows.Sources), name, "");
    }

    private string Record(string name, double daysAgo, double days = 0, bool influx = false)
    {
        using var writer = Create(name, daysAgo, influx);
        writer.Add(RunResults.Of([new(0, EventKind.Note, "a point")]));
        writer.End(RunState.Complete, null);
        writer.CompleteResults();
        writer.Commit(days * TimeSpan.SecondsPerDay);
        return Path.GetFileNameWithoutExtension(writer.FilePath);
    }
}
