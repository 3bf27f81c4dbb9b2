using System.Text.Json;
using Cardan.Core;
using Cardan.Core.Comparison;
using Cardan.Rig.Service.Analysis;
using Cardan.Rig.Service.Configuration;
using Cardan.Rig.Service.Export;
using Cardan.Rig.Service.Reports;
using Cardan.Rig.Service.Runs;
using Cardan.Rig.Service.Setup;
using Cardan.Rig.Service.Studies;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Cardan.Rig.Service.Web.Api;

/// <summary>The stored runs. An id goes only to <see cref="RunStore"/>, which matches it against the runs that it has.</summary>
internal static class RunRoutes
{
    private const string Html = "text/html; charset=utf-8";
    private const string Corrected = " 'driveline' is a corrected geometry as JSON, in the form of /api/geometry.";

    public static void MapRuns(this IEndpointRouteBuilder app)
    {
        var routes = app.MapGroup("/api").WithTags("Runs");
        routes.MapGet("/runs", (RunStore store, string? search) => store.List(search))
            .WithName("listRuns")
            .WithSummary("The runs, newest first.");
        routes.MapGet("/runs/{id}", (RunStore store, string id) => Read(store, id, run => run.Info))
            .WithName("getRun")
            .WithSummary("One run. The id may be 'latest'.");
        routes.MapPatch("/runs/{id}", (RunStore store, string id, RunDescription change) =>
                store.Describe(id, change.Name, change.Notes, change.Tags, change.Pinned))
            .WithName("describeRun")
            .WithSummary("Change a run's name, notes or tags, or pin it.");
        routes.MapDelete("/runs/{id}", Delete).WithName("deleteRun").WithSummary("Delete a run, unless it is pinned or being recorded.");

        var reading = routes.MapGroup("").AddEndpointFilter(app.ServiceProvider.GetRequiredService<ReadingLimit>());
        reading.MapPut("/runs/{id}/correction", StoreCorrection)
            .WithName("correctRun")
            .WithSummary("Store corrected keys of 'driveline', 'channels' or 'rig' beside the recording, and analyse it again.");
        reading.MapDelete("/runs/{id}/correction", (RunStore store, string id) => store.Correct(id, null))
            .WithName("removeCorrection")
            .WithSummary("Go back to the set-up that the run was recorded with.");
        reading.MapGet("/runs/{id}/summary", Summarize)
            .WithName("getSummary")
            .WithSummary("What 'cardan analyze --json' gives." + Corrected);
        reading.MapGet("/runs/{id}/report", Report)
            .Produces<string>(contentType: Html)
            .WithName("getReport")
            .WithSummary("The printable report." + Corrected);
        routes.MapGet("/runs/{id}/export", Export)
            .Produces<Stream>(contentType: "text/csv", additionalContentTypes: "application/vnd.apache.parquet")
            .WithName("exportRun")
            .WithSummary(
                "A table. 'format' is csv or parquet; 'kind' is motion, revolutions, orders, waterfall, raw or events." + Corrected);
        reading.MapGet("/regression", (RunStore store, string runs, string y, string? terms) => Regress(store, runs, y, terms).Report)
            .WithName("regressRuns")
            .WithSummary("What 'cardan regress --runs --json' gives. 'runs' is ids with commas between them.");
        reading.MapGet("/regression/report", (RunStore store, string runs, string y, string? terms) =>
                Results.File(Regress(store, runs, y, terms).Document().Page().ToBytes(), Html, "regression.html"))
            .Produces<string>(contentType: Html)
            .WithName("getRegressionReport")
            .WithSummary("The same as a page.");
    }

    public static T Read<T>(RunStore store, string id, Func<RunReader, T> read)
    {
        using var run = store.Open(id);
        return read(run);
    }

    /// <summary>The run's configuration with another geometry, or null for none.</summary>
    private static RigConfiguration? Correct(RunReader run, string? driveline) =>
        driveline is null
            ? null
            : run.Configuration with { Driveline = ConfigurationJson.Read<DrivelineSettings>(driveline, "The geometry") };

    public static RegressionStudy Regress(RunStore store, string runs, string y, string? terms) =>
        new(RunTable.Of(store, RunStore.SplitIds(runs)), new(y) { Terms = terms });

    private static NoContent Delete(RunStore store, string id)
    {
        store.Delete(id);
        return TypedResults.NoContent();
    }

    // It goes on if the browser leaves, so that the run's results never stay half done.
    private static RunInfo StoreCorrection(RunStore store, IHostApplicationLifetime lifetime, string id, JsonElement change) =>
        store.Correct(id, Read(store, id, run => SetupSettings.Changed(run.Configuration, change, [])), lifetime.ApplicationStopping);

    private static AnalysisSummary Summarize(RunStore store, string id, string? driveline, CancellationToken cancel) =>
        Read(store, id, run => RunReview.ByThisVersion(run, Correct(run, driveline), cancel).Survey().Summary) with
        {
            OrderTracking = null,
        };

    private static IResult Report(RunStore store, string id, string? driveline, CancellationToken cancel) =>
        Read(store, id, run => Results.File(RunReport.Of(run, Correct(run, driveline), cancel).ToBytes(), Html, $"{run.Info.Id}.html"));

    private static async Task Export(
        RunStore store, ReadingLimit limit, HttpContext context, string id, string? driveline,
        string format = "csv", string kind = "motion")
    {
        var (table, what) = (Choice<TableFormat>(nameof(format), format), Choice<ExportKind>(nameof(kind), kind));
        using var run = store.Open(id);
        var setup = Correct(run, driveline)?.ToSetup();
        context.Response.ContentType = table == TableFormat.Csv ? "text/csv; charset=utf-8" : "application/vnd.apache.parquet";
        context.Response.GetTypedHeaders().ContentDisposition = new("attachment") { FileName = $"{run.Info.Id}-{kind}.{format}" };
        await limit.DownloadAsync(context, body => RunExport.Write(run, what, body, table, setup, context.RequestAborted));
    }

    private static T Choice<T>(string name, string word)
        where T : struct, Enum
    {
        var choices = Enum.GetValues<T>().ToDictionary(choice => SettingKeys.Word(choice));
        return choices.TryGetValue(word, out var chosen)
            ? chosen
            : throw new BadInputException($"'{name}' is one of {string.Join(", ", choices.Keys)}.");
    }
}
