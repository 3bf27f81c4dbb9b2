using System.Collections.Concurrent;
using System.IO.Compression;
using Cardan.Rig.Service.Influx;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace Cardan.Rig.Service.Tests.Influx;

internal sealed record WriteRequest(string Target, string Authorization, string[] Lines, DateTimeOffset Time);

internal sealed record Answer(int Status, string Body = "", string? RetryAfter = null);

/// <summary>Gives the replies of versions 2 and 3, and of servers that are no InfluxDB, which 1.6.7 cannot.</summary>
internal sealed class StandInServer : IDisposable
{
    private readonly WebApplication _app;

    /// <param name="answer">Null never answers.</param>
    public StandInServer(Func<WriteRequest, Answer?> answer)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        _app = builder.Build();
        _app.Run(async context =>
        {
            Assert.Equal("gzip", context.Request.Headers.ContentEncoding);
            using var body = new StreamReader(new GZipStream(context.Request.Body, CompressionMode.Decompress));
            var lines = (await body.ReadToEndAsync()).Split('\n', StringSplitOptions.RemoveEmptyEntries);
            var target = $"{context.Request.Path}{context.Request.QueryString}";
            var request = new WriteRequest(target, context.Request.Headers.Authorization.ToString(), lines, DateTimeOffset.UtcNow);
            Requests.Enqueue(request);
            if (answer(request) is not { } reply)
            {
                await Task.Delay(Timeout.Infinite, context.RequestAborted);
                return;
            }

            (context.Response.StatusCode, context.Response.Headers.RetryAfter) = (reply.Status, reply.RetryAfter);
            if (reply.Status == 204)
            {
                lines.Where(line => line != LineProtocol.Probe).ToList().ForEach(line => Stored[line] = true);
            }
            else
            {
                await context.Response.WriteAsync(reply.Body);
            }
        });
        _app.StartAsync().GetAwaiter().GetResult();
    }

    public string Url => _app.Urls.Single();

    public ConcurrentQueue<WriteRequest> Requests { get; } = new();

    public ConcurrentDictionary<string, bool> Stored { get; } = new();

    public void Dispose() => ((IDisposable)_app).Dispose();
}
