using System.Net;
using System.Net.Http.Json;

namespace Cardan.Rig.Service.Tests.Setup;

public sealed class SetupRouteTests : IDisposable
{
    private const string Typed = """
        {
          "Devices": [ { "Protocol": "simulator" } ],
          "Web": { "AccessToken": "a-secret-of-sixteen-letters" }
        }
        """;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task APageSeesNoSecretOpensNoOtherFileAndARefusalChangesNothing()
    {
        var cancel = TestContext.Current.CancellationToken;
        var (config, notes) = (_scratch.Write("rig.json", Typed), _scratch.Write("notes.txt", "1,2,3\n"));
        using var service = ServiceProcess.Start(_scratch.Folder, config, "--offer-port", _scratch.PathOf("board"));
        service.Http.DefaultRequestHeaders.Authorization = new("Bearer", "a-secret-of-sixteen-letters");
        async Task AssertRefusedAsync(Task<HttpResponseMessage> request, string words)
        {
            using var reply = await request;
            Assert.Equal(HttpStatusCode.BadRequest, reply.StatusCode);
            Assert.Contains(words, await reply.Content.ReadAsStringAsync(cancel), StringComparison.Ordinal);
        }

        Task<HttpResponseMessage> UseAsync(string port, params string[] columns) =>
            service.Http.PatchAsJsonAsync("/api/setup", new { devices = new[] { new { port, columns } } }, cancel);

        Assert.DoesNotContain("secret", service.Get("/api/setup").GetRawText(), StringComparison.Ordinal);
        await AssertRefusedAsync(service.Http.PostAsJsonAsync("/api/setup/listen", new { port = notes }, cancel), "serial ports");
        await AssertRefusedAsync(UseAsync(notes, "time_us", "input", "output"), "serial ports");
        await AssertRefusedAsync(UseAsync(_scratch.PathOf("board"), "time_us", "input"), "output");

        Assert.Equal(Typed, await File.ReadAllTextAsync(config, cancel));
        Assert.Equal("recording", service.Get("/api/runs/latest").GetProperty("state").GetString());
    }
}
