using Microsoft.Playwright;

namespace Cardan.Rig.Service.Tests.Web;

/// <summary>What changes the list of runs, and so has a bench of its own.</summary>
public sealed class HousekeepingTests(StoredBench bench) : IClassFixture<StoredBench>
{
    [Fact]
    public async Task ADroppedLogBecomesARunThatIsTaggedPinnedAndDeletedOnlyWhenConfirmed()
    {
        const string Drop = """
            (text) => {
              const dataTransfer = new DataTransfer();
              dataTransfer.items.add(new File([text], '<old> log.csv'));
              document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
            }
            """;
        await using var browser = await Browser.OpenAsync($"{bench.Service.Url}/#history");
        var page = browser.Page;
        await browser.Expect("#run-count").ToContainTextAsync("Runs found: 7.");
        var truth = new TrueBench(600, new TrueJoint(18)) { Counts = 4096 };

        // Far longer than any other request may be, and with no header.
        await page.EvaluateAsync(Drop, string.Join('\n', truth.Lines()));
        await page.FillAsync("#import [aria-label='Break angle γ of joint 1']", "18");
        await page.FillAsync("#import [aria-label='Counts per turn, input']", "4096");
        await page.FillAsync("#import [aria-label='Counts per turn, output']", "4096");
        await browser.PressAsync("Import");
        await browser.Expect("#import-problem").ToContainTextAsync("--columns");
        await browser.Expect("#import-problem").Not.ToContainTextAsync(bench.Folder);
        await browser.ScreenshotAsync("import");
        await page.FillAsync("#import [name=columns]", "time_us, input, output");
        await browser.PressAsync("Import");

        await browser.Expect("#run-title").ToHaveTextAsync("<old> log.csv");
        await browser.Expect("#run-gauges .verdict").ToContainTextAsync("Agrees");
        await browser.Expect("#run [data-plot=torque] h2").ToHaveTextAsync("Torque needs the output's inertia");
        Assert.Empty(Directory.GetDirectories(Path.Combine(bench.Folder, "data"), "upload-*"));
        await page.FillAsync("#describe-form [name=tags]", "series B, <b>");
        await page.ClickAsync("#describe-form button");
        await browser.PressAsync("Pin");
        await browser.Expect("#delete-run").ToBeDisabledAsync();

        await page.GetByRole(AriaRole.Link, new() { Name = "History" }).ClickAsync();
        await browser.Expect("#runs .tag:last-child").ToHaveTextAsync("<b>");
        await page.FillAsync("#search", "series");
        await browser.Expect("#run-count").ToContainTextAsync("Runs found: 5.");
        await page.GetByLabel("Select all").CheckAsync();
        await browser.PressAsync("Delete");
        await browser.Expect(".ask").ToContainTextAsync("Delete 4 runs");
        await browser.ScreenshotAsync("delete");
        await browser.PressAsync("Cancel");
        Assert.Equal(8, bench.Service.Get("/api/runs").GetArrayLength());

        await browser.PressAsync("Delete");
        await browser.PressAsync("Delete for good");
        await browser.Expect("#run-count").ToContainTextAsync("Runs found: 1.");
        await browser.Expect("#runs").ToContainTextAsync("<old> log.csv");
        Assert.Empty(browser.Faults);
    }
}
