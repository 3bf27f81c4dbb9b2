using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace Cardan.Rig.Service.Tests.Web;

/// <summary>A page in the system's Chromium. Set SCREENSHOTS to a folder to keep a picture of each view at two sizes.</summary>
internal sealed class Browser : IAsyncDisposable
{
    private const int PatienceMs = 90_000;

    private readonly IPlaywright _playwright;
    private readonly IBrowser _browser;
    private readonly ConcurrentQueue<string> _faults = new();

    private Browser(IPlaywright playwright, IBrowser browser, IPage page) => (_playwright, _browser, Page) = (playwright, browser, page);

    public IPage Page { get; }

    /// <summary>Script errors, dialogs, breaches of the page's policy, and requests for anything but the page's own origin.</summary>
    public IReadOnlyCollection<string> Faults => _faults;

    public static async Task<Browser> OpenAsync(string url)
    {
        var chromium = Prerequisite.Program("chromium", "chromium");
        var playwright = await Playwright.CreateAsync();
        var launched = await playwright.Chromium.LaunchAsync(new() { ExecutablePath = chromium, Args = ["--no-proxy-server"] });
        var page = await launched.NewPageAsync(new() { ViewportSize = new() { Width = 1280, Height = 720 }, Locale = "de-DE" });
        page.SetDefaultTimeout(PatienceMs);
        Assertions.SetDefaultExpectTimeout(PatienceMs);
        var browser = new Browser(playwright, launched, page);
        browser.Watch(url.Split('#')[0]);
        await page.GotoAsync(url);
        return browser;
    }

    public ILocatorAssertions Expect(string selector) => Assertions.Expect(Page.Locator(selector).First);

    public Task PressAsync(string button) => Page.GetByRole(AriaRole.Button, new() { Name = button, Exact = true }).ClickAsync();

    /// <summary>Presses a button, and gives the path of the file that it saves.</summary>
    public async Task<string> DownloadAsync(string button) =>
        await (await Page.RunAndWaitForDownloadAsync(() => PressAsync(button))).PathAsync();

    /// <summary>The numbers that plotly.js was given for a named curve, once it has some.</summary>
    public async Task<double[]> CurveAsync(string chart, string name, string axis = "y")
    {
        const string Script = """
            ([chart, name, axis]) => {
              const values = document.querySelector(`${chart} .js-plotly-plot`)?.data?.find((trace) => trace.name === name)?.[axis];
              return values?.length > 0 && values.filter((value) => value !== null);
            }
            """;
        return await (await Page.WaitForFunctionAsync(Script, new[] { chart, name, axis }, new() { PollingInterval = 100 }))
            .JsonValueAsync<double[]>();
    }

    public async Task ScreenshotAsync(string name, bool wholePage = false)
    {
        if (Environment.GetEnvironmentVariable("SCREENSHOTS") is not { Length: > 0 } folder)
        {
            return;
        }

        foreach (var (width, height) in new[] { (1920, 1080), (1280, 720) })
        {
            await Page.SetViewportSizeAsync(width, height);
            await Task.Delay(2000);
            await Page.ScreenshotAsync(new() { Path = Path.Combine(folder, $"{name}-{width}.png"), FullPage = wholePage });
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _browser.DisposeAsync();
        _playwright.Dispose();
    }

    private void Watch(string url)
    {
        void Note(bool isFault, string what)
        {
            if (isFault)
            {
                _faults.Enqueue(what);
            }
        }

        Page.PageError += (_, error) => Note(true, error);
        Page.Dialog += (_, dialog) => Note(true, dialog.Message);
        Page.Console += (_, message) => Note(message.Text.Contains("Content Security Policy", StringComparison.Ordinal), message.Text);
        Page.Request += (_, request) =>
            Note(
                request.Url.StartsWith("http", StringComparison.Ordinal) && !request.Url.StartsWith(url, StringComparison.Ordinal),
                request.Url);
    }
}
