using Cardan.Rig.Service.Configuration;
using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Tests.Runs;

public sealed class StoredSetupTests
{
    private static readonly string[] Sections = ["Rig", "Driveline", "Channels", "Analysis", "Alarms"];

    /// <summary>A key that is added to the configuration fails here until <see cref="StoredSetup"/> has it.</summary>
    [Fact]
    public void EveryKeyOfTheAnalysisIsStored()
    {
        var (rig, next) = (new RigConfiguration(), 1);
        var keys = SettingKeys.Of(typeof(RigConfiguration)).Where(key => Sections.Contains(key.Name)).ToArray();
        Array.ForEach(keys, key => key.SetValue(rig, Filled(key.PropertyType, null, ref next)));

        var stored = StoredSetup.Read(StoredSetup.Write(rig));

        Assert.InRange(next, 40, 1000);
        Assert.All(keys, key => Assert.Equal(ConfigurationJson.Write(key.GetValue(rig)!), ConfigurationJson.Write(key.GetValue(stored)!)));
    }

    [Fact]
    public void KeysThatALaterVersionAddsArePassedOver()
    {
        var json = StoredSetup.Write(new() { Rig = new() { Name = "kept" } })
            .Replace("\"Name\"", "\"Later\":[1],\"Name\"", StringComparison.Ordinal);

        Assert.Equal("kept", StoredSetup.Read(json).Rig.Name);
    }

    /// <summary>Each value differs from its default and from every other.</summary>
    private static object Filled(Type type, object? usual, ref int next)
    {
        type = SettingKeys.Plain(type);
        if (SettingKeys.ItemOf(type) is { } item)
        {
            var list = Array.CreateInstance(item, 1);
            list.SetValue(Filled(item, null, ref next), 0);
            return list;
        }

        if (SettingKeys.IsSection(type))
        {
            var section = Activator.CreateInstance(type)!;
            foreach (var key in SettingKeys.Of(type))
            {
                key.SetValue(section, Filled(key.PropertyType, key.GetValue(section), ref next));
            }

            return section;
        }

        next++;
        if (type == typeof(bool))
        {
            return usual is not true;
        }

        return type.IsEnum ? Enum.ToObject(type, 1) : Convert.ChangeType(1000 + next, type, null);
    }
}
