using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;
using Xunit;

namespace Cardan.Testing;

/// <summary><c>cardan run</c> as a child process on a free loopback port.</summary>
public sealed class ServiceProcess : IDisposable
{
    private readonly ConcurrentQueue<string?> _log = new();
    private readonly Process _process;

    private ServiceProcess(ProcessStartInfo start)
    {
        Url = $"http://127.0.0.1:{FreePort()}";
        Http = new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new(Url) };
        start.ArgumentList.Add("--urls");
        start.ArgumentList.Add(Url);
        _process = Process.Start(start)!;
        _process.OutputDataReceived += (_, line) => _log.Enqueue(line.Data);
        _process.ErrorDataReceived += (_, line) => _log.Enqueue(line.Data);
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    /// <summary>With no closing slash.</summary>
    public string Url { get; }

    public HttpClient Http { get; }

    public TimeSpan ProcessorTime => _process.TotalProcessorTime;

    /// <summary>Standard output and standard error so far.</summary>
    public string Log => string.Join('\n', _log);

    /// <summary>Starts it, and waits until it answers and has begun its first run.</summary>
    public static ServiceProcess Start(string folder, string? config, params string[] arguments) =>
        Start(CardanProgram.StartInfo(folder, ["run", .. config is null ? [] : new[] { "--config", config }, .. arguments]));

    /// <summary>For a test that sets the environment, or wraps the command.</summary>
    public static ServiceProcess Start(ProcessStartInfo start)
    {
        var service = new ServiceProcess(start);
        try
        {
            service.WaitFor("the service to start", () => service.Log.Contains($"Dashboard: {service.Url}", StringComparison.Ordinal));
            return service;
        }
        catch
        {
            service.Dispose();
            throw;
        }
    }

    public static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    public JsonElement Get(string route) => JsonElement.Parse(Http.GetStringAsync(route).GetAwaiter().GetResult());

    public JsonElement Status() => Get("/api/status");

    public HttpResponseMessage Post(string route, object? body = null)
    {
        using var content = new StringContent(JsonSerializer.Serialize(body ?? new { }), Encoding.UTF8, "application/json");
        return Http.PostAsync(route, content).GetAwaiter().GetResult();
    }

    /// <summary>As <see cref="Wait.Until"/>, but fails at once, with the log, if the service ends.</summary>
    public void WaitFor(string what, Func<bool> holds) => Wait.Until(what, () =>
    {
        if (_process.HasExited)
        {
            _process.WaitForExit();
            Assert.Fail($"The service ended with {_process.ExitCode} while waiting for {what}:\n{Log}");
        }

        return holds();
    });

    public void WaitConnected() => WaitFor(
        "every device to connect", () =>
            Status().GetProperty("devices").EnumerateArray().All(device => device.GetProperty("connected").GetBoolean()));

    /// <summary>Sends a signal, and expects a clean end.</summary>
    public void Stop(string signal = "TERM")
    {
        Prerequisite.Need(!OperatingSystem.IsWindows(), "POSIX signals");
        using (var kill = Process.Start("sh", ["-c", $"kill -{signal} {_process.Id}"]))
        {
            kill.WaitForExit();
        }

        Assert.True(_process.WaitForExit(TimeSpan.FromSeconds(60)), $"The service did not end on SIG{signal}:\n{Log}");
        _process.WaitForExit();
        Assert.True(_process.ExitCode == 0, $"Exit code {_process.ExitCode} on SIG{signal}:\n{Log}");
    }

    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        _process.Dispose();
        Http.Dispose();
    }
}
