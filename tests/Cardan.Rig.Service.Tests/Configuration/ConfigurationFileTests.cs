using System.Collections;
using System.Text;
using Cardan.Core;
using Cardan.Rig.Drivers;
using Cardan.Rig.Service.Configuration;

namespace Cardan.Rig.Service.Tests.Configuration;

public sealed class ConfigurationFileTests : IDisposable
{
    private const string Clean = """
        // Стенд 7
        {
          "Rig": { "Name": "bench-7", "OutputInertiaKgM2": 0.05 },
          "Driveline": { "Joints": [ { "AngleDeg": 20 }, { "AngleDeg": 10, "PhaseDeg": 15 } ], "InputZeroDeg": 90 },
          "Channels": { "Input": { "CountsPerRev": 4096, "Wrap": 65536 }, "Output": { "CountsPerRev": 8192, "Reverse": true } },
          "Devices": [ { "Port": "COM3", "Protocol": "text" }, ],
          /* The default, spelt out. */ "Storage": { "Directory": "data" }
        }
        """;

    private readonly Scratch _scratch = new();
    private readonly List<string> _warnings = [];

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void DegreesBecomeRadiansAndPathsAreRelativeToTheFile()
    {
        var configuration = Load(Clean);

        var setup = configuration.ToSetup();
        Assert.Equal(
            [Math.PI / 9, Math.PI / 18],
            setup.Driveline.Joints.Select(joint => joint.BreakAngle),
            (a, b) => Math.Abs(a - b) < 1e-15);
        Assert.Equal(Math.PI / 12, setup.Driveline.Joints[1].Phase, 1e-15);
        Assert.Equal((Math.PI / 2, 0.05), (setup.InputZero, setup.OutputInertia));
        Assert.Equal((4096, 65536, false), (setup.Input.CountsPerRev, setup.Input.Wrap, setup.Input.Reverse));
        Assert.Equal((8192, null, true), (setup.Output.CountsPerRev, setup.Output.Wrap, setup.Output.Reverse));
        Assert.Equal(_scratch.PathOf("data"), configuration.Storage.Directory);
        Assert.Empty(_warnings);
    }

    [Theory]
    [InlineData("utf-8", true, "\r\n")]
    [InlineData("utf-8", false, "\r")]
    [InlineData("utf-16", true, "\r\n")]
    [InlineData("utf-16", false, "\n")]
    [InlineData("utf-16BE", true, "\n")]
    [InlineData("utf-32", true, "\n")]
    [InlineData("windows-1251", false, "\r\n")]
    public void AFileReadsTheSameHoweverItWasSaved(string encodingName, bool mark, string lineEnd)
    {
        var expected = ConfigurationJson.Write(Load(Clean));
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(encodingName) ?? Encoding.GetEncoding(encodingName);

        var saved = Load([.. mark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Clean.ReplaceLineEndings(lineEnd))]);

