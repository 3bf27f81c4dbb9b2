using System.Text.Json;
using Cardan.Rig.Service.Configuration;
using InfluxDB.Client;
using InfluxDB.Client.Core.Exceptions;

namespace Cardan.Rig.Service.Influx;

/// <summary>Makes single writes to a server of any version. A failure is a reply, not an exception.</summary>
internal sealed class InfluxConnection : IDisposable
{
    private static readonly TimeSpan WriteTimeout = TimeSpan.FromSeconds(30);

    private readonly InfluxSettings _settings;
    private readonly HttpClient _http;
    private readonly InfluxDBClient _client;

    public InfluxConnection(InfluxSettings settings)
    {
        _settings = settings;
        var sockets = new SocketsHttpHandler
        {
            // A redirect turns the POST into a GET, whose answer says nothing about the points.
            AllowAutoRedirect = false,
            ConnectTimeout = TimeSpan.FromSeconds(5),
            PooledConnectionLifetime = TimeSpan.FromMinutes(5),
            UseProxy = !new Uri(settings.Address!).IsLoopback,
        };
        _http = new HttpClient(new VersionHandler(settings, sockets)) { Timeout = WriteTimeout };

        // The client insists on an organisation, which only version 2 reads.
        var options = new InfluxDBClientOptions(settings.Address)
        {
            HttpClient = _http,
            Timeout = WriteTimeout,
            Bucket = settings.Target,
            Org = settings.Version == 2 ? settings.Org : "-",
        };
        if (!string.IsNullOrWhiteSpace(settings.Token))
        {
            options.Token = settings.Token.Trim();
        }

        _client = new InfluxDBClient(options);
    }

    public async Task<InfluxReply> WriteAsync(IEnumerable<string> lines, CancellationToken cancel)
    {
        var reply = await PostAsync(lines, cancel);
        if (_settings.Version == 1 && reply.Status == 404 && reply.Message.Contains("database not found", StringComparison.Ordinal))
        {
            return await CreateDatabaseAsync(cancel) ?? await PostAsync(lines, cancel);
        }

        return reply;
    }

    public void Dispose()
    {
        _client.Dispose();
        _http.Dispose();
    }

    private static InfluxReply Unanswered(Exception error) =>
        (error.InnerException ?? error) is OperationCanceledException or TimeoutException
            ? new(0, "no answer in time") { TimedOut = true }
            : new(0, error.GetBaseException().Message);

    private async Task<InfluxReply> PostAsync(IEnumerable<string> lines, CancellationToken cancel)
    {
        try
        {
            var response = await _client.GetWriteApiAsync().WriteRecordsAsyncWithIRestResponse(lines, cancellationToken: cancel);
            return new((int)response.StatusCode, response.ErrorMessage ?? "");
        }
        catch (HttpException error) when (error.Status != 0)
        {
            var message = error.ErrorBody?["error"]?.ToString() ?? error.Message;
            return new(error.Status, message.Trim(), error.RetryAfter is { } seconds ? TimeSpan.FromSeconds(seconds) : null);
        }
        catch (Exception error) when (error is InfluxException or HttpRequestException or OperationCanceledException)
        {
            cancel.ThrowIfCancellationRequested();
            return Unanswered(error);
        }
    }

    /// <returns>Null once the database exists.</returns>
    private async Task<InfluxReply?> CreateDatabaseAsync(CancellationToken cancel)
    {
        var name = _settings.Target.Replace(@"\", @"\\", StringComparison.Ordinal).Replace("\"", "\\\"", StringComparison.Ordinal);
        using var statement = new FormUrlEncodedContent([new("q", $"CREATE DATABASE \"{name}\"")]);
        try
        {
            using var response = await _http.PostAsync($"{_settings.Address}/query", statement, cancel);
            var answer = JsonElement.Parse(await response.Content.ReadAsStringAsync(cancel));
            var result = answer.TryGetProperty("results", out var results) ? results[0] : answer;
            return result.TryGetProperty("error", out var error)
                ? new(response.IsSuccessStatusCode ? 404 : (int)response.StatusCode, $"the database cannot be created: {error}")
                : null;
        }
        catch (Exception error) when (error is HttpRequestException or JsonException or OperationCanceledException)
        {
            cancel.ThrowIfCancellationRequested();
            return Unanswered(error);
        }
    }
}
