using System.Net.Sockets;
using System.Text;
using System.Text.RegularExpressions;
using Cardan.Core.Comparison;
using Cardan.Rig.Service.Runs;
using Cardan.Rig.Service.Tests.Alerts;
using Cardan.Rig.Service.Tests.Runs;
using Microsoft.Playwright;

namespace Cardan.Rig.Service.Tests.Web;

public sealed class MonitorTests : IDisposable
{
    private static readonly DateTimeOffset Start = new(2026, 3, 1, 6, 0, 0, TimeSpan.Zero);

    private readonly Scratch _scratch = new();
    private readonly RunStore _store;

    public MonitorTests() => _store = new(_scratch.PathOf("data"));

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task AnAlarmShowsInTheTabAndOpensItsWaveformAndTheTrendShowsWear()
    {
        var worn = Enumerable.Range(0, 24).Select(RecordWear).ToArray()[0];
        using var receiver = new Receiver(_ => 204);
        using var service = ServiceProcess.Start(_scratch.Folder, _scratch.Write("rig.json", $$"""
            {
              "Rig": { "Name": "bench-1" },
              "Driveline": { "Joints": [ { "AngleDeg": 12 } ] },
              "Devices": [ { "Protocol": "simulator", "Simulator": { "RateHz": 2000 } } ],
              "Alarms": { "OutputEpsilon": 100, "WebhookUrl": "{{receiver.Url}}" }
            }
            """));
        await using var browser = await Browser.OpenAsync(service.Url + "/");
        var page = browser.Page;

        await Assertions.Expect(page).ToHaveTitleAsync("⚠ Alarm: acceleration – Cardan Rig");
        await browser.Expect("link[rel=icon]").ToHaveAttributeAsync("href", "/assets/icon-alarm.svg");
        await browser.Expect("#live-events .bad button").ToHaveTextAsync(new Regex(@"^\d\d:\d\d:\d\d$"));
        await browser.ScreenshotAsync("live-alarm");
        await page.Locator("#live-events .bad button").First.ClickAsync();
        await browser.Expect("#stretch").ToContainTextAsync("from the raw samples");
        await browser.ScreenshotAsync("alarm-waveform");

        await page.GotoAsync($"{service.Url}/#run?id={worn}");
        await browser.Expect("#run-events .pager").ToContainTextAsync("1 to 200 of 450");
        await browser.PressAsync("Last");
        await browser.Expect("#run-events li:last-child").ToContainTextAsync("Event 449");
        await browser.ScreenshotAsync("event-pages");

        await page.GotoAsync(service.Url + "/#monitor");
        await page.GetByLabel("Only runs with these words").FillAsync("wear");
        await browser.PressAsync("Show");
        await browser.Expect("#trend-note").ToContainTextAsync("24 in all");
        var backlash = await browser.CurveAsync("#trend-plots > :nth-child(3)", "Measured");
        Assert.Equal(Enumerable.Range(4, 20).Select(n => 0.01 * n), backlash, (a, b) => Math.Abs(a - b) < 1e-6);
        Assert.Equal(0.25 + 23 * 0.25, (await browser.CurveAsync("#trend-plots > :nth-child(1)", "Measured", "x"))[^1], 0.03);
        await browser.PressAsync("Send a test");
        await browser.Expect("#webhook-result").ToHaveTextAsync("It arrived.");
        await browser.ScreenshotAsync("monitor");
        Assert.Contains("test", receiver.Each("kind"));
        Assert.Empty(browser.Faults);
    }

    [Fact]
    public async Task PausedDownloadsDoNotBlockHistory()
    {
        var bench = new TrueBench(900, new TrueJoint(15)) { Seconds = 60, RateHz = 2000 };
        var id = _store.Record(bench, StoredRuns.Configuration(bench, 15));
        using var service = ServiceProcess.Start(
            _scratch.Folder, _scratch.Write("rig.json", """{ "Devices": [ { "Port": "absent" } ] }"""));
        var (address, cancel) = (new Uri(service.Url), TestContext.Current.CancellationToken);
        TcpClient[] downloads = [.. Enumerable.Range(0, 5).Select(_ => new TcpClient { ReceiveBufferSize = 4096 })];
        using var http = new HttpClient { BaseAddress = address };

        // Each reads its first byte and no more, of a file far larger than the sockets hold.
        foreach (var download in downloads)
        {
            await download.ConnectAsync(address.Host, address.Port, cancel);
            var request = Encoding.ASCII.GetBytes($"GET /api/runs/{id}/export HTTP/1.1\r\nHost: {address.Authority}\r\n\r\n");
            await download.GetStream().WriteAsync(request, cancel);
            await download.GetStream().ReadExactlyAsync(new byte[1], cancel).AsTask().WaitAsync(TimeSpan.FromMinutes(1), cancel);
        }

        Assert.Contains(id, await http.GetStringAsync($"/api/views/runs/{id}", cancel), StringComparison.Ordinal);
        Array.ForEach(downloads, download => download.Dispose());
    }

    /// <summary>A run every six hours, whose torque and free play grow.</summary>
    private string RecordWear(int n)
    {
        var configuration = StoredRuns.Configuration(new(600, new TrueJoint(12)), 12);
        using var writer = _store.Create(new(Start.AddHours(6 * n), configuration, RawRows.Sources), "wear", "");
        var peaks = new ShaftPeaks(61, 64, 170 + n, 8.5 + 0.002 * n * n, 9);
        var summary = new AnalysisSummary
        {
            Revolutions = 1,
            MeanSpeedRpm = 600,
            Typical = new(peaks, peaks, 0.1, 3, 80, null, null),
            EquivalentAngleDeg = new(12 + 0.01 * n, 0.001, 12, 11.95 + 0.01 * n, 12.05 + 0.01 * n),
            Dynamics = new(null, null, null, n < 4 ? null : new(0.01 * n, 0.004)),
        };
        var turn = new Revolution(1, 0, 0.1, 600, [0, 0.011], [0, 0.011], 12, 12, summary.Typical);
        BenchEvent[] events = [.. Enumerable.Range(0, n == 0 ? 450 : 0).Select(number => new BenchEvent(number, "gap", $"Event {number}"))];
        writer.Add(new RunResults([turn], events, MotionRows.Empty, summary));
        writer.End(RunState.Complete, null);
        writer.CompleteResults();
        writer.Commit(3600);
        return Path.GetFileNameWithoutExtension(writer.FilePath);
    }
}
