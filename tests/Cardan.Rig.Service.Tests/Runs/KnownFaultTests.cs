using Cardan.Rig.Drivers;
using Cardan.Rig.Drivers.Modbus;
using Cardan.Rig.Service.Runs;
using Microsoft.Data.Sqlite;

namespace Cardan.Rig.Service.Tests.Runs;

public sealed class KnownFaultTests : IDisposable
{
    private const string Words = "12.34 N·m was stored as 1234";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void EveryWayToARunWhoseTorqueLacksItsDecimalsWarnsOfIt()
    {
        Record("1.0.0+47e43b8", hasDyn200: true);

        string[][] commands = [["runs"], ["analyze", "latest"], ["export", "latest", "--out", "motion.csv"]];
        Assert.All(commands, words => Assert.Contains(Words, CardanProgram.Run(_scratch.Folder, words).Error, StringComparison.Ordinal));
        CardanProgram.Run(_scratch.Folder, "report", "latest", "--out", "report.html");
        Assert.Contains("was stored as 1234", File.ReadAllText(_scratch.PathOf("report.html")), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("1.0.0", false)]
    [InlineData(null, true)]
    public void OtherRunsAreNotWarnedOf(string? version, bool hasDyn200)
    {
        using var run = RunReader.Open(Record(version, hasDyn200));

        Assert.Empty(run.Warnings);
    }

    private string Record(string? version, bool hasDyn200)
    {
        var bench = new TrueBench(900, new TrueJoint(15)) { Seconds = 1, RateHz = 1000 };
        DeviceSettings board = new() { Port = "COM3" };
        DeviceSettings sensor = new() { Port = "COM4", Protocol = Protocol.Modbus, Preset = Preset.Dyn200, Columns = ["torque_nm"] };
        var store = new RunStore(_scratch.PathOf("data"));
        var configuration = StoredRuns.Configuration(bench, 15) with { Devices = hasDyn200 ? [board, sensor] : [board] };
        var path = store.PathOf(store.Record(bench, configuration));
        using var file = new SqliteConnection($"Data Source={path};Pooling=False");
        file.Open();
        using var update = new SqliteCommand("UPDATE setup SET software = coalesce($version, software)", file);
        update.Parameters.AddWithValue("$version", (object?)version ?? DBNull.Value);
        update.ExecuteNonQuery();
        return path;
    }
}
