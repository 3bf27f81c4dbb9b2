using System.Net;
using System.Text.Json;

namespace Cardan.Rig.Service.Tests.Plans;

public sealed class PlanTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void APlanKeepsNoShortRunAndCarriesOnAfterARestart()
    {
        string id;
        using (var service = ServiceProcess.Start(_scratch.Folder, null))
        {
            Assert.Equal(HttpStatusCode.BadRequest, Create(service, rpm: 20).StatusCode);
            Create(service, rpm: 600).EnsureSuccessStatusCode();
            id = service.Get("/api/plans")[0].GetProperty("id").GetString()!;
            Assert.Equal(HttpStatusCode.BadRequest, service.Post("/api/runs").StatusCode);

            // An answer to another prompt, as from a double click, does nothing.
            service.Post($"/api/plans/{id}/commands", new { command = "skip", point = 1, stage = "angle" });
            Answer(service, id, "proceed", 0);
            WaitAt(service, 0, "recording");
            service.Post("/api/runs/current/stop");
            Assert.Contains(
                "The run ended after", WaitAt(service, 0, "angle").GetProperty("problem").GetString(), StringComparison.Ordinal);
            Answer(service, id, "skip", 0);
            Answer(service, id, "proceed", 1);
            WaitAt(service, 1, "stopped");
            service.Stop();
        }

        using var again = ServiceProcess.Start(_scratch.Folder, null);
        again.Post($"/api/plans/{id}/start").EnsureSuccessStatusCode();
        Answer(again, id, "proceed", 0);
        WaitAt(again, 0, "stopped");

        var rows = again.Get($"/api/views/campaign?plan={id}").GetProperty("table").GetProperty("rows").EnumerateArray();
        Assert.Equal(["8 Agrees", "16 Agrees"], rows.Select(row => $"{row[0]} {row[row.GetArrayLength() - 1]}"));
        Assert.Equal(2, again.Get("/api/runs").EnumerateArray().Count(run => run.GetProperty("tags").GetArrayLength() > 0));
    }

    private static HttpResponseMessage Create(ServiceProcess service, double rpm) =>
        service.Post("/api/plans", new { name = "A", anglesDeg = new[] { 8, 16 }, speedsRpm = new[] { rpm }, seconds = 4 });

    private static void Answer(ServiceProcess service, string id, string command, int point)
    {
        WaitAt(service, point, "angle");
        service.Post($"/api/plans/{id}/commands", new { command, point, stage = "angle" }).EnsureSuccessStatusCode();
    }

    private static JsonElement WaitAt(ServiceProcess service, int point, string stage)
    {
        JsonElement progress = default;
        service.WaitFor(
            $"point {point} to be at '{stage}'",
            () => (progress = service.Get("/api/plans/progress")).GetProperty("point").GetInt32() == point
                && progress.GetProperty("stage").GetString() == stage);
        return progress;
    }
}
