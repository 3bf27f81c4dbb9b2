using System.Net;
using System.Text;
using System.Text.Json;

namespace Cardan.Rig.Service.Tests.Web;

public sealed class ApiTests(StoredBench bench) : IClassFixture<StoredBench>
{
    private ServiceProcess Service => bench.Service;

    [Theory]
    [InlineData("GET", "/api/runs", "Host", "other.example", HttpStatusCode.BadRequest)]
    [InlineData("POST", "/api/runs", "Origin", "http://other.example", HttpStatusCode.Forbidden)]
    [InlineData("POST", "/api/runs", "Origin", "null", HttpStatusCode.Forbidden)]
    [InlineData("POST", "/api/runs/current/stop", "Sec-Fetch-Site", "same-site", HttpStatusCode.Forbidden)]
    [InlineData("GET", "/api/runs", "Host", "localhost", HttpStatusCode.OK)]
    public void ForeignHostsAndCrossSiteRequestsAreRefused(
        string method, string route, string header, string value, HttpStatusCode expected) =>
        Assert.Equal(expected, Send(Service, method, route, null, (header, value)).Status);

    [Theory]
    [InlineData("/api/runs/..%2Frig.json", HttpStatusCode.NotFound, "no run")]
    [InlineData("/api/runs/..%5Cdata%5C20260301-090000/export", HttpStatusCode.NotFound, "no run")]
    [InlineData("/api/regression?runs=../data/20260301-090000&y=order2_rad", HttpStatusCode.NotFound, "no run")]
    [InlineData("/api/runs/latest/export?format=xls", HttpStatusCode.BadRequest, "csv, parquet")]
    [InlineData("/api/runs/latest/summary?driveline={\"Joints\":[{\"AngleDeg\":91}]}", HttpStatusCode.BadRequest, "AngleDeg")]
    [InlineData("/api/views/runs/latest/stretch?from=2&to=NaN", HttpStatusCode.BadRequest, "'to'")]
    public void ABadRequestIsExplained(string route, HttpStatusCode status, string words)
    {
        var reply = Send(Service, "GET", route);

        Assert.Equal(status, reply.Status);
        Assert.Contains(words, JsonElement.Parse(reply.Body).GetProperty("detail").GetString(), StringComparison.Ordinal);
    }

    [Fact]
    public void ABodyPastTheLimitOrWithAnUnknownKeyStartsNoRun()
    {
        Assert.Equal(
            HttpStatusCode.RequestEntityTooLarge,
            Send(Service, "POST", "/api/runs", $$"""{"notes":"{{new string('x', 70_000)}}"}""").Status);
        Assert.Equal(HttpStatusCode.BadRequest, Send(Service, "POST", "/api/runs", """{"nmae":"x"}""").Status);
        Assert.Equal(JsonValueKind.Null, Service.Status().GetProperty("run").ValueKind);
    }

    [Fact]
    public void EveryRouteOfTheOpenApiDocumentIsInTheManual()
    {
        var manual = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "docs", "http-api.md"));

        var routes = Service.Get("/openapi.json").GetProperty("paths").EnumerateObject().Select(path => path.Name).ToArray();

        Assert.Superset(
            new HashSet<string> { "/api/status", "/api/runs", "/api/runs/current/stop", "/healthz", "/metrics" },
            routes.ToHashSet());
        Assert.All(routes, route => Assert.Contains($"{route}`", manual, StringComparison.Ordinal));
    }

    [Fact]
    public void HealthAndMetricsTellOfTheAbsentDevice()
    {
        Service.WaitFor("the fault", () => Service.Get("/healthz").GetProperty("status").GetString() == "degraded");

        Assert.Contains(
            "cardan_device_connected{port=\"absent\",rig=\"bench\"} 0",
            Send(Service, "GET", "/metrics").Body,
            StringComparison.Ordinal);
    }

    [Fact]
    public void AParquetDownloadIsWhole()
    {
        var body = Send(Service, "GET", $"/api/runs/{bench.RunUpId}/export?format=parquet&kind=revolutions").Body;

        Assert.Equal(("PAR1", "PAR1"), (body[..4], body[^4..]));
    }

    [Fact]
    public void AStretchFromTheMiddleOfARunKeepsTheConfiguredZeroAcrossWraps()
    {
        var plot = Service.Get($"/api/views/runs/{bench.OddCountsId}/stretch?from=15&to=15.2").GetProperty("plots").GetProperty("epsilon");

        var theory = plot.GetProperty("series")[1];
        var points = theory.GetProperty("x").EnumerateArray().Zip(theory.GetProperty("y").EnumerateArray())
            .Where(point => point.Second.ValueKind == JsonValueKind.Number).ToArray();
        Assert.InRange(points.Length, 390, 402);
        Assert.All(
            points,
            point => Assert.Equal(StoredBench.OddCounts.OutputMotion(point.First.GetDouble()).Epsilon, point.Second.GetDouble(), 25.0));
    }

    [Fact]
    public void TheNetworkNeedsATokenAndATokenIsNeededByEveryRoute()
    {
        const string Token = "sixteen-letters-or-more";
        using var scratch = new Scratch();
        CardanProgram.Run(scratch.Folder, "run", "--urls", "http://0.0.0.0:0").AssertRefused("access token");

        var start = CardanProgram.StartInfo(scratch.Folder, "run");
        start.Environment["CARDAN_Web__AccessToken"] = Token;
        using var service = ServiceProcess.Start(start);

        Assert.All(["/", "/api/status", "/healthz", "/metrics", "/api/views/runs"], route =>
        {
            Assert.Equal(
                HttpStatusCode.Unauthorized,
                Send(service, "GET", route, null, ("Authorization", "Bearer sixteen-letters-or-less")).Status);
            Assert.Equal(HttpStatusCode.OK, Send(service, "GET", route, null, ("Authorization", $"Bearer {Token}")).Status);
        });
        service.Stop();
        Assert.DoesNotContain(
            Token,
            service.Log + string.Concat(Directory.GetFiles(scratch.PathOf("data")).Select(File.ReadAllText)),
            StringComparison.Ordinal);
    }

    [Fact]
    public async Task ABrowserThatStopsReadingHoldsUpNeitherRecordingNorShutdown()
    {
        using var scratch = new Scratch();
        using var service = ServiceProcess.Start(scratch.Folder, null);
        using var stalled = await service.Http.GetAsync(
            "/api/views/live?revolutions=64",
            HttpCompletionOption.ResponseHeadersRead,
            TestContext.Current.CancellationToken);

        service.WaitFor("revolutions", () => service.Status().GetProperty("run").GetProperty("revolutions").GetInt32() > 50);

        Assert.Equal(0, service.Status().GetProperty("lostSamples").GetInt32());
        service.Stop();
    }

    private static (HttpStatusCode Status, string Body) Send(
        ServiceProcess service, string method, string route, string? body = null, params (string Name, string Value)[] headers)
    {
        using var request = new HttpRequestMessage(new(method), route)
        {
            Content = body is null ? null : new StringContent(body, Encoding.UTF8, "application/json"),
        };
        request.Headers.ExpectContinue = body is not null;
        Array.ForEach(headers, header => request.Headers.TryAddWithoutValidation(header.Name, header.Value));
        using var reply = service.Http.Send(request);
        return (reply.StatusCode, reply.Content.ReadAsStringAsync().GetAwaiter().GetResult());
    }
}
