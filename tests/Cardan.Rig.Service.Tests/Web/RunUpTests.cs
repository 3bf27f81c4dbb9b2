using System.Globalization;
using Microsoft.Playwright;

namespace Cardan.Rig.Service.Tests.Web;

public sealed class RunUpTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task ANewcomerSeesAResonanceBeingFound()
    {
        using var service = ServiceProcess.Start(_scratch.Folder, null);
        await using var browser = await Browser.OpenAsync(service.Url);
        await browser.Expect(".gauge.verdict").ToContainTextAsync("Agrees");

        await browser.PressAsync("Run-up");

        await browser.Expect("#recording-name").ToHaveTextAsync("Run-up");
        service.WaitFor("the critical speed", () => service.Status().GetProperty("summary").GetProperty("meanSpeedRpm").GetDouble() > 1600);
        await browser.Expect("#live-findings").ToContainTextAsync("mode at 47");
        await browser.Expect("[data-plot=waterfall] .js-plotly-plot, [data-plot=waterfall].js-plotly-plot").ToBeVisibleAsync();
        await browser.ScreenshotAsync("live-run-up");
        Assert.Empty(browser.Faults);
    }

    [Fact]
    public async Task ALoggedRunUpGivesPlotsTablesAndAModelThatOneClickTakesUp()
    {
        var bench = new TwistingBench(new(600, new TrueJoint(8)) { EndRpm = 2400, Seconds = 15 }, 55, 0.04);
        _scratch.Write("log.csv", string.Join('\n', ["time_us,input,output", .. bench.Lines()]));
        _scratch.Write(
            "cardan.json",
            """
            { "Rig": { "OutputInertiaKgM2": 0.05 }, "Driveline": { "Joints": [ { "AngleDeg": 8 } ] }, "Devices": [ { "Port": "absent" } ],
              "Channels": { "Input": { "CountsPerRev": 16384 }, "Output": { "CountsPerRev": 16384 } } }
            """);
        Run("import", "log.csv");

        var cuts = Table("--orders").Where(row => row[0] == "run-up" && row[3] == "2");
        var cells = Table("--waterfall").Where(row => row[5] == "hz");
        Assert.Equal(30 * 55, Number(cuts.MaxBy(row => Number(row[4]))![1]), 60.0);
        Assert.Equal(55, Number(cells.MaxBy(row => Number(row[4]))![2]), 3.2);

        var id = CardanProgram.Json(_scratch.Folder, "runs")[0].GetProperty("id").GetString();
        using var service = ServiceProcess.Start(_scratch.Folder, "cardan.json");
        await using var browser = await Browser.OpenAsync($"{service.Url}/#run?id={id}");
        await browser.Expect("#run-gauges .verdict").ToContainTextAsync("Disagrees");
        await browser.Expect("#run-results").ToContainTextAsync("55.0");
        await browser.ScreenshotAsync("run-up-offer");
        await browser.PressAsync("Use these in the model");
        await browser.Expect("#run-gauges .verdict").ToContainTextAsync("Agrees");
        await browser.Expect("#shaft-offer").ToBeHiddenAsync();
        await browser.Page.Locator("#run").GetByText("Campbell diagram").ScrollIntoViewIfNeededAsync();
        await browser.ScreenshotAsync("run-up-plots");

        Run("report", id!, "--out", "report.html");
        await browser.Page.GotoAsync(new Uri(_scratch.PathOf("report.html")).AbsoluteUri);
        foreach (var title in (string[])["Campbell diagram", "Waterfall, run-up", "Waterfall in orders", "Order cuts: phase"])
        {
            await Assertions.Expect(browser.Page.GetByText(title).First).ToBeVisibleAsync();
        }

        await browser.ScreenshotAsync("run-up-report", wholePage: true);
        Assert.Empty(browser.Faults);
    }

    private static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    private void Run(params string[] arguments) => Assert.Equal(0, CardanProgram.Run(_scratch.Folder, arguments).ExitCode);

    private string[][] Table(string flag)
    {
        Run("export", "latest", flag, "--out", "table.csv");
        return [.. File.ReadLines(_scratch.PathOf("table.csv")).Skip(1).Select(line => line.Split(','))];
    }
}
