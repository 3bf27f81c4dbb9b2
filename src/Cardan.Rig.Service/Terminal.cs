using System.Text.Json;
using Spectre.Console;

namespace Cardan.Rig.Service;

/// <summary>Results go to standard output and everything else to standard error. No text is read as markup.</summary>
internal static class Terminal
{
    /// <summary>The cursor rests at the live panel's first line, so a log line that begins with this takes the panel's place.</summary>
    public const string Erase = "\r\e[J";

    private const int RedirectedWidth = 200;

    /// <summary>Whether the live results are redrawn in place, and not printed line by line.</summary>
    public static bool Redraws => !Console.IsOutputRedirected && AnsiConsole.Profile.Capabilities.Ansi;

    public static void WriteJson<T>(T value)
    {
        using var output = Console.OpenStandardOutput();
        JsonSerializer.Serialize(output, value, JsonFormat.Indented);
        output.WriteByte((byte)'\n');
    }

    public static void Warn(string text) => Console.Error.WriteLine($"warning: {Printable(text)}");

    /// <summary>A table whose columns after the first <paramref name="textColumns"/> are numbers, aligned right.</summary>
    public static void WriteTable(IReadOnlyList<string> headers, IEnumerable<IEnumerable<string>> rows, int textColumns = 0)
    {
        var table = new Table().Border(TableBorder.Rounded).BorderColor(Color.Grey);
        for (var i = 0; i < headers.Count; i++)
        {
            table.AddColumn(new TableColumn(new Text(headers[i])) { Alignment = i < textColumns ? Justify.Left : Justify.Right });
        }

        foreach (var row in rows)
        {
            table.AddRow(row.Select(cell => new Text(Printable(cell))));
        }

        if (Console.IsOutputRedirected)
        {
            AnsiConsole.Profile.Width = RedirectedWidth;
        }

        AnsiConsole.Write(table);
    }

    /// <summary>Labelled values, one to a line.</summary>
    public static void WriteFacts(params IReadOnlyList<(string Label, string Value)> facts)
    {
        var width = facts.Max(fact => fact.Label.Length) + 2;
        foreach (var (label, value) in facts)
        {
            Console.WriteLine(label.PadRight(width) + Printable(value));
        }
    }

    /// <summary>A name must not be able to send escape sequences to the terminal.</summary>
    public static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c));
}
