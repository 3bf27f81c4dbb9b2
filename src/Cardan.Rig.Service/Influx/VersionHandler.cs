using System.IO.Compression;
using System.Net.Http.Headers;
using Cardan.Rig.Service.Configuration;

namespace Cardan.Rig.Service.Influx;

/// <summary>Fits the client, which speaks version 2 alone, to the configured server.</summary>
internal sealed class VersionHandler(InfluxSettings settings, HttpMessageHandler inner) : DelegatingHandler(inner)
{
    protected override async Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
    {
        var isWrite = request.RequestUri!.AbsolutePath.EndsWith("/api/v2/write", StringComparison.Ordinal);
        using var compressed = isWrite ? await CompressAsync(request.Content!, cancellationToken) : null;
        request.Content = compressed ?? request.Content;
        if (isWrite && settings.Version == 1)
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

    // Every version takes gzip. A low level gains nearly as much, in a fraction of the time.
    private static async Task<HttpContent> CompressAsync(HttpContent lines, CancellationToken cancel)
    {
        using var packed = new MemoryStream();
        await using (var gzip = new GZipStream(packed, new ZLibCompressionOptions { CompressionLevel = 2 }, leaveOpen: true))
        {
            await lines.CopyToAsync(gzip, cancel);
        }

        var content = new ByteArrayContent(packed.GetBuffer(), 0, (int)packed.Length);
        content.Headers.ContentType = lines.Headers.ContentType;
        content.Headers.ContentEncoding.Add("gzip");
        return content;
    }
}
