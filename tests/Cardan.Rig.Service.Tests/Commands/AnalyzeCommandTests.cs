using System.Globalization;
using System.Text.Json;
using Cardan.Rig.Service.Runs;
using Cardan.Rig.Service.Tests.Runs;

namespace Cardan.Rig.Service.Tests.Commands;

public sealed class AnalyzeCommandTests : IDisposable
{
    private static readonly TrueBench Bench = new(700, new TrueJoint(14));

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void ALogGivesItsSummaryAndEachSamplesMotion()
    {
        var summary = CardanProgram.Json(_scratch.Folder, "analyze", Log(Bench), "--config", Config(14), "--out", "motion.csv");

        Assert.Equal((8000, "agrees"), (summary.GetProperty("samples").GetInt32(), summary.GetProperty("verdict").GetString()));
        Assert.Equal(14, AngleOf(summary), 0.005);
        var table = File.ReadLines(_scratch.PathOf("motion.csv")).Select(line => line.Split(',')).ToArray();
        double Cell(string[] row, string name) => double.Parse(row[Array.IndexOf(table[0], name)], CultureInfo.InvariantCulture);
        Assert.InRange(table.Length, 7000, 8001);
        Assert.All(table[500..^500].Where((_, n) => n % 20 == 0), row =>
        {
            Assert.Equal(Bench.OutputMotion(Cell(row, "time_s")).Epsilon, Cell(row, "epsilon_out"), 15.0);
            Assert.Equal(0.05 * Cell(row, "epsilon_out"), Cell(row, "torque_nm"), 1e-6);
        });
    }

    [Fact]
    public void ADisagreementIsAResultUnlessAgreementIsRequiredAndTheTrueAngleCanBeFitted()
    {
        string[] command = ["analyze", Log(Bench), "--config", Config(12)];

        var shown = CardanProgram.Run(_scratch.Folder, command);
        Assert.Equal(0, shown.ExitCode);
        Assert.Contains("the data fit 14°, not 12°", shown.Output, StringComparison.Ordinal);
        Assert.Equal(1, CardanProgram.Run(_scratch.Folder, [.. command, "--require-agreement"]).ExitCode);

        var fit = CardanProgram.Json(_scratch.Folder, [.. command, "--fit", "angle1"]).GetProperty("fit");
        Assert.Equal(14, fit.GetProperty("parameters")[0].GetProperty("valueDeg").GetDouble(), 0.005);
    }

    [Fact]
    public void ARunIsAnalysedAsRecordedAndSaysSoWhenItIsNot()
    {
        new RunStore(_scratch.PathOf("data")).Record(Bench, StoredRuns.Configuration(Bench, 12));

        Assert.Equal("disagrees", CardanProgram.Json(_scratch.Folder, "analyze", "latest").GetProperty("verdict").GetString());
        var corrected = CardanProgram.Json(_scratch.Folder, "analyze", "latest", "--config", Config(14));
        Assert.Equal("agrees", corrected.GetProperty("verdict").GetString());
        Assert.Contains("recorded with the geometry γ 12°", corrected.GetProperty("warnings")[0].GetString(), StringComparison.Ordinal);
    }

    [Fact]
    public void AConfigurationInTheFolderThatARunIgnoresIsPointedOut()
    {
        new RunStore(_scratch.PathOf("data")).Record(Bench, StoredRuns.Configuration(Bench, 12));
        string Warnings(double angleDeg)
        {
            File.Move(Config(angleDeg), _scratch.PathOf("cardan.json"), overwrite: true);
            return CardanProgram.Run(_scratch.Folder, "analyze", "latest").Error;
        }

        Assert.DoesNotContain("cardan.json", Warnings(12), StringComparison.Ordinal);
        Assert.Contains("differs under Driveline. To use the file, give --config cardan.json", Warnings(14), StringComparison.Ordinal);
    }

    [Fact]
    public void BadInputIsRefusedAndCostsNoFile()
    {
        var (log, config) = (Log(Bench), Config(14));
        var saved = File.ReadAllBytes(log);

        CardanProgram.Run(_scratch.Folder, "analyze", log).AssertRefused("--config");
        CardanProgram.Run(_scratch.Folder, "analyze", "absent.csv", "--config", config).AssertRefused("absent.csv");
        CardanProgram.Run(_scratch.Folder, "analyze", log, "--config", config, "--out", log).AssertRefused("an input");
        CardanProgram.Run(_scratch.Folder, "analyze", log, "--config", config, "--fit", "angle2").AssertRefused("angle2");
        CardanProgram.Run(_scratch.Folder, "analyze", log, "--config", config, "--jsno").AssertRefused("--jsno", "--help");
        CardanProgram.Run(_scratch.Folder, "analyze", "latest", "--rate", "5").AssertRefused("--rate is for logs");
        CardanProgram.Run(_scratch.Folder, "calibrate", log, "--config", config).AssertRefused("must be straight");
        Assert.Equal(saved, File.ReadAllBytes(log));
        Assert.Equal(2, Directory.GetFiles(_scratch.Folder).Length);
    }

    [Fact]
    public void ACalibrationFromAStraightShaftIsRemovedFromALaterLog()
    {
        var slight = new TrueBench(500, new TrueJoint(6)) { EncoderErrorRad = (0.003, 0.0003), Seed = 3 };
        var straight = slight with { Joints = [new(0)], Rpm = 310, Seed = 1 };
        Assert.NotInRange(AngleOf(CardanProgram.Json(_scratch.Folder, "analyze", Log(slight), "--config", Config(6))), 5.9, 6.1);

        var config = Config(6, """ "Analysis": { "Calibration": "encoders.json" } """);
        var calibration = CardanProgram.Run(_scratch.Folder, "calibrate", Log(straight), "--config", config);

        Assert.Contains("incremental one loses", calibration.Error, StringComparison.Ordinal);
        Assert.Equal(6, AngleOf(CardanProgram.Json(_scratch.Folder, "analyze", Log(slight), "--config", config)), 0.02);
        var moved = CardanProgram.Json(_scratch.Folder, "analyze", Log(slight with { InputZero = 2 }), "--config", config);
        Assert.False(moved.GetProperty("calibrated").GetBoolean());
        Assert.Contains("calibration was left out", moved.GetProperty("warnings")[0].GetString(), StringComparison.Ordinal);
    }

    private static double AngleOf(JsonElement summary) => summary.GetProperty("equivalentAngleDeg").GetProperty("value").GetDouble();

    private string Log(TrueBench bench) => _scratch.Write("log.csv", string.Join('\n', ["time_us,input,output", .. bench.Lines(), ""]));

    private string Config(double angleDeg, string more = "") => _scratch.Write("rig.json", $$"""
        {
          "Rig": { "OutputInertiaKgM2": 0.05 },
          "Driveline": { "Joints": [ { "AngleDeg": {{angleDeg}} } ] },
          "Channels": { "Input": { "CountsPerRev": 16384, "Wrap": 65536 }, "Output": { "CountsPerRev": 16384, "Wrap": 65536 } },
          {{more}}
        }
        """);
}
