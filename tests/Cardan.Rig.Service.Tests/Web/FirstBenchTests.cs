using System.Globalization;
using System.Xml.Linq;
using Microsoft.Playwright;

namespace Cardan.Rig.Service.Tests.Web;

/// <summary>The manual's walk-through, whose pictures are this test's screenshots.</summary>
public sealed class FirstBenchTests : IDisposable
{
    private const double Inertia = 0.02;

    private readonly Scratch _folder = new();
    private readonly Scratch _desk = new();

    public void Dispose()
    {
        _folder.Dispose();
        _desk.Dispose();
    }

    [Fact]
    public async Task AnEmptyFolderAndABoardGiveAFigureWithNoFileEdited()
    {
        using var board = new DeskBoard(_desk.PathOf("board"));
        using var service = ServiceProcess.Start(_folder.Folder, null, "--offer-port", board.Port.Path);
        await using var browser = await Browser.OpenAsync(service.Url);

        await FindEncodersAsync(browser, board);
        var restarts = board.Restarts;
        await DescribeAsync(browser, board);
        await CalibrateAsync(browser, board);
        Assert.Equal(
            ["Calibration", ""],
            service.Get("/api/runs").EnumerateArray().Select(run => run.GetProperty("name").GetString()));
        await MeasurePlanAsync(browser, board);

        // The board was never reset, so its zero and its calibration held: the run-out is gone, and the phase agrees.
        Assert.Equal(restarts, board.Restarts);
        var summary = service.Get("/api/runs/latest/summary");
        Assert.True(summary.GetProperty("calibrated").GetBoolean());
        Assert.InRange(summary.GetProperty("orders")[0].GetProperty("measuredRad").GetDouble(), 0, 0.1 * DeskBoard.RunOutRad);
        Assert.False(summary.GetProperty("inputZeroDeg").GetProperty("fitted").GetBoolean());
        await Assertions.Expect(browser.Page.Locator("#campaign-rows td:last-child"))
            .ToHaveTextAsync(["Agrees", "Agrees", "Agrees", "Agrees"]);

        await CheckAgainstTruthAsync(browser);
        await browser.Page.Locator("#campaign-plots .figure-button").First.ClickAsync();
        await browser.ScreenshotAsync("first-figure");
        var texts = XElement.Load(await browser.DownloadAsync("Save SVG")).Descendants().Select(element => element.Value).ToHashSet();
        Assert.Superset(new HashSet<string> { "Break angle γ, °", "Peak ε, rad/s²", "300 rpm", "600 rpm" }, texts);
        Assert.Empty(browser.Faults);

        // The saved file alone gives the same result, apart from its angle, which the plan did not change.
        service.Stop();
        var again = CardanProgram.Json(_folder.Folder, "analyze", "latest", "--config", "cardan.json", "--json");
        Assert.True(again.GetProperty("calibrated").GetBoolean());
        Assert.Equal(20, again.GetProperty("equivalentAngleDeg").GetProperty("value").GetDouble(), 0.02);
        Assert.Equal(17.5, again.GetProperty("equivalentAngleDeg").GetProperty("theory").GetDouble(), 1e-6);
    }

    private static async Task FindEncodersAsync(Browser browser, DeskBoard board)
    {
        var page = browser.Page;
        await page.GetByRole(AriaRole.Link, new() { Name = "Set up a real bench" }).ClickAsync();
        await page.GetByLabel("Port", new() { Exact = true }).SelectOptionAsync(board.Port.Path);
        await browser.PressAsync("Listen");
        await browser.Expect("#heard-lines").ToContainTextAsync(",0,0");
        await browser.ScreenshotAsync("first-port");
        await browser.PressAsync("Use this port");

        await browser.Expect("#readings").ToHaveTextAsync("Input0 · 0.0°Output0 · 0.0°");
        await browser.PressAsync("Start");
        await browser.Expect("#hand-hint").ToHaveTextAsync("Turn now.");

        // A hand overshoots the mark by a degree and a half.
        board.TurnByHand(1.004 * Math.Tau);
        await browser.Expect("#readings").ToContainTextAsync("Input803");
        await browser.PressAsync("Done");
        await browser.Expect("[aria-label='Counts per turn, input']:visible").ToHaveValueAsync($"{DeskBoard.InputCounts}");
        await browser.Expect("#hand-findings").ToContainTextAsync($"downwards. The nearest usual encoder has {DeskBoard.OutputCounts}.");
        await browser.ScreenshotAsync("first-encoders");
        await browser.PressAsync("Save and go on");
        await browser.Expect("#step-zero").ToBeVisibleAsync();
    }

