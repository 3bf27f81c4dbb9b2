using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace Cardan.Rig.Service.Configuration;

/// <summary>The <c>Web</c> section of the configuration.</summary>
internal sealed record WebSettings : IValidatableObject
{
    public const int ShortestToken = 16;

    [Description("Where the dashboard and the HTTP API listen; several addresses are separated by ';'. --urls overrides it.")]
    public string Urls { get; init; } = "http://127.0.0.1:5080";

    [Description("A secret of at least 16 characters that every request must carry. Needed to listen on any address but loopback.")]
    [PasswordPropertyText(true)]
    public string? AccessToken { get; init; }

    [Description("Host names by which browsers reach this machine, besides its own name, localhost and its IP addresses.")]
    public IReadOnlyList<string> AllowedHosts { get; init; } = [];

    /// <summary>From <c>--offer-port</c>: ports that Set-up offers although the system does not list them.</summary>
    internal IReadOnlyList<string> OfferedPorts { get; init; } = [];

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        if (AccessToken is { Length: > 0 } token && (token.Length < ShortestToken || token.Any(c => c is <= ' ' or > '~')))
        {
            yield return new($"must be at least {ShortestToken} ASCII characters, with no spaces.", [nameof(AccessToken)]);
        }

        foreach (var host in AllowedHosts.Where(host => Uri.CheckHostName(host) == UriHostNameType.Unknown))
        {
            yield return new(
                $"'{host}' is not a host name. Give the name alone, with no scheme, port or wildcard.",
                [nameof(AllowedHosts)]);
        }
    }

    // A record would print the token.
    public override string ToString() => Urls;
}
