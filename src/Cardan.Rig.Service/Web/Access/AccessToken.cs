using System.Security.Cryptography;
using System.Text;
using Cardan.Rig.Service.Configuration;

namespace Cardan.Rig.Service.Web.Access;

/// <summary>The configured secret. Programs send it as a bearer token; a browser trades it once for a cookie.</summary>
internal sealed class AccessToken(WebSettings settings)
{
    public const string SignInRoute = "/sign-in";

    private const string Bearer = "Bearer ";

    // The cookie is derived from the token, so it outlives a restart, ends when the token changes, and does not reveal it.
    private readonly string? _cookie = string.IsNullOrEmpty(settings.AccessToken) ? null : CookieFor(settings.AccessToken);

    public bool Admits(HttpRequest request)
    {
        var header = request.Headers.Authorization.ToString();
        return _cookie is null
            || Matches(request.Cookies[CookieName(request)])
            || (header.StartsWith(Bearer, StringComparison.OrdinalIgnoreCase) && Matches(CookieFor(header[Bearer.Length..].Trim())));
    }

    /// <summary>Takes the sign-in page's form.</summary>
    public async Task SignInAsync(HttpContext context)
    {
        var request = context.Request;
        var cookie = CookieFor(request.HasFormContentType ? (await request.ReadFormAsync())["token"].ToString().Trim() : "");
        if (Matches(cookie))
        {
            var options = new CookieOptions { HttpOnly = true, SameSite = SameSiteMode.Lax, MaxAge = TimeSpan.FromDays(90) };
            context.Response.Cookies.Append(CookieName(request), cookie, options);
        }

        context.Response.StatusCode = StatusCodes.Status303SeeOther;
        context.Response.Headers.Location = Matches(cookie) ? "/" : "/#refused";
    }

    private static string CookieFor(string token) => Convert.ToHexString(HMACSHA256.HashData(Encoding.UTF8.GetBytes(token), "dashboard"u8));

    // Browsers share cookies between the ports of a host, and two benches may run on one.
    private static string CookieName(HttpRequest request) => $"cardan-{request.HttpContext.Connection.LocalPort}";

    private bool Matches(string? cookie) =>
        _cookie is not null
            && CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(cookie ?? ""), Encoding.UTF8.GetBytes(_cookie));
}
