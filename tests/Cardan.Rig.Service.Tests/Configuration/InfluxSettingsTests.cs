using Cardan.Core;
using Cardan.Rig.Service.Configuration;

namespace Cardan.Rig.Service.Tests.Configuration;

public sealed class InfluxSettingsTests
{
    [Theory]
    [InlineData("""{ "Url": "localhost:8086" }""", "Url")]
    [InlineData("""{ "Url": "http://lab:secret@127.0.0.1:99999" }""", "Url")]
    [InlineData("""{ "Url": "http://lab:12/secret@127.0.0.1" }""", "Url")]
    [InlineData("""{ "Url": "http://127.0.0.1/write?p=secret" }""", "Url")]
    [InlineData("""{ "Database": "cardan" }""", "Url")]
    [InlineData("""{ "Url": "http://127.0.0.1", "Version": 4 }""", "Version")]
    [InlineData("""{ "Url": "http://127.0.0.1", "Token": "secret" }""", "Token")]
    [InlineData("""{ "Url": "http://127.0.0.1", "Password": "secret" }""", "User")]
    [InlineData("""{ "Url": "http://127.0.0.1", "Database": " " }""", "Database")]
    [InlineData("""{ "Url": "http://127.0.0.1", "SampleRateHz": -1 }""", "SampleRateHz")]
    [InlineData("""{ "Url": "http://127.0.0.1", "Version": 2, "Token": "secret" }""", "Org")]
    [InlineData("""{ "Url": "http://127.0.0.1", "Version": 2, "Org": "lab", "Database": "x" }""", "Database")]
    [InlineData("""{ "Url": "http://127.0.0.1", "Version": 3, "Token": "secret\nmore" }""", "Token")]
    public void ABadSettingIsNamedAndNoSecretIsRepeated(string json, string key)
    {
        var error = Assert.Throws<BadInputException>(() => ConfigurationJson.Read<InfluxSettings>(json, "rig.json"));

        Assert.Contains(key, error.Message, StringComparison.Ordinal);
        Assert.DoesNotContain("secret", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void SecretsAreNeitherPrintedNorStored()
    {
        var settings = new InfluxSettings { Url = "https://lab:secret@127.0.0.1:8086/", Password = "secret", Token = "secret" };

        Assert.DoesNotContain("secret", settings + ConfigurationJson.Write(settings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void TheExampleForEachVersionLoads(int version)
    {
        var path = Path.Combine(AppContext.BaseDirectory, "config", $"influxdb-{version}.json");

        var influx = ConfigurationFile.Load(path, new Dictionary<string, string>(), Assert.Fail).Influx;

        Assert.Equal((true, version, "cardan"), (influx.Enabled, influx.Version, influx.Target));
    }
}
