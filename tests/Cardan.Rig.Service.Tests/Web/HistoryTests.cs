using System.Text.RegularExpressions;
using Microsoft.Playwright;

namespace Cardan.Rig.Service.Tests.Web;

public sealed partial class HistoryTests(StoredBench bench) : IClassFixture<StoredBench>
{
    [Fact]
    public async Task ARunIsFoundCorrectedZoomedAndDownloaded()
    {
        var raw = $"/api/runs/{bench.RunUpId}/export?kind=raw";
        var recorded = await bench.Service.Http.GetStringAsync(raw, TestContext.Current.CancellationToken);
        await using var browser = await OpenHistoryAsync();
        var page = browser.Page;
        await browser.ScreenshotAsync("history");
        await page.FillAsync("#search", "опыт");
        await browser.Expect("#run-count").ToContainTextAsync("Runs found: 1.");
        await page.GetByRole(AriaRole.Link, new() { Name = StoredBench.MarkupName }).ClickAsync();

        await browser.Expect("#run-gauges .verdict").ToContainTextAsync("Disagrees");
        var speeds = await browser.CurveAsync("#run [data-plot=ordersBySpeed]", "2×", "x");
        Assert.True(speeds.Min() < 230 && speeds.Max() > 680, $"{speeds.Min()} to {speeds.Max()} rpm");
        await browser.CurveAsync("#run [data-plot=speed]", "Speed");
        await browser.ScreenshotAsync("run");

        await page.GetByText("Correct the set-up", new() { Exact = true }).ClickAsync();
        await page.FillAsync("#correct-form [aria-label='Break angle γ of joint 1']", "14");
        await browser.PressAsync("Analyse again");
        await browser.Expect("#run-gauges .verdict").ToContainTextAsync("Agrees");

        await browser.PressAsync("One revolution");
        await browser.Expect("#run [data-plot=epsilon] h2").ToHaveTextAsync("Output acceleration ε");
        var (times, epsilons) =
            (await browser.CurveAsync("#run [data-plot=epsilon]", "Measured", "x"), await browser.CurveAsync(
                "#run [data-plot=epsilon]",
                "Measured"));
        Assert.Equal(60.0 / 450, times[^1] - times[0], 0.005);
        Assert.All(times.Zip(epsilons), point => Assert.Equal(StoredBench.RunUp.OutputMotion(point.First).Epsilon, point.Second, 15.0));
        await browser.ScreenshotAsync("run-revolution");

        var download = await page.RunAndWaitForDownloadAsync(() => page.ClickAsync("#csv"));
        Assert.Equal($"{bench.RunUpId}-motion.csv", download.SuggestedFilename);
        Assert.InRange(File.ReadLines(await download.PathAsync()).Count(), 38_000, 40_001);
        Assert.Equal(recorded, await bench.Service.Http.GetStringAsync(raw, TestContext.Current.CancellationToken));

        await page.ReloadAsync();
        await browser.Expect("#corrected").ToContainTextAsync("Joint 1: γ 14°, recorded as γ 12°.");
        await browser.PressAsync("Remove the correction");
        await browser.Expect("#run-gauges .verdict").ToContainTextAsync("Disagrees");
        Assert.Empty(browser.Faults);
    }

    [Fact]
    public async Task ChosenRunsAreOverlaidAndRegressed()
    {
        await using var browser = await OpenHistoryAsync();
        var page = browser.Page;
        await page.FillAsync("#search", "series a,");
        await browser.Expect("#run-count").ToContainTextAsync("Runs found: 4.");
        await page.GetByLabel("Select all").CheckAsync();

        await browser.PressAsync("Overlay");
        var swing = await browser.CurveAsync("#overlay-plots", "Series A, 20°");
        Assert.Equal(1 / Math.Pow(Math.Cos(20 * Math.PI / 180), 2), swing.Max() / swing.Min(), 0.01);
        Assert.Equal(swing.Max(), (await browser.CurveAsync("#overlay-plots", "Series A, 20°, theory")).Max(), 0.1);
        await browser.ScreenshotAsync("overlay");

        await page.GoBackAsync();
        await browser.PressAsync("Regression");
        await browser.Expect("#fit-facts").ToContainTextAsync("Fitted law");
        await page.SelectOptionAsync("#regression-form select", "order2_rad");
        await page.FillAsync("#regression-form input", "tand(angle1_deg/2)^2");
        await browser.PressAsync("Fit");
        await browser.Expect("#fit-terms tbody tr:last-child td:nth-child(2)").ToHaveTextAsync(AboutOne());
        await browser.Expect("#fit-facts").ToContainTextAsync("·tan²(γ₁/2)");
        await browser.ScreenshotAsync("regression");
        Assert.Empty(browser.Faults);
    }

    [Fact]
    public async Task AReportDrawsItselfWithNoServiceAndKeepsANameAsText()
    {
        Assert.Equal(0, CardanProgram.Run(bench.Folder, "report", bench.RunUpId, "--out", "report.html").ExitCode);

        await using var browser = await Browser.OpenAsync(new Uri(Path.Combine(bench.Folder, "report.html")).AbsoluteUri);

        await browser.Expect("h1").ToHaveTextAsync(StoredBench.MarkupName);
        await browser.Expect("aside").ToContainTextAsync("Verdict: Disagrees");
        Assert.Equal(1e3 * Math.Pow(Math.Tan(7 * Math.PI / 180), 2), (await browser.CurveAsync("figure", "Measured")).Max(), 0.02);
        Assert.Superset(
            new HashSet<string> { "Set-up", "Results", "Events", "Data quality", "Software" },
            (await browser.Page.Locator("h2").AllTextContentsAsync()).ToHashSet());
        await browser.ScreenshotAsync("report", wholePage: true);
        Assert.Empty(browser.Faults);
    }

    private async Task<Browser> OpenHistoryAsync()
    {
        var browser = await Browser.OpenAsync(bench.Service.Url);
        await browser.Page.GetByRole(AriaRole.Link, new() { Name = "History" }).ClickAsync();
        await browser.Expect("#run-count").ToContainTextAsync("Runs found: 7.");
        return browser;
    }

    [GeneratedRegex(@"^(0\.999|1\.000)")]
    private static partial Regex AboutOne();
}
