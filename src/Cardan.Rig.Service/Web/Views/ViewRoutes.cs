using System.Net.ServerSentEvents;
using System.Runtime.CompilerServices;
using System.Text.Json;
using Cardan.Core;
using Cardan.Rig.Service.Acquisition;
using Cardan.Rig.Service.Alerts;
using Cardan.Rig.Service.Analysis;
using Cardan.Rig.Service.Influx;
using Cardan.Rig.Service.Pages;
using Cardan.Rig.Service.Plans;
using Cardan.Rig.Service.Reports;
using Cardan.Rig.Service.Runs;
using Cardan.Rig.Service.Studies;
using Cardan.Rig.Service.Web.Api;

namespace Cardan.Rig.Service.Web.Views;

/// <summary>What the dashboard shows, worded and thinned. These routes change with the page, so they are no part of the API.</summary>
internal static class ViewRoutes
{
    private const int MostRevolutions = 64;
    private static readonly TimeSpan Refresh = TimeSpan.FromMilliseconds(400);

    public static void MapViews(this IEndpointRouteBuilder app)
    {
        var routes = app.MapGroup("/api/views").ExcludeFromDescription();
        routes.MapGet("/live", (LiveBench bench, InfluxFeed feed, Webhook webhook, int revolutions, CancellationToken cancel) =>
            TypedResults.ServerSentEvents(StreamAsync(bench, feed, webhook, Math.Min(revolutions, MostRevolutions), cancel)));
        routes.MapGet("/runs", (RunStore store, string? search) => Json(RunListView.Of(store.List(search))));
        routes.MapGet("/plans", (PlanStore plans, PlanRunner runner) => Json(plans.List().Select(plan => PlanRow.Of(plan, runner))));
        routes.MapGet("/plans/{id}", (PlanStore plans, PlanRunner runner, LiveBench bench, string id) =>
            Json(PlanView.Of(plans.Get(id), runner, bench.Status())));

        var reading = routes.MapGroup("").AddEndpointFilter(app.ServiceProvider.GetRequiredService<ReadingLimit>());
        reading.MapGet("/runs/{id}", (RunStore store, string id, CancellationToken cancel) =>
            RunRoutes.Read(store, id, run => Json(RunView.Of(new(run, null, cancel)))));
        reading.MapGet("/runs/{id}/stretch", Stretch);
        reading.MapGet(
            "/overlay",
            (RunStore store, string runs, CancellationToken cancel) => Json(OverlayView.Of(store, RunStore.SplitIds(runs), cancel)));
        reading.MapGet("/campaign", (RunStore store, PlanStore plans, string? plan, string? runs) =>
            Json(CampaignView.Of(PlanRoutes.CampaignOf(store, plans, plan, runs))));
        reading.MapGet("/regression/columns", (RunStore store, string runs) =>
            Json(new { RunTable.Results, Factors = StudyColumns.Factors(RunTable.Of(store, RunStore.SplitIds(runs)).Table) }));
        reading.MapGet("/regression", (RunStore store, string runs, string y, string? terms) =>
            Json(RegressionView.Of(RunRoutes.Regress(store, runs, y, terms))));
    }

    private static IResult Json<T>(T view) => Results.Json(view, PageJson.Options);

    private static IResult Stretch(RunStore store, string id, double from, double to, CancellationToken cancel) =>
        double.IsFinite(to - from) && to > from
            ? RunRoutes.Read(store, id, run => Json(RunStretch.Of(new RunReview(run, null, cancel), new(from, to))))
            : throw new BadInputException("'from' and 'to' are seconds, and 'to' must be the later.");

    // Each event is made when the last has been sent, so a slow browser gets fewer of them and nothing queues.
    private static async IAsyncEnumerable<SseItem<string>> StreamAsync(
        LiveBench bench, InfluxFeed feed, Webhook webhook, int revolutions, [EnumeratorCancellation] CancellationToken cancel)
    {
        using var timer = new PeriodicTimer(Refresh);
        var shown = "";
        do
        {
            var status = new ServiceStatus(bench, feed, webhook);
            yield return new(JsonSerializer.Serialize(LiveView.Of(bench, status), PageJson.Options), "status");
            if (revolutions > 0 && JsonSerializer.Serialize(LivePlots.Of(bench, status.Bench, revolutions), PageJson.Options) is var plots
                && plots != shown)
            {
                yield return new(shown = plots, "plots");
            }
        }
        while (await timer.WaitForNextTickAsync(cancel));
    }
}
