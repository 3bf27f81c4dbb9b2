using NetArchTest.Rules;

namespace Cardan.Rig.Service.Tests;

public sealed class LayerTests
{
    private const string Root = "Cardan.Rig.Service";

    // A folder may use only those after it, and the few types beside Program.cs, which use none.
    private static readonly string[] Layers =
    [
        "Commands", "Hosting", "Web", "Setup", "Plans", "Reports", "Studies", "Alerts", "Influx", "Export", "Analysis",
        "Acquisition", "Pages", "Runs", "Configuration",
    ];

    private static Types Service => Types.InAssembly(typeof(JsonFormat).Assembly);

    private static string?[] Namespaces => [.. typeof(JsonFormat).Assembly.GetTypes().Select(type => type.Namespace).Distinct()];

    [Fact]
    public void NoFolderUsesOneAboveIt()
    {
        var upward = Layers.Index().Skip(1).SelectMany(
            layer => Users(Service.That().ResideInNamespace($"{Root}.{layer.Item}"), Layers[..layer.Index]));

        Assert.Empty(upward);
    }

    [Fact]
    public void TheTypesThatAllShareUseNoFolder() =>
        Assert.Empty(Users(Service.That().ResideInNamespaceMatching($"^{Root}$"), Layers));

    [Fact]
    public void EveryFolderHasItsPlace()
    {
        var folders = Namespaces.Where(name => name?.StartsWith($"{Root}.", StringComparison.Ordinal) == true)
            .Select(name => name!.Split('.')[3]);

        Assert.Equal(Layers.Order(), folders.Distinct().Order());
    }

    [Fact]
    public void AUseIsSeen() => Assert.NotEmpty(Users(Service.That().ResideInNamespace($"{Root}.Runs"), ["Configuration"]));

    private static string[] Users(PredicateList types, string[] folders)
    {
        Assert.NotEmpty(types.GetTypes());
        var result = types.ShouldNot().HaveDependencyOnAny([.. folders.Select(folder => $"{Root}.{folder}")]).GetResult();
        return [.. result.FailingTypes.Select(type => $"{type.FullName}: {type.Explanation}")];
    }
}
