using System.Text.Json;
using Cardan.Core;
using Cardan.Core.Comparison;
using Cardan.Rig.Service.Acquisition;
using Cardan.Rig.Service.Configuration;
using Cardan.Rig.Service.Runs;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Cardan.Rig.Service.Web.Api;

/// <summary>What a user says of a run. What is left out stays as it is.</summary>
internal sealed record RunDescription(string? Name = null, string? Notes = null, IReadOnlyList<string>? Tags = null, bool? Pinned = null);

/// <summary>A run to start.</summary>
/// <param name="Seconds">It ends by itself after this long.</param>
/// <param name="Driveline">The geometry of this run and those after it, in the form of /api/geometry.</param>
internal sealed record NewRun(
    string? Name = null, string? Notes = null, IReadOnlyList<string>? Tags = null, double? Seconds = null, JsonElement? Driveline = null);

internal sealed record TimeMark(string Text);

/// <summary>Steers the bench: starts, marks and stops runs, and sets the geometry and the simulator.</summary>
internal static class ExperimentRoutes
{
    public static void MapExperiments(this IEndpointRouteBuilder app)
    {
        var routes = app.MapGroup("/api").WithTags("Experiments");
        routes.MapPost("/runs", StartAsync)
            .AddEndpointFilter<NoPlanRunning>()
            .WithName("startRun")
            .WithSummary("Start a run. The current one ends at the same sample.");
        routes.MapPost("/runs/current/stop", StopAsync).WithName("stopRun").WithSummary("End the current run. The live view goes on.");
        routes.MapPost("/runs/current/marks", Mark).WithName("markRun").WithSummary("Put a note into the current run at this moment.");
        routes.MapGet("/geometry", (LiveBench bench) => bench.NextDriveline)
            .WithName("getGeometry")
            .WithSummary("The geometry of the next run.");
        routes.MapPut("/geometry", SetGeometry)
            .Accepts<DrivelineSettings>("application/json")
            .WithName("setGeometry")
            .WithSummary("Set the geometry of the next run, until the service stops.");
        routes.MapGet("/simulator", (LiveBench bench) => Simulate(bench, new()))
            .WithName("getSimulator")
            .WithSummary("The simulated bench's speed and true break angles.");
        routes.MapPatch("/simulator", Simulate)
            .WithName("setSimulator")
            .WithSummary("Change the simulated bench's speed, true break angles or mode, or start a run-up.");
    }

    private static async Task<Created<RunInfo>> StartAsync(LiveBench bench, NewRun? wanted)
    {
        var run = await bench.StartRunAsync(new RunRequest
        {
            Name = wanted?.Name,
            Notes = wanted?.Notes,
            Tags = wanted?.Tags,
            Seconds = wanted?.Seconds,
            Driveline = wanted?.Driveline is { } geometry ? Geometry(geometry) : null,
        });
        return TypedResults.Created($"/api/runs/{run.Id}", run);
    }

    private static async Task<Results<Ok<RunInfo>, ProblemHttpResult>> StopAsync(LiveBench bench) =>
        await bench.StopRunAsync() is { } run ? TypedResults.Ok(run) : NotRecording();

    private static Results<Ok<BenchEvent>, ProblemHttpResult> Mark(LiveBench bench, TimeMark mark) =>
        string.IsNullOrWhiteSpace(mark.Text) ? throw new BadInputException("A mark needs a text.")
        : bench.Status().Run is null ? NotRecording()
        : TypedResults.Ok(bench.Mark(mark.Text));

    private static DrivelineSettings SetGeometry(LiveBench bench, JsonElement geometry) => bench.NextDriveline = Geometry(geometry);

    // Through the configuration's own binder, so that it meets the same checks and messages.
    private static DrivelineSettings Geometry(JsonElement geometry) =>
        ConfigurationJson.Read<DrivelineSettings>(geometry.GetRawText(), "The geometry");

    private static Results<Ok<SimulatorState>, ProblemHttpResult> Simulate(
        LiveBench bench, SimulatorState change) => bench.Simulator is { } simulator
        ? TypedResults.Ok(change.ApplyTo(simulator))
        : TypedResults.Problem("This bench is not simulated.", statusCode: StatusCodes.Status404NotFound);

    private static ProblemHttpResult NotRecording() =>
        TypedResults.Problem("No run is being recorded.", statusCode: StatusCodes.Status409Conflict);
}
