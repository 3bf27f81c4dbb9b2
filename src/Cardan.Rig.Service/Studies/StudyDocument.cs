using System.Globalization;
using Cardan.Rig.Service.Pages;

namespace Cardan.Rig.Service.Studies;

/// <summary>A study's results for people, written once for both the terminal and a page.</summary>
internal sealed record StudyDocument(string Title, string Subtitle, IEnumerable<StudySection> Sections, IReadOnlyList<string> Warnings)
{
    /// <summary>A number to so many significant digits, or a dash for none.</summary>
    public static string Digits(double? value, int digits = 6) => value is { } number && double.IsFinite(number)
        ? (number + 0.0).ToString(
            Math.Abs(number) >= Math.Pow(10, digits) - 1 && Math.Abs(number) < 1e9 ? "F0" : $"g{digits}",
            CultureInfo.InvariantCulture)
        : "–";

    public StandalonePage Page()
    {
        var page = new StandalonePage(Title, Subtitle);
        if (Warnings.Count > 0)
        {
            page.Notice(Tone.Warning, "Take care", Warnings is [var only] ? only : $"• {string.Join("\n• ", Warnings)}");
        }

        foreach (var section in Sections)
        {
            page.Heading(section.Heading);
            if (section.Note is { } note)
            {
                page.Paragraph(note);
            }

            if (section.Table is { } table)
            {
                // A degree sign would otherwise wrap onto a line of its own.
                page.Table(
                    [.. table.Headers.Select(header => header.Replace(" °", "\u00a0°", StringComparison.Ordinal))],
                    table.Rows,
                    table.TextColumns);
            }

            if (section.Facts.Count > 0)
            {
                page.Facts(section.Facts);
            }

            foreach (var plot in section.Plots)
            {
                page.Plot(plot);
            }
        }

        return page;
    }
}

/// <summary>One part of a study. It shows its members in their order here.</summary>
internal sealed record StudySection(string Heading)
{
    public string? Note { get; init; }

    public TextTable? Table { get; init; }

    public IReadOnlyList<(string Label, string Value)> Facts { get; init; } = [];

    /// <summary>Enumerated only for a page, so a lazy sequence costs the terminal nothing.</summary>
    public IEnumerable<Plot> Plots { get; init; } = [];
}
