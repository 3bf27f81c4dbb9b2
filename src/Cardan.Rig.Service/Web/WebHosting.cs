using System.Text.Json.Serialization;
using Cardan.Rig.Service.Acquisition;
using Cardan.Rig.Service.Configuration;
using Cardan.Rig.Service.Plans;
using Cardan.Rig.Service.Runs;
using Cardan.Rig.Service.Setup;
using Cardan.Rig.Service.Web.Access;
using Cardan.Rig.Service.Web.Api;
using Cardan.Rig.Service.Web.Views;

namespace Cardan.Rig.Service.Web;

/// <summary>Adds the dashboard and the HTTP API to the host. They have no timer or thread: they work only when asked.</summary>
internal static class WebHosting
{
    public const int LargestBody = 64 * 1024;

    private const int MostConnections = 200;

    /// <exception cref="Core.BadInputException">An address is malformed, or open to the network with no access token.</exception>
    public static void AddWeb(this WebApplicationBuilder builder, WebSettings settings)
    {
        var addresses = new ListenAddresses(settings);
        builder.WebHost.UseUrls(addresses.Urls).ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            (kestrel.Limits.MaxRequestBodySize, kestrel.Limits.MaxConcurrentConnections) = (LargestBody, MostConnections);
        });
        builder.Services
            .AddSingleton(addresses)
            .AddSingleton(new AccessToken(settings))
            .AddSingleton<ReadingLimit>()
            .AddSingleton(services => new PortChoice(services.GetRequiredService<LiveBench>(), settings.OfferedPorts))
            .AddSingleton<SetupDesk>()
            .AddSingleton<GuidedCalibration>()
            .AddSingleton(services => new PlanStore(services.GetRequiredService<RunStore>().Directory))
            .AddSingleton<PlanRunner>()
            .AddOpenApi(ApiDocument.Describe)
            .Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true)
            .ConfigureHttpJsonOptions(json =>
            {
                var options = json.SerializerOptions;
                (options.NumberHandling, options.UnmappedMemberHandling) =
                    (JsonFormat.Compact.NumberHandling, JsonUnmappedMemberHandling.Disallow);
                (options.RespectRequiredConstructorParameters, options.Encoder) = (true, JsonFormat.Compact.Encoder);
                JsonFormat.Compact.Converters.ToList().ForEach(options.Converters.Add);
            });
    }

    public static void MapWeb(this WebApplication app)
    {
        app.UseMiddleware<ApiErrors>();
        app.UseMiddleware<RequestGuard>();
        app.MapPost(AccessToken.SignInRoute, app.Services.GetRequiredService<AccessToken>().SignInAsync).ExcludeFromDescription();
        app.MapOpenApi("/openapi.json");
        app.MapAssets();
        app.MapStatus();
        app.MapExperiments();
        app.MapRuns();
        app.MapImports();
        app.MapPlans();
        app.MapSetup();
        app.MapMonitoring();
        app.MapViews();
    }
}
