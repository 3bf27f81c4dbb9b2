using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Tests.Runs;

public sealed class DurabilityTests
{
    [Fact]
    public void ACommitWaitsForTheDiskInALibraryWhoseLogIsSafeWithTwoWriters()
    {
        using var scratch = new Scratch();
        var store = new RunStore(scratch.Folder);
        store.Create(new(DateTimeOffset.Now, new(), RawRows.Sources), "", "").Dispose();

        using var database = RunDatabase.OpenToWrite(store.PathOf("latest"));

        string Text(string sql) => database.Query(sql, row => row.GetString(0)).Single();
        Assert.Equal(("wal", "2", "1"), (Text("PRAGMA journal_mode"), Text("PRAGMA synchronous"), Text("PRAGMA fullfsync")));
        // Before it, a commit that met another connection's checkpoint could be lost. The recorder and InfluxDB's feed both write.
        Assert.InRange(Version.Parse(Text("SELECT sqlite_version()")), new(3, 51, 3), new(4, 0));
    }
}
