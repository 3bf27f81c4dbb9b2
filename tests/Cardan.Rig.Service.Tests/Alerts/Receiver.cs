using System.Collections.Concurrent;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;

namespace Cardan.Rig.Service.Tests.Alerts;

/// <summary>The other end of a webhook, on this machine.</summary>
internal sealed class Receiver : IDisposable
{
    public const string Secret = "T000-s3cret";

    private readonly WebApplication _app;

    /// <param name="answer">Takes the message's number, from 1, and gives the status. Null never answers.</param>
    public Receiver(Func<int, int?> answer)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        _app = builder.Build();
        _app.Run(async context =>
        {
            Posts.Enqueue(await JsonSerializer.DeserializeAsync<JsonElement>(context.Request.Body));
            if (answer(Posts.Count) is { } status)
            {
                context.Response.StatusCode = status;
            }
            else
            {
                await Task.Delay(Timeout.Infinite, context.RequestAborted);
            }
        });
        _app.StartAsync().GetAwaiter().GetResult();
    }

    public string Url => $"{_app.Urls.Single()}/hooks/{Secret}";

    public ConcurrentQueue<JsonElement> Posts { get; } = new();

    public string[] Each(string key) => [.. Posts.Select(post => post.GetProperty(key).GetString()!)];

    public void Dispose() => ((IDisposable)_app).Dispose();
}
