using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Web.Api;

/// <summary>The stored runs. An id goes only to <see cref="RunStore"/>, which matches it against the runs that it has.</summary>
internal static class RunRoutes
{
    public static void MapRuns(this IEndpointRouteBuilder app)
    {
        var routes = app.MapGroup("/api/runs").WithTags("Runs");
        routes.MapGet("", (RunStore store, string? search) => store.List(search)).WithName("listRuns").WithSummary("The runs, newest first.");
    }
}
