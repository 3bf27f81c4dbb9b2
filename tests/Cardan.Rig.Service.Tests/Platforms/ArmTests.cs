using System.Text.Json;

namespace Cardan.Rig.Service.Tests.Platforms;

/// <summary>The linux-arm64 build under QEMU, which does not show ARM's weaker ordering of memory.</summary>
public sealed class ArmTests : IDisposable
{
    /// <summary>The processors' vectors differ in width, and so sum in another order.</summary>
    private const double Tolerance = 1e-6;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact(Explicit = true)]
    public void ALogGivesTheSameAnalysisAsOnX64()
    {
        var bench = new TrueBench(700, new TrueJoint(14)) { Jitter = 0.2, EncoderErrorRad = (0.0005, 0) };
        _scratch.Write("log.csv", string.Join('\n', ["time_us,input,output", .. bench.Lines(), ""]));
        _scratch.Write("cardan.json", """
            {
              "Rig": { "OutputInertiaKgM2": 0.05 },
              "Driveline": { "Joints": [ { "AngleDeg": 14 } ] },
              "Channels": { "Input": { "CountsPerRev": 16384 }, "Output": { "CountsPerRev": 16384 } },
            }
            """);

        var arm = CardanProgram.Run(PlatformBuilds.Emulated(
            Prerequisite.Program("qemu-aarch64-static", "qemu-user-static"),
            _scratch.Folder,
            ["-L", "/usr/aarch64-linux-gnu", PlatformBuilds.PathOf("linux-arm64/cardan"), "analyze", "log.csv", "--json"]));

        Assert.True(arm.ExitCode == 0, arm.Error);
        var (expected, found) = (Leaves(CardanProgram.Json(_scratch.Folder, "analyze", "log.csv")), Leaves(JsonElement.Parse(arm.Output)));
        Assert.Equal(expected.Select(leaf => leaf.Path), found.Select(leaf => leaf.Path));
        Assert.Equal(14, found.Single(leaf => leaf.Path == "/equivalentAngleDeg/value").Value.GetDouble(), 0.01);
        Assert.All(expected.Zip(found), pair => Assert.True(Agree(pair.First.Value, pair.Second.Value), $"{pair}"));
    }

    private static bool Agree(JsonElement x64, JsonElement arm) =>
        (x64.ValueKind, arm.ValueKind) is (JsonValueKind.Number, JsonValueKind.Number)
            ? Math.Abs(x64.GetDouble() - arm.GetDouble()) <= Tolerance * Math.Max(Math.Abs(x64.GetDouble()), 1e-3)
            : JsonElement.DeepEquals(x64, arm);

    private static (string Path, JsonElement Value)[] Leaves(JsonElement json, string path = "") => json.ValueKind switch
    {
        JsonValueKind.Object => [.. json.EnumerateObject().SelectMany(key => Leaves(key.Value, $"{path}/{key.Name}"))],
        JsonValueKind.Array => [.. json.EnumerateArray().SelectMany((item, n) => Leaves(item, $"{path}/{n}"))],
        _ => [(path, json)],
    };
}
