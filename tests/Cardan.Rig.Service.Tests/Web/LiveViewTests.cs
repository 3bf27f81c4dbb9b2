using System.Text.RegularExpressions;

namespace Cardan.Rig.Service.Tests.Web;

public sealed partial class LiveViewTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task ANewcomerSeesCauseAndEffectOnTheSimulatedBench()
    {
        using var service = ServiceProcess.Start(_scratch.Folder, null);
        await using var browser = await Browser.OpenAsync(service.Url);
        await browser.Expect(".gauge.verdict").ToContainTextAsync("Agrees");
        await browser.Expect(".gauge.angle").ToContainTextAsync(TwelveDegrees());

        // The built-in bench: 12° at 600 rpm.
        var truth = new TrueBench(600, new TrueJoint(12));
        var peak = Enumerable.Range(0, 500).Max(n => truth.OutputMotion(n * 2e-4).Epsilon);
        Assert.Equal(peak, (await browser.CurveAsync("[data-plot=epsilonFolded]", "Measured")).Max(), 0.1 * peak);
        await browser.ScreenshotAsync("live");

        await SetAsync(browser, "Angle 1", "20,0");
        await browser.Expect(".gauge.verdict").ToContainTextAsync("Disagrees");
        await browser.Expect(".gauge.alarms").ToContainTextAsync("acceleration");
        await browser.Expect("#live-findings").ToContainTextAsync("Likely cause");
        await browser.ScreenshotAsync("live-disagrees");

        await browser.PressAsync("New run at these angles");
        await browser.Expect("#recording-name").ToHaveTextAsync("20° at 600 rpm");
        await browser.Expect(".gauge.verdict").ToContainTextAsync("Agrees");

        await browser.PressAsync("Pause");
        var paused = await browser.CurveAsync("[data-plot=omega]", "Measured");
        await SetAsync(browser, "Speed", "0");
        await browser.Expect(".gauge.speed").ToContainTextAsync("standstill");
        Assert.Equal(paused, await browser.CurveAsync("[data-plot=omega]", "Measured"));

        await browser.PressAsync("Resume");
        await browser.Expect("#curtain").ToHaveTextAsync("Standstill");
        await browser.Expect(".gauge.angle strong").ToHaveTextAsync("—");
        await browser.ScreenshotAsync("standstill");

        service.Kill();
        await browser.Expect("#curtain").ToHaveTextAsync("Connection lost");
        await browser.Expect(".gauge.speed strong").ToHaveTextAsync("—");
        await browser.ScreenshotAsync("lost");
        Assert.Empty(browser.Faults);
    }

    [Fact]
    public async Task ATokenLetsABrowserInAndAnAbsentDeviceLooksLikeOne()
    {
        var config = _scratch.Write(
            "rig.json",
            """{ "Devices": [ { "Port": "absent" } ], "Web": { "AccessToken": "sixteen-letters-or-more" } }""");
        using var service = ServiceProcess.Start(_scratch.Folder, config);
        await using var browser = await Browser.OpenAsync(service.Url);

        await browser.Page.FillAsync("[name=token]", "sixteen-letters-or-more");
        await browser.PressAsync("Sign in");

        await browser.Expect("#curtain").ToHaveTextAsync("No device");
        await browser.Expect("#notices").ToContainTextAsync("absent does not exist");
        await browser.ScreenshotAsync("no-device");
        Assert.Empty(browser.Faults);
    }

    private static async Task SetAsync(Browser browser, string label, string value)
    {
        var box = browser.Page.GetByLabel(label, new() { Exact = true });
        await box.FillAsync(value);
        await box.PressAsync("Enter");
    }

    [GeneratedRegex(@"(11\.99|12\.00)°± 0\.2\d°noise ± 0\.00")]
    private static partial Regex TwelveDegrees();
}
