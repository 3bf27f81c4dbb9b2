using System.Text;
using System.Text.Json;
using Cardan.Core;
using Cardan.Rig.Service.Configuration;
using Cardan.Rig.Service.Setup;

namespace Cardan.Rig.Service.Tests.Setup;

public sealed class SetupFileTests : IDisposable
{
    private const string Typed = """
        // Our bench { by the window
        {
          "rig": { "name": "B" /* , */ },
          "Driveline": {
            "Joints": [
              { "AngleDeg": 12 },   // at the motor
              { "AngleDeg": 12, "PhaseDeg": 3 } // at the brake
            ]
          },
          "Devices": [ { "Port": "COM3", "Columns": ["time_us", "input", "output"] } ],
          "Web": { "AccessToken": "sixteen-letters-or-more" }  // keep "this"
        }

        """;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("\n")]
    [InlineData("\r\n")]
    public void OnlyWhatChangedIsRewrittenAndTheOldFileIsKept(string lineEnd)
    {
        const string Expected = """
            // Our bench { by the window
            {
              "rig": { "name": "Стенд \"2\"", "OutputInertiaKgM2": 0.05 /* , */ },
              "Driveline": {
                "Joints": [
                  { "AngleDeg": 15.5 },   // at the motor
                  { "AngleDeg": 12, "PhaseDeg": 3 }, // at the brake
                  { "AngleDeg": 0 }
                ]
              },
              "Devices": [ { "Port": "COM3", "Columns": ["time_us", "input", "output"] } ],
              "Web": { "AccessToken": "sixteen-letters-or-more" },  // keep "this"
              "Alarms": { "OutputEpsilon": null }
            }

            """;
        var file = new SetupFile(_scratch.Write("cardan.json", Typed.ReplaceLineEndings(lineEnd)));

        Save(file, """{ "rig": { "name": "Стенд \"2\"", "outputInertiaKgM2": 0.05 }, "alarms": { "outputEpsilon": null } }""");
        Save(file, """{ "driveline": { "joints": [ { "angleDeg": 15.5 }, { "angleDeg": 12, "phaseDeg": 3 }, { "angleDeg": 0 } ] } }""");

        Assert.Equal(Expected.ReplaceLineEndings(lineEnd), File.ReadAllText(file.Path));
        Assert.Equal(Typed.ReplaceLineEndings(lineEnd), File.ReadAllText(Assert.Single(Directory.GetFiles(_scratch.Folder, "*.bak"))));
    }

    [Theory]
    [InlineData(Typed)]
    [InlineData("{}")]
    [InlineData("""{"Driveline":{"Joints":[{"AngleDeg":1}/*a*/,/*b*/{"AngleDeg":2},],},"Channels":{/*c*/},"Devices":[]}""")]
    [InlineData(null)]
    public void AnyChangeIsReadBackAsItWasAskedAndLosesNoComment(string? typed)
    {
        var file = new SetupFile(_scratch.Write("cardan.json", typed ?? ConfigurationTemplate.For("COM3")));
        int Comments() => File.ReadAllText(file.Path).Split(["//", "/*"], StringSplitOptions.None).Length;
        var (random, comments) = (new Random(5), Comments());
        for (var n = 0; n < 40; n++)
        {
            object Device(string port, params string[] columns) => new { port, baud = random.Next(2) == 0 ? 9600 : (int?)null, columns };
            var change = new
            {
                driveline = new
                {
                    joints = Enumerable.Range(0, random.Next(1, 5))
                        .Select(_ => new { angleDeg = random.Next(3), planeDeg = 180 * random.Next(2) }),
                    inputZeroDeg = random.Next(2) == 0 ? random.NextDouble() : (double?)null,
                },
                channels = new { output = new { reverse = random.Next(2) == 0, countsPerRev = 1024 << random.Next(5) } },
                devices = random.Next(3) switch
                {
                    0 => [new { protocol = "simulator" }],
                    1 => [Device(@"\\.\COM10", "input", "output")],
                    _ => new[] { Device("COM1", "input"), Device("COM2", "time_ms", "output") },
                },
            };

            var wanted = Save(file, JsonSerializer.Serialize(change));

            Assert.Equal(ConfigurationJson.Write(wanted), ConfigurationJson.Write(file.Read()));
            Assert.Equal(comments, Comments());
        }
    }

    [Fact]
    public void ACommentInALegacyCodePageKeepsItsBytes()
    {
        byte[] comment = [.. "// "u8, 0xD1, 0xF2, 0xE5, 0xED, 0xE4, (byte)'\n'];
        File.WriteAllBytes(_scratch.PathOf("cardan.json"), [.. comment, .. Encoding.ASCII.GetBytes("{}")]);

        Save(new(_scratch.PathOf("cardan.json")), """{ "rig": { "name": "B" } }""");

        Assert.Equal([.. comment, .. "{ \"Rig\": { \"Name\": \"B\" } }\n"u8], File.ReadAllBytes(_scratch.PathOf("cardan.json")));
    }

    [Theory]
    [InlineData("""{ "web": { "urls": "http://0.0.0.0:80" } }""", "web cannot be set")]
    [InlineData("""{ "storage": { "directory": "elsewhere" } }""", "storage cannot be set")]
    [InlineData("""{ "analysis": { "calibration": "other.json" } }""", "analysis.calibration cannot be set")]
    [InlineData("""{ "analysis": [] }""", "analysis")]
    [InlineData("""{ "channels": { "input": { "countsPerRev": 1 } } }""", "CountsPerRev")]
    public void APageSetsNoAddressPathOrImpossibleValue(string change, string message)
    {
        var file = new SetupFile(_scratch.Write("cardan.json", Typed));

        Assert.Contains(message, Assert.ThrowsAny<BadInputException>(() => Save(file, change)).Message, StringComparison.OrdinalIgnoreCase);
        Assert.Equal(Typed, File.ReadAllText(file.Path));
    }

    [Fact]
    public void NewCountsDropTheZeroAndTheCalibrationThatWereMadeWithTheOld()
    {
        var file = new SetupFile(
            _scratch.Write("cardan.json", """{ "Driveline": { "InputZeroDeg": 5 }, "Analysis": { "Calibration": "c.json" } }"""));

        Save(file, """{ "channels": { "input": { "keepsZero": true } } }""");
        Assert.True(file.Read() is { Driveline.InputZeroDeg: 5, Analysis.Calibration: not null });

        Save(file, """{ "channels": { "input": { "reverse": true } } }""");
        Assert.True(file.Read() is { Driveline.InputZeroDeg: null, Analysis.Calibration: null });
    }

    private static RigConfiguration Save(SetupFile file, string change)
    {
        var wanted = SetupSettings.Changed(file.Read(), JsonElement.Parse(change), []);
        file.Write(file.Draft(wanted).Text);
        return wanted;
    }
}
