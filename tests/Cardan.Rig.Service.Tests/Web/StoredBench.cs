using Cardan.Rig.Service.Runs;
using Cardan.Rig.Service.Tests.Runs;

namespace Cardan.Rig.Service.Tests.Web;

/// <summary>A service with no device, over a folder of runs whose truth is known.</summary>
public sealed class StoredBench : IDisposable
{
    public const string MarkupName = "<img src=x onerror=alert(1)> \"Опыт\" </script>";

    private readonly Scratch _scratch = new();

    public StoredBench()
    {
        var store = new RunStore(_scratch.PathOf("data"));
        foreach (var angle in new[] { 5, 10, 15, 20 })
        {
            var steady = new TrueBench(600, new TrueJoint(angle)) { Seconds = 3, Seed = angle };
            store.Record(steady, StoredRuns.Configuration(steady, angle), $"Series A, {angle}°");
        }

        RunUpId = store.Record(RunUp, StoredRuns.Configuration(RunUp, 12), MarkupName);

        // Its counter's wrap is no whole number of turns, and its zero is configured.
        var odd = StoredRuns.Configuration(OddCounts, 15);
        OddCountsId = store.Record(
            OddCounts,
            odd with { Driveline = odd.Driveline with { InputZeroDeg = OddCounts.InputZero * 180 / Math.PI } });
        Service = ServiceProcess.Start(_scratch.Folder, _scratch.Write("rig.json", """{ "Devices": [ { "Port": "absent" } ] }"""));
        Service.Post("/api/runs/current/stop").Dispose();
    }

    /// <summary>Recorded with 12° in its configuration.</summary>
    public static TrueBench RunUp { get; } = new(200, new TrueJoint(14)) { EndRpm = 700, Seconds = 20 };

    public static TrueBench OddCounts { get; } = new(600, new TrueJoint(15)) { Seconds = 20, Counts = 10_000 };

    public string RunUpId { get; }

    public string OddCountsId { get; }

    public string Folder => _scratch.Folder;

    public ServiceProcess Service { get; }

    public void Dispose()
    {
        Service.Dispose();
        _scratch.Dispose();
    }
}
