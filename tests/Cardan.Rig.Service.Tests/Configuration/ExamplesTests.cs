using System.Collections;
using System.Text.Json.Nodes;
using Cardan.Core.Comparison;
using Cardan.Rig.Service.Configuration;
using Cardan.Rig.Service.Pages;
using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Tests.Configuration;

/// <summary>What we hand to users: the examples in config/, the files of <c>cardan init</c>, and the table of keys.</summary>
public sealed class ExamplesTests : IDisposable
{
    private static readonly string Folder = Path.Combine(AppContext.BaseDirectory, "config");

    private readonly Scratch _scratch = new();

    public static TheoryData<string> Examples =>
    [
        .. Directory.GetFiles(Folder, "*.json", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(Folder, path))
            .Where(name => !name.StartsWith("grafana", StringComparison.Ordinal)),
    ];

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [MemberData(nameof(Examples))]
    public void AnExampleIsAWholeBenchAndSurvivesBeingStored(string name)
    {
        var configuration = WholeBench(Path.Combine(Folder, name));

        var stored = StoredSetup.Read(StoredSetup.Write(configuration));
        Assert.Equal(RunSetupText.Facts(configuration), RunSetupText.Facts(stored));
    }

    [Fact]
    public void InitWritesABenchThatRunsAndNeverReplacesOneUnasked()
    {
        Assert.Equal(0, CardanProgram.Run(_scratch.Folder, "init").ExitCode);
        CardanProgram.Run(_scratch.Folder, "init", "--port", "COM3").AssertRefused("cardan.json", "--force");
        Assert.True(WholeBench(_scratch.PathOf("cardan.json")).Simulated);
        Assert.Equal(ConfigurationSchema.Generate(), File.ReadAllText(_scratch.PathOf("cardan.schema.json")));

        Assert.Equal(0, CardanProgram.Run(_scratch.Folder, "init", "--port", @"\\.\COM12", "--force").ExitCode);
        Assert.Equal(@"\\.\COM12", Assert.Single(WholeBench(_scratch.PathOf("cardan.json")).Devices).Port);
    }

    [Fact]
    public void TheSchemaGivesAKeysMeaningLimitsAndDefault()
    {
        var schema = JsonNode.Parse(ConfigurationSchema.Generate())!;

        var joint = schema["properties"]!["Driveline"]!["properties"]!["Joints"]!["items"]!;
        Assert.Equal("""["AngleDeg"]""", joint["required"]!.ToJsonString());
        Assert.False((bool)joint["additionalProperties"]!);
        Assert.Equal(90, (double)joint["properties"]!["AngleDeg"]!["exclusiveMaximum"]!);
        Assert.Equal(90, (double)joint["properties"]!["InputTrunnionDeg"]!["default"]!);
        Assert.DoesNotContain("\"description\": null", ConfigurationSchema.Generate(), StringComparison.Ordinal);
    }

    [Fact]
    public void TheManualNamesEveryKey()
    {
        var manual = string.Concat(Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "docs")).Select(File.ReadAllText));

        var names = SettingKeys.Paths(typeof(RigConfiguration)).Select(path => path.Split('.')[^1]).Distinct();

        Assert.Equal("", string.Join(", ", names.Where(name => !manual.Contains(name, StringComparison.Ordinal))));
    }

    private static RigConfiguration WholeBench(string path)
    {
        var configuration = ConfigurationFile.Load(path, new Hashtable(), Assert.Fail);
        _ = new BenchAnalysis(configuration.ToSetup(), [.. configuration.CreateDevices().SelectMany(device => device.Sources)]);
        return configuration;
    }
}
