using System.Net;
using Cardan.Core;
using Cardan.Rig.Service.Configuration;

namespace Cardan.Rig.Service.Web.Access;

/// <summary>Where the service listens, and the names by which it may be asked.</summary>
internal sealed class ListenAddresses
{
    private readonly HashSet<string> _names = new(StringComparer.OrdinalIgnoreCase) { "localhost" };

    /// <exception cref="BadInputException">An address is malformed, or open to the network with no access token.</exception>
    public ListenAddresses(WebSettings settings)
    {
        Urls = settings.Urls.Split(';', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        _names.UnionWith(settings.AllowedHosts);
        foreach (var url in Urls.DefaultIfEmpty(""))
        {
            var host = HostOf(url);
            if (IsLoopback(host))
            {
                continue;
            }

            if (string.IsNullOrEmpty(settings.AccessToken))
            {
                throw new BadInputException(
                    $"{url} is open to the network, so it needs an access token. Set Web:AccessToken or CARDAN_Web__AccessToken "
                    + $"to a secret of at least {WebSettings.ShortestToken} characters, or listen on 127.0.0.1.");
            }

            _names.UnionWith([host, Dns.GetHostName(), Dns.GetHostName() + ".local"]);
        }
    }

    public string[] Urls { get; }

    /// <summary>
    /// Whether a Host header names this machine. Any other name may be a foreign site's, pointed here through its own DNS.
    /// </summary>
    public bool Answers(string host, IPAddress? localAddress) =>
        IsLoopback(host) || _names.Contains(host) || (IPAddress.TryParse(host, out var address) && address.Equals(Plain(localAddress)));

    private static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
            || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    private static IPAddress? Plain(IPAddress? address) => address is { IsIPv4MappedToIPv6: true } ? address.MapToIPv4() : address;

    // Kestrel's own reading of the address, which takes a mistyped port for part of a host name, and then listens everywhere.
    private static string HostOf(string url)
    {
        var address = url.StartsWith("http://", StringComparison.OrdinalIgnoreCase) ? TryParse(url) : null;
        return address is { PathBase: "", Port: >= 0 and <= IPEndPoint.MaxPort, IsUnixPipe: false, IsNamedPipe: false }
            && !(address.Port == 0 && address.Host.Equals("localhost", StringComparison.OrdinalIgnoreCase))
            && (address.Host is "*" or "+" || Uri.CheckHostName(address.Host) != UriHostNameType.Unknown)
            ? address.Host
            : throw new BadInputException($"Cannot listen on '{url}'. Web:Urls and --urls take addresses such as http://127.0.0.1:5080.");
    }

    private static BindingAddress? TryParse(string url)
    {
        try
        {
            return BindingAddress.Parse(url);
        }
        catch (FormatException)
        {
            return null;
        }
    }
}
