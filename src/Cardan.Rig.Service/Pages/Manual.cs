using Markdig;
using Markdig.Extensions.AutoIdentifiers;
using Markdig.Renderers.Html;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;

namespace Cardan.Rig.Service.Pages;

/// <summary>The pages under docs/, which are built into the program so that a bench with no internet has them.</summary>
internal static class Manual
{
    public const string Folder = "manual/";

    private const string FindingsPage = "findings.md";

    private static readonly MarkdownPipeline Pipeline =
        new MarkdownPipelineBuilder().DisableHtml().UsePipeTables().UseAutoIdentifiers(AutoIdentifierOptions.GitHub).Build();

    /// <summary>Each page's file name and first heading.</summary>
    public static IEnumerable<(string Name, string Title)> Pages() =>
        from resource in typeof(Manual).Assembly.GetManifestResourceNames()
        where resource.StartsWith(Folder, StringComparison.Ordinal) && resource.EndsWith(".md", StringComparison.Ordinal)
        select (resource[Folder.Length..], EmbeddedAssets.Text(resource).Split('\n')[0].TrimStart('#', ' '));

    /// <summary>A page's body as HTML. The source tree is not there to link to.</summary>
    public static string Html(string name) => Parse(name, link => !link.StartsWith("../", StringComparison.Ordinal)).ToHtml(Pipeline);

    /// <summary>The troubleshooting sections of some finding codes, as HTML that links to nothing.</summary>
    public static string Troubleshooting(IReadOnlyCollection<string> codes)
    {
        var document = Parse(FindingsPage, _ => false);
        var wanted = false;
        foreach (var block in document.ToArray())
        {
            if (block is HeadingBlock { Level: <= 2 } heading)
            {
                wanted = codes.Contains(heading.GetAttributes().Id);
                heading.Level = 3;
            }

            if (!wanted)
            {
                document.Remove(block);
            }
        }

        return document.ToHtml(Pipeline);
    }

    private static MarkdownDocument Parse(string name, Func<string, bool> keepsLink)
    {
        var document = Markdown.Parse(EmbeddedAssets.Text(Folder + name), Pipeline);
        foreach (var link in document.Descendants<LinkInline>().Where(link => !keepsLink(link.Url ?? "")).ToArray())
        {
            link.MoveChildrenAfter(link);
            link.Remove();
        }

        return document;
    }
}
