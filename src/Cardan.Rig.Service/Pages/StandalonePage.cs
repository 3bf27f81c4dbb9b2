using System.Reflection;
using System.Security.Cryptography;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Unicode;

namespace Cardan.Rig.Service.Pages;

/// <summary>
/// One self-contained, printable HTML page, built from the top down. No method takes markup, so a user's text can only be text;
/// and the page's own policy lets no other script run and nothing be fetched.
/// </summary>
internal sealed class StandalonePage(string title, string subtitle = "")
{
    private static readonly HtmlEncoder Encoder = HtmlEncoder.Create(UnicodeRanges.All);

    private readonly StringBuilder _body = new();

    public static string SoftwareVersion { get; } =
        typeof(StandalonePage).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    public StandalonePage Heading(string text) => Append(Element("h2", text));

    public StandalonePage Paragraph(string text) => Append(Element("p", text));

    /// <summary>A box that stands out: a verdict or a warning.</summary>
    public StandalonePage Notice(Tone tone, string headline, string text = "") =>
        Append($"<aside class=\"{tone.ToString().ToLowerInvariant()}\">{Element("strong", headline)}{Element("p", text)}</aside>");

    public StandalonePage List(IEnumerable<string> items) => Append($"<ul>{string.Concat(items.Select(item => Element("li", item)))}</ul>");

    /// <summary>Labelled values, one to a line.</summary>
    public StandalonePage Facts(params IEnumerable<(string Label, string Value)> facts) =>
        Append($"<dl>{string.Concat(facts.Select(fact => $"<div>{Element("dt", fact.Label)}{Element("dd", fact.Value)}</div>"))}</dl>");

    /// <summary>A table whose columns after the first <paramref name="textColumns"/> are numbers, aligned right.</summary>
    public StandalonePage Table(IReadOnlyList<string> headers, IEnumerable<IEnumerable<string>> rows, int textColumns = 0)
    {
        string Row(string tag, IEnumerable<string> cells) =>
            $"<tr>{string.Concat(cells.Select((cell, column) => Element(tag, cell, column < textColumns ? "" : " class=\"number\"")))}</tr>\n";

        return Append(
            $"<table><thead>{Row("th", headers)}</thead><tbody>{string.Concat(rows.Select(row => Row("td", row)))}</tbody></table>");
    }

    public StandalonePage Table(TextTable table) => Table(table.Headers, table.Rows, table.TextColumns);

    public StandalonePage Plot(Plot plot)
    {
        // The serializer writes '<' as \u003C, so the data cannot end its own element.
        var data = JsonSerializer.Serialize(plot, PageJson.Options);
        return Append(
            $"<figure>{Element("figcaption", plot.Title)}<div class=\"plot\"></div><script type=\"application/json\">{data}</script></figure>");
    }

    /// <summary>What the manual says of some finding codes, since a saved page cannot link to it. Nothing where there are none.</summary>
    public StandalonePage Troubleshooting(IEnumerable<string> codes) =>
        Manual.Troubleshooting([.. codes]) is { Length: > 0 } sections ? Heading("What the findings mean").Append(sections) : this;

    public byte[] ToBytes() => Encoding.UTF8.GetBytes(ToHtml());

    public string ToHtml()
    {
        var library = EmbeddedAssets.Text("plotly.min.js");
        var drawing = EmbeddedAssets.Module("page.js");
        var policy = $"default-src 'none'; script-src {Hash(library)} {Hash(drawing)}; style-src 'unsafe-inline'; img-src data: blob:";
        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="{policy}">
            {Element("title", title)}
            <style>{EmbeddedAssets.Text("page.css")}{EmbeddedAssets.Text("figure.css")}</style>
            </head>
            <body>
            <header>{Element("h1", title)}{Element("p", subtitle)}</header>
            {_body}{Element("footer", $"Cardan Rig {SoftwareVersion}")}
            <script>{library}</script>
            <script type="module">{drawing}</script>
            </body>
            </html>

            """;
    }

    // Line by line, since the encoder would turn a line break into an entity that hides the text from a plain search.
    private static string Element(string tag, string text, string attributes = "") =>
        $"<{tag}{attributes}>{string.Join('\n', text.ReplaceLineEndings("\n").Split('\n').Select(Encoder.Encode))}</{tag}>";

    private static string Hash(string script) => $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script)))}'";

    private StandalonePage Append(string html)
    {
        _body.Append(html).Append('\n');
        return this;
    }
}
