namespace Cardan.Rig.Service.Web.Api;

/// <summary>The state of the bench, for scripts and monitors.</summary>
internal static class StatusRoutes
{
    public static void MapStatus(this IEndpointRouteBuilder app)
    {
        var routes = app.MapGroup("").WithTags("Status");
        routes.MapGet("/api/status", (ServiceStatus status) => status)
            .WithName("getStatus")
            .WithSummary("The current run, the devices, the latest results and the InfluxDB backlog.");
        routes.MapGet("/healthz", Check)
            .Produces<Health>()
            .Produces<Health>(StatusCodes.Status503ServiceUnavailable)
            .WithName("getHealth")
            .WithSummary("What needs attention. The status is 503 only while samples are not being stored.");
        routes.MapGet("/metrics", WriteMetricsAsync)
            .Produces<string>(contentType: "text/plain")
            .WithName("getMetrics")
            .WithSummary("The status in Prometheus's text format.");
    }

    private static IResult Check(ServiceStatus status)
    {
        var health = Health.Of(status);
        return Results.Json(
            health,
            statusCode: health.Status == HealthState.Failed ? StatusCodes.Status503ServiceUnavailable : StatusCodes.Status200OK);
    }

    private static Task WriteMetricsAsync(ServiceStatus status, HttpResponse response, CancellationToken cancel)
    {
        response.ContentType = Prometheus.PrometheusConstants.TextContentTypeWithVersionAndEncoding;
        return BenchMetrics.Of(status).CollectAndExportAsTextAsync(response.Body, cancel);
    }
}
