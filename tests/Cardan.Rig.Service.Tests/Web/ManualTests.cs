using System.Text.RegularExpressions;
using Cardan.Rig.Service.Pages;

namespace Cardan.Rig.Service.Tests.Web;

public sealed partial class ManualTests
{
    [Fact]
    public void EveryLinkAndPictureIsInsideTheProgram()
    {
        var pages = Manual.Pages().ToDictionary(page => page.Name, page => Manual.Html(page.Name));
        bool Leads(string from, string file, string anchor) => pages.TryGetValue(file is "" ? from : file, out var html)
            ? anchor is "" || html.Contains($"id=\"{anchor}\"", StringComparison.Ordinal)
            : EmbeddedAssets.Open(Manual.Folder + file) is not null;

        var links = pages.SelectMany(page => LocalLink().Matches(page.Value).Select(link => (From: page.Key, Link: link))).ToArray();

        Assert.NotEmpty(links);
        Assert.All(links, each => Assert.True(
            Leads(each.From, each.Link.Groups[1].Value, Uri.UnescapeDataString(each.Link.Groups[2].Value)), $"{each.From}: {each.Link}"));
    }

    [Fact]
    public void EveryFindingHasItsSection()
    {
        var ofAnalysis =
            typeof(Core.Units).Assembly.GetType("Cardan.Core.Codes")!.GetFields().Select(field => (string)field.GetValue(null)!);

        Assert.All([.. ofAnalysis, "log", "fit"], code => Assert.Contains("<p>", Manual.Troubleshooting([code]), StringComparison.Ordinal));
    }

    [GeneratedRegex("""(?:href|src)="(?!http)([^"#]*)#?([^"]*)" ?""")]
    private static partial Regex LocalLink();
}
