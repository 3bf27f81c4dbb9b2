using Cardan.Rig.Service.Pages;
using Cardan.Rig.Service.Web.Api;

namespace Cardan.Rig.Service.Web.Access;

/// <summary>
/// Lets through only requests that are meant for this machine, come from no other site, and carry the token if there is one.
/// </summary>
internal sealed class RequestGuard(RequestDelegate next, ListenAddresses addresses, AccessToken token)
{
    // plotly.js writes its own style element, and saves a plot as a picture by way of a blob.
    private const string Policy =
        "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; "
        + "base-uri 'none'; object-src 'none'; form-action 'self'; frame-ancestors 'none'";

    public Task InvokeAsync(HttpContext context)
    {
        var (request, headers) = (context.Request, context.Response.Headers);
        headers.ContentSecurityPolicy = Policy;
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-store";
        headers["Referrer-Policy"] = "same-origin";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";

        if (!addresses.Answers(request.Host.Host, context.Connection.LocalIpAddress))
        {
            const string Remedy = "If it is a name of this machine, add it to Web:AllowedHosts.";
            return ApiErrors.WriteAsync(
                context,
                StatusCodes.Status400BadRequest,
                $"The host '{request.Host.Host}' is not served. {Remedy}");
        }

        if (IsCrossSite(request) && !IsPageVisit(request))
        {
            return ApiErrors.WriteAsync(context, StatusCodes.Status403Forbidden, "Requests from another site's page are refused.");
        }

        return token.Admits(request) || request.Path.Value is AccessToken.SignInRoute or "/assets/theme.css" or "/assets/icon.svg"
            ? next(context)
            : AskForTokenAsync(context);
    }

    // A program sends neither header. A browser sends at least one with every change, and no page can forge them.
    private static bool IsCrossSite(HttpRequest request) =>
        request.Headers["Sec-Fetch-Site"].ToString() is not ("" or "same-origin" or "none")
        || (request.Headers.Origin.ToString() is { Length: > 0 } origin
            && !(Uri.TryCreate(origin, UriKind.Absolute, out var site)
                && site.Authority.Equals(request.Host.Value, StringComparison.OrdinalIgnoreCase)));

    // A link in a lab's wiki may lead to the dashboard or a report.
    private static bool IsPageVisit(HttpRequest request) =>
        HttpMethods.IsGet(request.Method) && request.Headers["Sec-Fetch-Dest"] == "document";

    private static Task AskForTokenAsync(HttpContext context)
    {
        const int Status = StatusCodes.Status401Unauthorized;
        context.Response.Headers.WWWAuthenticate = "Bearer";
        return context.Request.Path == "/"
            ? Results.Text(EmbeddedAssets.Text("sign-in.html"), "text/html; charset=utf-8", statusCode: Status).ExecuteAsync(context)
            : ApiErrors.WriteAsync(context, Status, "The access token is missing or wrong. Send the header 'Authorization: Bearer TOKEN'.");
    }
}
