using NetArchTest.Rules;

namespace Cardan.Core.Tests;

public sealed class LayerTests
{
    private const string Root = "Cardan.Core";

    private static readonly Dictionary<string, string[]> MayUse = new()
    {
        ["Comparison"] = ["Timing", "Sampling", "Dynamics", "Kinematics", "Signals"],
        ["Timing"] = ["Sampling", "Signals"],
        ["Studies"] = ["Kinematics", "Signals"],
        ["Dynamics"] = ["Kinematics", "Signals"],
        ["Sampling"] = [],
        ["Kinematics"] = [],
        ["Signals"] = [],
        ["Statistics"] = [],
        ["Strength"] = [],
    };

    [Fact]
    public void EachFolderUsesOnlyThoseUnderIt() =>
        Assert.Empty(MayUse.SelectMany(folder => Users(folder.Key, MayUse.Keys.Except([folder.Key, .. folder.Value]))));

    [Fact]
    public void EveryFolderHasItsPlace()
    {
        var names = typeof(Units).Assembly.GetTypes().Select(type => type.Namespace?.Split('.')).OfType<string[]>();

        Assert.Equal(MayUse.Keys.Order(), names.Where(name => name is ["Cardan", _, _, ..]).Select(name => name[2]).Distinct().Order());
    }

    [Fact]
    public void AUseIsSeen() => Assert.NotEmpty(Users("Comparison", ["Timing"]));

    private static IEnumerable<string> Users(string folder, IEnumerable<string> used) =>
        Types.InAssembly(typeof(Units).Assembly).That().ResideInNamespace($"{Root}.{folder}")
            .ShouldNot().HaveDependencyOnAny([.. used.Select(name => $"{Root}.{name}")])
            .GetResult().FailingTypes.Select(type => $"{type.FullName}: {type.Explanation}");
}
