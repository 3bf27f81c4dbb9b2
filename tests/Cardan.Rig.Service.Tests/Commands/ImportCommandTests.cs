using System.Globalization;
using System.Text.Json;

namespace Cardan.Rig.Service.Tests.Commands;

public sealed class ImportCommandTests : IDisposable
{
    private static readonly TrueBench Bench = new(700, new TrueJoint(14)) { Seconds = 6, RateHz = 1000 };

    private readonly Scratch _scratch = new();

    public ImportCommandTests() => _scratch.Write("cardan.json", """
        {
          "Driveline": { "Joints": [ { "AngleDeg": 14 } ] },
          "Channels": { "Input": { "CountsPerRev": 16384 }, "Output": { "CountsPerRev": 16384 } },
        }
        """);

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void TheRunGivesWhatItsLogGivesAndKeepsItsWarningsAndSamples()
    {
        _scratch.Write("log.csv", string.Join('\n', ["time_us,input,output", .. Bench.Lines(), "6000000,nan,5", ""]));

        var imported = CardanProgram.Run(_scratch.Folder, "import", "log.csv", "--name", "old log");

        var (run, log) = (Json("analyze", "latest"), Json("analyze", "log.csv"));
        Assert.Contains("line 6002 (input is 'nan')", imported.Error, StringComparison.Ordinal);
        Assert.Contains("agrees", imported.Output, StringComparison.Ordinal);
        Assert.Equal("old log", Assert.Single(Json("runs").EnumerateArray()).GetProperty("name").GetString());
        Assert.Equal(log.GetProperty("warnings").GetRawText(), run.GetProperty("warnings").GetRawText());
        Assert.Equal(AngleOf(log), AngleOf(run), 1e-9);

        CardanProgram.Run(_scratch.Folder, "export", "latest", "--raw", "--out", "raw.csv");
        Assert.Equal(AngleOf(log), AngleOf(Json("analyze", "raw.csv")), 1e-3);
    }

    [Fact]
    public void FilesWithDatesAndRatesOfTheirOwnMakeOneRun()
    {
        var start = new DateTime(2026, 1, 31, 23, 59, 57);
        string Save(string column, double first, double step, Func<double, double> read) => _scratch.Write(
            $"{column}.csv",
            $"time,{column}\n" + string.Concat(Enumerable.Range(0, (int)(Bench.Seconds / step)).Select(n => first + n * step).Select(t =>
                string.Create(CultureInfo.InvariantCulture, $"{start.AddTicks((long)Math.Round(t * 1e7)):O},{read(t)}\n"))));

        var info = Json(
            "import",
            Save("input", 0.20037, 0.001, t => Bench.InputCount(t)),
            Save("output", 0, 0.0004, t => Bench.OutputCount(t)),
            Save("torque_nm", 0, 0.25, _ => 42.5));

        var summary = Json("analyze", info.GetProperty("id").GetString()!);
        Assert.Equal("input.csv and output.csv and torque_nm.csv", info.GetProperty("name").GetString());
        Assert.Equal(6.2, info.GetProperty("duration").GetDouble(), 0.01);
        Assert.Equal("agrees", summary.GetProperty("verdict").GetString());
        Assert.Equal(14, AngleOf(summary), 0.01);
        Assert.Equal(42.5, summary.GetProperty("typical").GetProperty("sensorTorqueMeanNm").GetDouble(), 1e-9);
    }

    [Fact]
    public void ALogThatIsRefusedHalfWayLeavesNothingBehind()
    {
        _scratch.Write("log.csv", string.Join('\n', ["time_us,input,output", .. Bench.Lines(), "time_us,output,input", "1,2,3", ""]));

        CardanProgram.Run(_scratch.Folder, "import", "log.csv").AssertRefused("line 6002", "Split the file");

        Assert.Empty(Directory.GetFiles(_scratch.PathOf("data")));
        File.Delete(_scratch.PathOf("cardan.json"));
        CardanProgram.Run(_scratch.Folder, "import", "log.csv").AssertRefused("--config");
    }

    private static double AngleOf(JsonElement summary) => summary.GetProperty("equivalentAngleDeg").GetProperty("value").GetDouble();

    private JsonElement Json(params string[] arguments) => CardanProgram.Json(_scratch.Folder, arguments);
}