    private static async Task DescribeAsync(Browser browser, DeskBoard board)
    {
        board.TurnToZero();

        // The board started counting at φ = 0.8 rad.
        await browser.Expect("#readings").ToContainTextAsync("· 314.");
        await browser.ScreenshotAsync("first-zero");
        await browser.PressAsync("Set the zero here");

        await browser.Page.FillAsync("#step-geometry [aria-label='Break angle γ of joint 1']", "17,5");
        await browser.Expect("#geometry-drawing").ToContainTextAsync("γ = 17.5°");
        await browser.ScreenshotAsync("first-geometry");
        await browser.PressAsync("Save and go on");

        await browser.Page.FillAsync("#outputInertiaKgM2", Inertia.ToString(CultureInfo.InvariantCulture));
        await browser.Page.FillAsync("#outputEpsilon", "");
        await browser.ScreenshotAsync("first-limits");
        await browser.PressAsync("Save and go on");
    }

    private static async Task CalibrateAsync(Browser browser, DeskBoard board)
    {
        await browser.PressAsync("Measure");
        await browser.Expect("#failure").ToContainTextAsync("Start the motor");

        async Task MeasureAsync(double angle, int rpm)
        {
            board.Bend(angle);
            board.Drive(rpm);
            await browser.Expect("#gauges .speed").ToContainTextAsync($"{rpm}.0");
            await browser.PressAsync("Measure");
        }

        await MeasureAsync(17.5, 500);
        await browser.Expect("#failure").ToContainTextAsync("straight");
        await MeasureAsync(0, 400);
        await browser.Expect("#trial").ToBeVisibleAsync();
        var runOut = await browser.Page.InnerTextAsync("#trial-orders tbody td:nth-child(2)");
        Assert.Equal(1e3 * DeskBoard.RunOutRad, double.Parse(runOut, CultureInfo.InvariantCulture), 0.05);
        await browser.ScreenshotAsync("first-calibration");
        await browser.PressAsync("Use this calibration");
        await browser.Expect("#calibration-now").ToContainTextAsync("In use: calibration-");
    }

    private static async Task MeasurePlanAsync(Browser browser, DeskBoard board)
    {
        var page = browser.Page;
        await page.GetByRole(AriaRole.Link, new() { Name = "Make a test plan" }).ClickAsync();
        await page.FillAsync("#plan-form [name=name]", "New cross");
        await page.GetByLabel("Break angles").FillAsync("10, 20");
        await page.GetByLabel("Speeds").FillAsync("300 600");
        await page.GetByLabel("Seconds for each").FillAsync("3");
        await browser.ScreenshotAsync("first-plan-form");
        await browser.PressAsync("Start plan");
        foreach (var angle in new[] { 10, 20 })
        {
            await browser.Expect("#prompt-text").ToHaveTextAsync($"Stop the motor, and set joint 1 to {angle}°");
            board.Bend(angle);
            await browser.PressAsync("The angle is set");
            foreach (var rpm in new[] { 300, 600 })
            {
                await browser.Expect("#prompt-text").ToHaveTextAsync($"Bring the motor to {rpm} rpm");
                await browser.ScreenshotAsync("first-plan");

                // A knob does not hit its target.
                board.Drive(1.02 * rpm);
                await browser.Expect($"#plan-points [aria-label='{angle}° at {rpm} rpm: measured']").ToBeVisibleAsync();
            }
        }

        await browser.Expect("#prompt-text").ToHaveTextAsync("Every point is measured");
    }

    private static async Task CheckAgainstTruthAsync(Browser browser)
    {
        static double Peak(double angle, double rpm)
        {
            const double Step = 1e-3;
            double Theta(double phi) => VectorDriveline.OutputAngle(phi, [new TrueJoint(angle)]);
            var sharpest = Enumerable.Range(0, 314).Max(n => Theta(0.01 * n + Step) - 2 * Theta(0.01 * n) + Theta(0.01 * n - Step));
            return sharpest * Math.Pow(rpm * Math.PI / 30 / Step, 2);
        }

        var report = await browser.Page.RunAndWaitForDownloadAsync(() => browser.Page.ClickAsync("#campaign-report"));
        Assert.Contains("20° at 600 rpm", await File.ReadAllTextAsync(await report.PathAsync()), StringComparison.Ordinal);
        foreach (var (plot, factor) in new[] { (1, 1), (2, Inertia) })
        {
            var chart = $"#campaign-plots .chart:nth-child({plot})";
            var (points, theory) = (await browser.CurveAsync(chart, "600 rpm"), await browser.CurveAsync(chart, "600 rpm, theory"));
            Assert.Equal(1, points[0] / (factor * Peak(10, 600)), 0.03);
            Assert.Equal(1, points[1] / (factor * Peak(20, 600)), 0.015);
            Assert.Equal(1, theory[^1] / (factor * Peak(20, 600)), 0.015);
        }

        await browser.ScreenshotAsync("first-campaign");
    }
}
