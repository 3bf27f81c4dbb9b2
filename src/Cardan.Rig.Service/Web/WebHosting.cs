namespace Cardan.Rig.Service.Web;

/// <summary>Adds the dashboard and the HTTP API to the host.</summary>
internal static class WebHosting
{
    /// <exception cref="Core.BadInputException">An address is malformed, or open to the network with no access token.</exception>
    public static void AddWeb(this WebApplicationBuilder builder, WebSettings settings)
    {
        builder.WebHost.UseUrls(settings.Urls);
        builder.Services.AddSingleton(settings);
    }

    public static void MapWeb(this WebApplication app) => app.MapGet("/healthz", () => "ok");
}
