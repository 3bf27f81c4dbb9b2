using System.Net.Http.Headers;
using Cardan.Rig.Service.Configuration;

namespace Cardan.Rig.Service.Influx;

/// <summary>Fits the client, which speaks version 2 alone, to the configured server.</summary>
internal sealed class VersionHandler(InfluxSettings settings, HttpMessageHandler inner) : DelegatingHandler(inner)
{
    protected override async Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
    {
        if (settings.Version == 1 && request.RequestUri!.AbsolutePath.EndsWith("/api/v2/write", StringComparison.Ordinal))
        {
            var (database, policy) = (Uri.EscapeDataString(settings.Target), Uri.EscapeDataString(settings.RetentionPolicy ?? ""));
            request.RequestUri = new Uri($"{settings.Address}/write?db={database}&rp={policy}");
        }

        if (settings.BasicCredentials is { } credentials)
        {
            request.Headers.Authorization = new("Basic", credentials);
        }

        var response = await base.SendAsync(request, cancellationToken);

        // The client throws on a Retry-After that is not a whole number, though HTTP allows a date.
        var wait = response.Headers.RetryAfter is { } asked ? asked.Delta ?? asked.Date - DateTimeOffset.UtcNow : null;
        response.Headers.RetryAfter = wait is { TotalSeconds: > 0 and < int.MaxValue and var seconds }
            ? new RetryConditionHeaderValue(TimeSpan.FromSeconds(Math.Ceiling(seconds)))
            : null;
        return response;
    }
}
