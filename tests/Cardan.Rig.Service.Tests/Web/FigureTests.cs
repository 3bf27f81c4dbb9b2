using System.Buffers.Binary;
using System.Globalization;
using System.Xml.Linq;
using Microsoft.Playwright;

namespace Cardan.Rig.Service.Tests.Web;

public sealed class FigureTests(StoredBench bench) : IClassFixture<StoredBench>
{
    private const string Title = "<b>Fig. 3</b> & more";

    [Fact]
    public async Task AReportsPlotIsSavedAtAColumnsWidthInTheUsersUnits()
    {
        Assert.Equal(0, CardanProgram.Run(bench.Folder, "report", bench.OddCountsId, "--out", "figures.html").ExitCode);
        await using var browser = await Browser.OpenAsync(new Uri(Path.Combine(bench.Folder, "figures.html")).AbsoluteUri);
        var page = browser.Page;
        await page.Locator("figure", new() { HasText = "Output speed ω" })
            .GetByRole(AriaRole.Button, new() { Name = "Figure" }).ClickAsync();

        await page.GetByLabel("Title", new() { Exact = true }).FillAsync(Title);
        await page.GetByLabel("Vertical unit").SelectOptionAsync("rpm");
        await page.GetByLabel("Column width").SelectOptionAsync("140");
        await page.GetByLabel("Name of Theory").FillAsync("=Model");
        await browser.ScreenshotAsync("figure");

        var svg = XElement.Load(await browser.DownloadAsync("Save SVG"));
        Assert.Equal("140mm", (string?)svg.Attribute("width"));
        Assert.Superset(
            new HashSet<string> { Title, "ω, rpm", "Measured", "=Model", "600" },
            svg.Descendants().Where(element => element.Name.LocalName == "text").Select(text => text.Value).ToHashSet());

        // 140 mm at 600 dpi, which is 23,622 pixels a metre.
        var png = await File.ReadAllBytesAsync(await browser.DownloadAsync("Save PNG"), TestContext.Current.CancellationToken);
        Assert.Equal(3307, BinaryPrimitives.ReadInt32BigEndian(png.AsSpan(16)));
        Assert.Equal(23_622, BinaryPrimitives.ReadInt32BigEndian(png.AsSpan(png.AsSpan().IndexOf("pHYs"u8) + 4)));

        var csv = File.ReadLines(await browser.DownloadAsync("Save CSV")).ToArray();
        Assert.Equal("\"Measured: Time, s\",\"Measured: ω, rpm\",\"'=Model: Time, s\",\"'=Model: ω, rpm\"", csv[0]);
        var speeds = csv.Skip(1).Select(line => line.Split(',')[1]).Where(cell => cell != "");
        Assert.Equal(600 / Math.Cos(15 * Math.PI / 180), speeds.Max(cell => double.Parse(cell, CultureInfo.InvariantCulture)), 2.0);

        await page.GetByLabel("Height in mm").FillAsync("9000");
        await browser.Expect(".figure-dialog .problem").ToHaveTextAsync("Height in mm: give 30 to 300.");
        Assert.Empty(browser.Faults);
    }

    [Fact]
    public async Task AContourKeepsItsScaleThroughAResizeAndAChangeOfTheme()
    {
        const string Script = """
            async () => {
              const { Chart } = await import('/assets/chart.js');
              const chart = new Chart(document.body);
              Object.assign(chart.panel, { id: 'contour', style: 'position: fixed; inset: 20% 10%' });
              const z = [[null, 200, 300], [200, 400, 600], [300, 600, 900]];
              chart.show({ title: '', xTitle: '', yTitle: '', series: [{ name: '', style: 'contour', x: [1, 2, 3], y: [1, 2, 3], z }] });
            }
            """;
        await using var browser = await Browser.OpenAsync($"{bench.Service.Url}/#history");
        await browser.Expect("#run-count").ToContainTextAsync("Runs found");
        await browser.Page.EvaluateAsync(Script);
        await browser.Expect("#contour .colorbar").ToContainTextAsync("800");

        await browser.Page.SetViewportSizeAsync(1000, 720);
        await browser.Page.WaitForFunctionAsync("document.querySelector('#contour .main-svg').clientWidth < 800");
        await browser.PressAsync("Light or dark");

        await browser.Expect("#contour .main-svg").ToHaveCSSAsync("background-color", "rgb(20, 27, 37)");
        await browser.Expect("#contour .colorbar").ToContainTextAsync("800");
        Assert.Empty(browser.Faults);
    }

    [Fact]
    public async Task HistoryFitsAPhone()
    {
        await using var browser = await Browser.OpenAsync($"{bench.Service.Url}/#history");
        await browser.Page.SetViewportSizeAsync(360, 700);
        await browser.Expect("#runs").ToContainTextAsync("Agrees");

        const string Rightmost =
            "Math.max(...[...document.querySelectorAll('#runs td, header > *')].map((each) => each.getBoundingClientRect().right))";
        Assert.InRange(await browser.Page.EvaluateAsync<double>(Rightmost), 300, 360);
    }
}