        Assert.Equal(expected, ConfigurationJson.Write(saved));
    }

    [Theory]
    [InlineData("\"AngleDeg\": 20", "\"angledeg\": \" 20.0\"")]
    [InlineData("4096", "\"0x1000\"")]
    [InlineData("\"text\"", "\"TEXT\"")]
    [InlineData("true", "\"True\"")]
    public void LetterCaseAndQuotesRoundAValueDoNotMatter(string clean, string typed) =>
        Assert.Equal(
            ConfigurationJson.Write(Load(Clean)),
            ConfigurationJson.Write(Load(Clean.Replace(clean, typed, StringComparison.Ordinal))));

    [Theory]
    [InlineData("\"AngleDeg\": 20", "\"AngelDeg\": 20", "line 4: Driveline.Joints[0].AngelDeg is not a known key. Did you mean AngleDeg?")]
    [InlineData("\"Name\"", "\"BandwidthHz\"", "It belongs at Analysis.BandwidthHz")]
    [InlineData("\"AngleDeg\": 10", "\"AngleDeg\": 95", "Joints[1].AngleDeg is '95', but must be at least 0 and under 90")]
    [InlineData("\"AngleDeg\": 10,", "", "Joints[1].AngleDeg is missing")]
    [InlineData("\"AngleDeg\": 20", "\"AngleDeg\": \"20°\"", "must be a number")]
    [InlineData("\"AngleDeg\": 20", "\"AngleDeg\": \"NaN\"", "must be a number")]
    [InlineData("\"AngleDeg\": 20", "\"AngleDeg\": null", "needs a value")]
    [InlineData("\"AngleDeg\": 20", "\"AngleDeg\": 20, \"angleDeg\": 21", "is given twice")]
    [InlineData("4096", "4096.5", "line 5: Channels.Input.CountsPerRev is '4096.5', but must be a whole number")]
    [InlineData("65536", "65535", "write 65536")]
    [InlineData("true", "\"yes\"", "must be true or false")]
    [InlineData("\"text\"", "\"serial\"", "must be one of text, qsb")]
    [InlineData("\"Port\": \"COM3\",", "", "Devices[0].Port")]
    [InlineData("}, ],", "}, { \"Port\": \"COM3\" } ],", "COM3 is named twice")]
    [InlineData("}, ],", "}, { \"Protocol\": \"simulator\" } ],", "list it alone")]
    [InlineData("{ \"Directory\": \"data\" }", "\"data\"", "Storage must be a set of keys")]
    [InlineData("0.05", "0,05", "Write decimals with a point")]
    [InlineData("\"data\"", "\"C:\\data\"", "backslash")]
    [InlineData("\"data\"", "\"C:\\temp\"", "control character")]
    [InlineData("\"bench-7\"", "“bench-7”", "line 3, column 20: this is not valid JSON. Use straight double quotes")]
    [InlineData("0.05 },", "0.05 }", "comma is probably missing")]
    [InlineData("\"data\" }", "\"data\"", "ends too soon")]
    public void AMistakeIsNamedWithItsPlace(string clean, string typed, string message)
    {
        var error = Assert.ThrowsAny<BadInputException>(() => Load(Clean.Replace(clean, typed, StringComparison.Ordinal)));

        Assert.StartsWith(_scratch.PathOf("rig.json"), error.Message, StringComparison.Ordinal);
        Assert.Contains(message, error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(" \n", 1, "is empty")]
    [InlineData("// to do\n", 1, "not valid JSON")]
    [InlineData("[]", 1, "must be a set of keys")]
    [InlineData("[", 1000, "not valid JSON")]
    [InlineData("1,2,3\n", 200_000, "at most 1 MiB")]
    public void AFileOfAnotherKindIsRefused(string text, int times, string message) => Assert.Contains(
        message, Assert.ThrowsAny<BadInputException>(() =>
            Load(string.Concat(Enumerable.Repeat(text, times)))).Message, StringComparison.Ordinal);

    [Fact]
    public void TheEnvironmentOverridesKeysAndAddsToLists()
    {
        var configuration = Load(
            Clean,
            ("CARDAN_Driveline__Joints__1__AngleDeg", "7.5"),
            ("CARDAN_DEVICES__1__PORT", "COM4"),
            ("CARDAN_Driveline__InputZeroDeg", ""),
            ("CARDAN_Alarms__SpeedRpm", "3000"),
            ("CARDAN", "/opt/cardan/cardan"),
            ("CARDAN_SCRATCH", "/tmp"));

        Assert.Equal([(20, 0), (7.5, 15)], configuration.Driveline.Joints.Select(joint => (joint.AngleDeg, joint.PhaseDeg)));
        Assert.Equal(["COM3", "COM4"], configuration.Devices.Select(device => device.Port));
        Assert.Equal((null, 3000), (configuration.Driveline.InputZeroDeg, configuration.Alarms.SpeedRpm));
        Assert.Empty(_warnings);
    }

    [Theory]
    [InlineData("CARDAN_Rig__Nme", "x", "Did you mean Name?")]
    [InlineData("CARDAN_Rig__OutputInertiaKgM2", "0,05", "with a point for decimals")]
    [InlineData("CARDAN_Devices__5__Port", "COM4", "from 0 to 1")]
    public void ABadOverrideIsBlamedOnItsVariable(string name, string value, string message)
    {
        var error = Assert.ThrowsAny<BadInputException>(() => Load(Clean, (name, value)));

        Assert.StartsWith($"Environment variable {name}", error.Message, StringComparison.Ordinal);
        Assert.Contains(message, error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void DoubtfulDefaultsAndAVariableWithSingleUnderscoresAreWarnedOf()
    {
        Load("{}", ("CARDAN_INFLUX_TOKEN", "hunter2"));

        Assert.Collection(
            _warnings,
            text => Assert.EndsWith("CARDAN_INFLUX__TOKEN.", text, StringComparison.Ordinal),
            text => Assert.Contains("straight shaft", text, StringComparison.Ordinal),
            text => Assert.Contains("Channels.Input.CountsPerRev", text, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("""{ "Influx": { "Token": hunter2 } }""")]
    [InlineData("""{ "Influx": { "Tokn": "hunter2" } }""")]
    [InlineData("""{ "Influx": { "Url": "htp://me:hunter2@127.0.0.1" } }""")]
    public void NoMessageRepeatsASecret(string text) =>
        Assert.DoesNotContain("hunter2", Assert.ThrowsAny<BadInputException>(() => Load(text)).Message, StringComparison.Ordinal);

    [Fact]
    public void WithNoFileItIsTheSimulatedBench()
    {
        var configuration =
            ConfigurationFile.Load(null, new Hashtable { ["CARDAN_Devices__0__Simulator__SpeedRpm"] = "50" }, _warnings.Add);

        var device = Assert.Single(configuration.Devices);
        Assert.Equal((Protocol.Simulator, 50), (device.Protocol, device.Simulator!.SpeedRpm));
        Assert.Empty(_warnings);
    }

    private RigConfiguration Load(string text, params (string Name, string Value)[] environment) =>
        Load(Encoding.UTF8.GetBytes(text), environment);

    private RigConfiguration Load(byte[] bytes, params (string Name, string Value)[] environment)
    {
        File.WriteAllBytes(_scratch.PathOf("rig.json"), bytes);
        return ConfigurationFile.Load(_scratch.PathOf("rig.json"), environment.ToDictionary(), _warnings.Add);
    }
}
