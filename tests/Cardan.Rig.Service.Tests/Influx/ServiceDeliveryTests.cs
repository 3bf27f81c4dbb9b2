using System.Text;
using System.Text.Json;

namespace Cardan.Rig.Service.Tests.Influx;

/// <summary>The whole service, with the simulated bench and a real InfluxDB.</summary>
public sealed class ServiceDeliveryTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void AfterBothSidesAreKilledEveryRevolutionAndSampleArrivesOnce()
    {
        using var server = new InfluxServer();
        var config = Configure(new { server.Url });
        using (var service = ServiceProcess.Start(_scratch.Folder, config))
        {
            service.WaitFor("revolutions in InfluxDB", () => server.Count("cardan_revolution", "number") > 0);
            server.Kill();
            service.WaitFor("a backlog", () => Influx(service).GetProperty("pending").GetInt64() > 500);
        }

        var id = Runs(config)[0].GetProperty("id").GetString();
        using (var service = ServiceProcess.Start(_scratch.Folder, config))
        {
            service.Post("/api/runs/current/stop").EnsureSuccessStatusCode();
            server.Start();
            service.WaitFor("an empty backlog", () => Influx(service).GetProperty("pending").GetInt64() == 0);
        }

        var revolutions = Runs(config)[1].GetProperty("revolutions").GetInt32();
        double[] Column(string field, string measurement) =>
            [.. server.Query($"SELECT {field} FROM {measurement} WHERE run = '{id}'").Select(row => row[field].GetDouble())];
        var (turns, samples) = (Column("time_s", "cardan_revolution"), Column("time_s", "cardan_sample"));
        Assert.Equal(Enumerable.Range(1, revolutions).Select(number => (double)number), Column("number", "cardan_revolution"));
        Assert.InRange(samples[0], 0, turns[3]);
        Assert.InRange(samples[^1], turns[^3], double.MaxValue);
        Assert.Equal(1000 * (samples[^1] - samples[0]) + 1, samples.Length, 1.0);
        Assert.All(samples.Zip(samples.Skip(1)), pair => Assert.InRange(pair.Second - pair.First, 1e-5, 2e-3));
    }

    [Fact]
    public void AWrongPasswordShowsInTheStatusAndTheLogButIsKeptNowhereAndRecordingGoesOn()
    {
        const string Secret = "wrong-s3cret";
        using var server = new InfluxServer("auth-enabled = true");
        server.CreateAdmin("lab", "right");
        var config = Configure(new { server.Url, User = "lab", Password = Secret });
        using var service = ServiceProcess.Start(_scratch.Folder, config);

        service.WaitFor("the error in the log", () => service.Log.Contains("Influx:Password", StringComparison.Ordinal));
        service.WaitFor("more points to be recorded", () => Influx(service).GetProperty("pending").GetInt64() > 100);
        var status = service.Status();
        service.Stop();

        Assert.Contains("401", status.GetProperty("influx").GetProperty("error").GetString(), StringComparison.Ordinal);
        Assert.Equal("complete", Runs(config)[0].GetProperty("state").GetString());
        var files = Directory.GetFiles(_scratch.PathOf("data")).Select(file => File.ReadAllText(file, Encoding.Latin1));
        Assert.All([service.Log, status.ToString(), .. files], text => Assert.DoesNotContain(Secret, text, StringComparison.Ordinal));
    }

    private static JsonElement Influx(ServiceProcess service) => service.Status().GetProperty("influx");

    private JsonElement Runs(string config) => CardanProgram.Json(_scratch.Folder, "runs", "--config", config);

    private string Configure(object influx) => _scratch.Write("rig.json", $$"""
        {
          "Driveline": { "Joints": [ { "AngleDeg": 12 } ] },
          "Devices": [ { "Protocol": "simulator" } ],
          "Influx": {{JsonSerializer.Serialize(influx)}}
        }
        """);
}
