using System.Net;
using Cardan.Rig.Service.Pages;
using Microsoft.Net.Http.Headers;

namespace Cardan.Rig.Service.Web;

/// <summary>The dashboard's files and the manual. They come from inside the program, so no request names a path on the disk.</summary>
internal static class AssetRoutes
{
    private static readonly EntityTagHeaderValue Build = new($"\"{typeof(AssetRoutes).Module.ModuleVersionId:N}\"");

    private static readonly Dictionary<string, string> ContentTypes = new()
    {
        [".html"] = "text/html; charset=utf-8",
        [".js"] = "text/javascript; charset=utf-8",
        [".css"] = "text/css; charset=utf-8",
        [".svg"] = "image/svg+xml",
        [".png"] = "image/png",
    };

    // What a newcomer needs comes first in the manual's list.
    private static readonly string[] FirstPages = ["first-bench.md", "geometry.md", "dashboard.md", "findings.md", "glossary.md"];

    public static void MapAssets(this IEndpointRouteBuilder routes)
    {
        routes.MapMethods("/", ["GET", "HEAD"], () => Results.Text(EmbeddedAssets.Page("dashboard.html"), ContentTypes[".html"]))
            .ExcludeFromDescription();
        routes.MapGet("/assets/{name}", Serve).ExcludeFromDescription();
        routes.MapGet("/manual/{name}", ServeManual).ExcludeFromDescription();
    }

    private static IResult ServeManual(string name, HttpResponse response)
    {
        var pages = Manual.Pages().OrderBy(page => Array.IndexOf(FirstPages, page.Name) is >= 0 and var place ? place : FirstPages.Length)
            .ThenBy(page => page.Title)
            .ToArray();
        if (!pages.Any(page => page.Name == name))
        {
            return Serve(Manual.Folder + name, response);
        }

        string Current(string page) => page == name ? " aria-current=\"page\"" : "";
        var links = pages.Select(page => $"<a href=\"{page.Name}\"{Current(page.Name)}>{WebUtility.HtmlEncode(page.Title)}</a>");
        var html = EmbeddedAssets.Text("manual.html")
            .Replace("<!-- pages -->", string.Concat(links), StringComparison.Ordinal)
            .Replace("<!-- page -->", Manual.Html(name), StringComparison.Ordinal);
        return Results.Text(html, ContentTypes[".html"]);
    }

    private static IResult Serve(string name, HttpResponse response)
    {
        response.Headers.CacheControl = "no-cache";
        return ContentTypes.TryGetValue(Path.GetExtension(name), out var type) && EmbeddedAssets.Open(name) is { } file
            ? Results.Stream(file, type, entityTag: Build)
            : Results.NotFound();
    }
}
