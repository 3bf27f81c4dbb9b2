using System.ComponentModel;

namespace Cardan.Rig.Service.Web;

/// <summary>The <c>Web</c> section of the configuration.</summary>
internal sealed record WebSettings
{
    [Description("Where the dashboard and the HTTP API listen; several addresses are separated by ';'. --urls overrides it.")]
    public string Urls { get; init; } = "http://127.0.0.1:5080";

    [Description("A secret of at least 16 characters that every request must carry. Needed to listen on any address but loopback.")]
    [PasswordPropertyText(true)]
    public string? AccessToken { get; init; }

    [Description("Host names by which browsers reach this machine, besides its own name, localhost and its IP addresses.")]
    public IReadOnlyList<string> AllowedHosts { get; init; } = [];

    // A record would print the token.
    public override string ToString() => Urls;
}
