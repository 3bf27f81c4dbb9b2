using System.Diagnostics;
using System.Net.Http.Headers;
using System.Text;
using System.Text.Json;
using Xunit;

namespace Cardan.Testing;

/// <summary>A real influxd on loopback, with its data in a scratch folder. It can be killed and started again.</summary>
public sealed class InfluxServer : IDisposable
{
    private readonly string _program = Prerequisite.Program("influxd", "influxdb");
    private readonly Scratch _scratch = new();
    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = false });
    private readonly string _config;
    private Process? _process;

    /// <param name="httpSettings">More lines for the <c>[http]</c> section of its configuration.</param>
    public InfluxServer(string httpSettings = "")
    {
        var port = ServiceProcess.FreePort();
        Url = $"http://127.0.0.1:{port}";
        _config = _scratch.Write("influxdb.conf", $"""
            reporting-enabled = false
            bind-address = "127.0.0.1:0"
            [meta]
            dir = '{_scratch.PathOf("meta")}'
            [data]
            dir = '{_scratch.PathOf("data")}'
            wal-dir = '{_scratch.PathOf("wal")}'
            [monitor]
            store-enabled = false
            [http]
            bind-address = "127.0.0.1:{port}"
            {httpSettings}
            """);
        Start();
    }

    public string Url { get; }

    public void Start()
    {
        _process = Process.Start(
            new ProcessStartInfo(_program, ["-config", _config]) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
        Wait.Until("influxd to answer", Answers);
    }

    public void Kill()
    {
        _process?.Kill();
        _process?.WaitForExit();
        _process?.Dispose();
        _process = null;
    }

    /// <summary>Makes the first user of a server with <c>auth-enabled</c>, and queries as that user from now on.</summary>
    public void CreateAdmin(string user, string password)
    {
        Query($"CREATE USER {user} WITH PASSWORD '{password}' WITH ALL PRIVILEGES");
        _http.DefaultRequestHeaders.Authorization = new AuthenticationHeaderValue(
            "Basic",
            Convert.ToBase64String(Encoding.UTF8.GetBytes($"{user}:{password}")));
    }

    /// <summary>The rows of every series, by column name. Times are in ns. A database that does not exist has none.</summary>
    public List<Dictionary<string, JsonElement>> Query(string statement, string database = "cardan")
    {
        var answer = JsonElement.Parse(Post("/query?epoch=ns", new FormUrlEncodedContent([new("db", database), new("q", statement)])));
        var result = answer.GetProperty("results")[0];
        if (result.TryGetProperty("error", out var error))
        {
            Assert.StartsWith("database not found", error.GetString(), StringComparison.Ordinal);
        }

        return result.TryGetProperty("series", out var series) ? [.. series.EnumerateArray().SelectMany(Rows)] : [];
    }

    public long Count(string measurement, string field, string database = "cardan") =>
        Query($"SELECT count(\"{field}\") FROM {measurement}", database).Sum(row => row["count"].GetInt64());

    public void Write(string lines, string database = "cardan") => Post($"/write?db={database}", new StringContent(lines));

    public void Dispose()
    {
        Kill();
        _http.Dispose();
        _scratch.Dispose();
    }

    private static IEnumerable<Dictionary<string, JsonElement>> Rows(JsonElement series) =>
        series.TryGetProperty("values", out var values)
            ? values.EnumerateArray().Select(row => series.GetProperty("columns").EnumerateArray().Zip(row.EnumerateArray())
                .ToDictionary(cell => cell.First.GetString()!, cell => cell.Second))
            : [];

    private bool Answers()
    {
        Assert.False(_process!.HasExited, "influxd ended at its start.");
        try
        {
            return Post("/ping", null) is "";
        }
        catch (HttpRequestException)
        {
            return false;
        }
    }

    private string Post(string route, HttpContent? content)
    {
        using var request = new HttpRequestMessage(content is null ? HttpMethod.Get : HttpMethod.Post, Url + route) { Content = content };
        using var response = _http.Send(request);
        using var reader = new StreamReader(response.Content.ReadAsStream());
        var body = reader.ReadToEnd();
        Assert.True(response.IsSuccessStatusCode, body);
        return body;
    }
}
