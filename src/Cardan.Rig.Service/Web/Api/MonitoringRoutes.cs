using Cardan.Core;
using Cardan.Core.Comparison;
using Cardan.Rig.Service.Acquisition;
using Cardan.Rig.Service.Alerts;
using Cardan.Rig.Service.Influx;
using Cardan.Rig.Service.Pages;
using Cardan.Rig.Service.Runs;
using Cardan.Rig.Service.Web.Views;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Cardan.Rig.Service.Web.Api;

/// <summary>What watches over a bench that is left alone: the webhook, events, delivery on request, and the trend.</summary>
internal static class MonitoringRoutes
{
    private const int MaxPage = 10_000;

    public static void MapMonitoring(this IEndpointRouteBuilder app)
    {
        var routes = app.MapGroup("/api").WithTags("Monitoring");
        routes.MapPost("/alarms/test", TestAsync).WithName("testWebhook").WithSummary("Post one message to Alarms.WebhookUrl now.");
        routes.MapGet("/runs/{id}/events", Events)
            .Produces<BenchEvent[]>()
            .WithName("getEvents")
            .WithSummary("A run's events: all, or 'limit' of them after the first 'offset'. X-Total-Count has their number.");
        routes.MapPost("/runs/{id}/send", Send)
            .WithName("sendRun")
            .WithSummary("Have a stored run delivered to InfluxDB, again if need be.");

        var views = app.MapGroup("/api/views").ExcludeFromDescription();
        views.MapGet("/attention", (ServiceStatus status) => Results.Json(new { Text = MonitorView.Attention(status) }));
        views.MapGet("/monitor", (ServiceStatus status, LiveBench bench, RunStore store, double? days, string? search) =>
            Results.Json(MonitorView.Of(status, bench.NextConfiguration.Storage, store, days, search), PageJson.Options));
    }

    private static async Task<Results<NoContent, ProblemHttpResult>> TestAsync(LiveBench bench, Webhook webhook, CancellationToken cancel)
    {
        var status = bench.Status();
        return await webhook.TestAsync(status.Rig, status.Run?.Id, cancel) is { } failure
            ? TypedResults.Problem(failure, statusCode: StatusCodes.Status502BadGateway)
            : TypedResults.NoContent();
    }

    private static IResult Events(RunStore store, HttpResponse response, string id, int? limit, int offset = 0)
    {
        if (offset < 0 || limit is < 1 or > MaxPage)
        {
            throw new BadInputException($"'offset' is 0 or more, and 'limit' is from 1 to {MaxPage}.");
        }

        var page = RunRoutes.Read(store, id, run => run.Events(offset, limit ?? int.MaxValue));
        response.Headers["X-Total-Count"] = $"{page.Total}";
        return Results.Ok(page.Events);
    }

    private static Accepted Send(InfluxFeed feed, string id)
    {
        feed.Send(id);
        return TypedResults.Accepted("/api/status");
    }
}
