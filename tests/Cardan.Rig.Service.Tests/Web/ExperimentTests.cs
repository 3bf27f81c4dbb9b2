using Microsoft.Playwright;

namespace Cardan.Rig.Service.Tests.Web;

public sealed class ExperimentTests : IDisposable
{
    private const string Name = "<img src=x onerror=alert(1)> \"Опыт\" 7";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task ARunIsSetUpNamedMarkedAndStoppedFromThePage()
    {
        using var service = ServiceProcess.Start(_scratch.Folder, null);
        await using var browser = await Browser.OpenAsync(service.Url);
        var page = browser.Page;
        await page.GetByRole(AriaRole.Link, new() { Name = "Experiments" }).ClickAsync();

        await page.FillAsync("#geometry-form [aria-label='Break angle γ of joint 1']", "95");
        await browser.PressAsync("Set geometry");
        await browser.Expect("#failure").ToContainTextAsync("AngleDeg");
        await page.FillAsync("#geometry-form [aria-label='Break angle γ of joint 1']", "12,1");
        await browser.PressAsync("Set geometry");
        await browser.Expect("#geometries").ToContainTextAsync("γ 12.1°");

        // An angle that was typed and not set still counts.
        await page.FillAsync("#geometry-form [aria-label='Break angle γ of joint 1']", "11.9");
        await page.FillAsync("#start-form [name=name]", Name);
        await page.FillAsync("#start-form [name=notes]", "new cross");
        await browser.PressAsync("Start run");
        await browser.Expect("#recording-name").ToHaveTextAsync(Name);
        await page.FillAsync("#mark-form input", "<b>oil</b> added");
        await browser.PressAsync("Add mark");
        await browser.Expect("#log").ToContainTextAsync("<b>oil</b> added");
        await browser.Expect(".gauge.verdict").ToContainTextAsync("Agrees");
        await browser.ScreenshotAsync("experiments");
        await browser.PressAsync("Stop run");
        await browser.Expect("#recording-state").ToHaveTextAsync("Not recording");

        var run = service.Get("/api/runs/latest");
        Assert.Equal(
            (Name, "new cross", 11.9),
            (run.GetProperty("name").GetString(), run.GetProperty("notes").GetString(), run.GetProperty("anglesDeg")[0].GetDouble()));
        Assert.Contains(
            service.Get("/api/runs/latest/events").EnumerateArray(),
            each => each.GetProperty("text").GetString() == "<b>oil</b> added");

        await page.FillAsync("#start-form [name=tags]", "greased, cold");
        await page.FillAsync("#start-form [name=seconds]", "1,5");
        await browser.PressAsync("Start run");
        service.WaitFor(
            "a run of fixed length to end",
            () => (run = service.Get("/api/runs/latest")).GetProperty("tags").GetArrayLength() == 2
                && run.GetProperty("state").GetString() == "complete");
        Assert.InRange(run.GetProperty("duration").GetDouble(), 1, 10);
        Assert.Empty(browser.Faults);
    }
}
