using Cardan.Rig.Service.Pages;
using Microsoft.Net.Http.Headers;

namespace Cardan.Rig.Service.Web;

/// <summary>The dashboard's files. They come from inside the program, so no request names a path on the disk.</summary>
internal static class AssetRoutes
{
    private static readonly EntityTagHeaderValue Build = new($"\"{typeof(AssetRoutes).Module.ModuleVersionId:N}\"");

    private static readonly Dictionary<string, string> ContentTypes = new()
    {
        [".html"] = "text/html; charset=utf-8",
        [".js"] = "text/javascript; charset=utf-8",
        [".css"] = "text/css; charset=utf-8",
        [".svg"] = "image/svg+xml",
    };

    public static void MapAssets(this IEndpointRouteBuilder routes)
    {
        routes.MapMethods("/", ["GET", "HEAD"], () => Results.Text(EmbeddedAssets.Page("dashboard.html"), ContentTypes[".html"]))
            .ExcludeFromDescription();
        routes.MapGet("/assets/{name}", Serve).ExcludeFromDescription();
    }

    private static IResult Serve(string name, HttpResponse response)
    {
        response.Headers.CacheControl = "no-cache";
        return ContentTypes.TryGetValue(Path.GetExtension(name), out var type) && EmbeddedAssets.Open(name) is { } file
            ? Results.Stream(file, type, entityTag: Build)
            : Results.NotFound();
    }
}
