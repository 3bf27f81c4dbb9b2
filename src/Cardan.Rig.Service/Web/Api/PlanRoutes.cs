using Cardan.Core;
using Cardan.Rig.Service.Acquisition;
using Cardan.Rig.Service.Plans;
using Cardan.Rig.Service.Runs;
using Cardan.Rig.Service.Studies;

namespace Cardan.Rig.Service.Web.Api;

/// <param name="Point">With <paramref name="Stage"/>, the prompt that is being answered.</param>
internal sealed record PlanAnswer(PlanCommand Command, int Point = 0, PlanStage Stage = PlanStage.Angle);

/// <summary>Refuses a change to the bench while a plan has it.</summary>
internal sealed class NoPlanRunning(PlanRunner runner) : IEndpointFilter
{
    public ValueTask<object?> InvokeAsync(EndpointFilterInvocationContext context, EndpointFilterDelegate next) =>
        runner.IsRunning ? throw new BadInputException("A test plan is running. Stop it under Plans first.") : next(context);
}

/// <summary>Test plans, and the table and report of a campaign.</summary>
internal static class PlanRoutes
{
    private const string Which = " Give a 'plan' by its id, or 'runs' as ids with commas between them.";

    public static void MapPlans(this IEndpointRouteBuilder app)
    {
        var routes = app.MapGroup("/api").WithTags("Plans");
        routes.MapGet("/plans", (PlanStore plans) => plans.List()).WithName("listPlans").WithSummary("The test plans, newest first.");
        routes.MapPost("/plans", Create).WithName("createPlan").WithSummary("Start a test plan. It ends the current run.");
        routes.MapGet("/plans/progress", (PlanRunner runner) =>
            runner.Progress is { } progress ? Results.Ok(progress) : Results.NoContent())
            .Produces<PlanProgress>()
            .WithName("getPlanProgress")
            .WithSummary("What the latest plan is waiting for.");
        routes.MapPost("/plans/{id}/start", Start)
            .WithName("resumePlan")
            .WithSummary("Measure the points that a plan still lacks, or one 'point' again.");
        routes.MapPost("/plans/{id}/commands", Answer).WithName("answerPlan").WithSummary("Answer the running plan's prompt, or stop it.");
        routes.MapDelete("/plans/{id}", Delete).WithName("deletePlan").WithSummary("Delete a plan. Its runs stay.");

        var reading = routes.MapGroup("/campaign").AddEndpointFilter(app.ServiceProvider.GetRequiredService<ReadingLimit>());
        reading.MapGet("/report", (RunStore store, PlanStore plans, string? plan, string? runs) =>
                Results.File(CampaignOf(store, plans, plan, runs).Document().Page().ToBytes(), "text/html; charset=utf-8", "campaign.html"))
            .Produces<string>(contentType: "text/html")
            .WithName("getCampaignReport")
            .WithSummary("One page of ε and torque against angle." + Which);
        reading.MapGet("/table", Table)
            .Produces<string>(contentType: "text/csv")
            .WithName("getCampaignTable")
            .WithSummary("The same as CSV, with a row for each run." + Which);
    }

    public static Campaign CampaignOf(RunStore store, PlanStore plans, string? plan, string? runs) =>
        plan is null
            ? new("Campaign", store, RunStore.SplitIds(runs ?? throw new BadInputException(Which.Trim())))
            : plans.Get(plan).Campaign(store);

    private static IResult Table(RunStore store, PlanStore plans, string? plan, string? runs)
    {
        using var csv = new MemoryStream();
        CampaignOf(store, plans, plan, runs).WriteCsv(csv);
        return Results.File(csv.ToArray(), "text/csv; charset=utf-8", "campaign.csv");
    }

    private static TestPlan Create(LiveBench bench, PlanRunner runner, PlanRequest request)
    {
        var plan = TestPlan.Of(request, bench.NextDriveline);
        runner.Start(plan);
        return plan;
    }

    private static IResult Start(PlanStore plans, PlanRunner runner, string id, int? point)
    {
        runner.Start(plans.Get(id), point);
        return Results.NoContent();
    }

    private static IResult Answer(PlanRunner runner, string id, PlanAnswer answer)
    {
        if (!runner.Runs(id))
        {
            throw new BadInputException("That plan is not running.");
        }

        runner.Tell(answer.Command, answer.Point, answer.Stage);
        return Results.NoContent();
    }

    private static IResult Delete(PlanStore plans, PlanRunner runner, string id)
    {
        if (runner.Runs(id))
        {
            throw new BadInputException("That plan is running. Stop it first.");
        }

        plans.Delete(id);
        return Results.NoContent();
    }
}
