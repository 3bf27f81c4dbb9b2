using System.CommandLine;
using Cardan.Core.Statistics.Regression;
using Cardan.Rig.Service.Export;
using Cardan.Rig.Service.Studies;

namespace Cardan.Rig.Service.Commands;

/// <summary>The ways in which every study gives its results: tables, <c>--json</c> and <c>--html</c>.</summary>
internal sealed class StudyOutput
{
    private readonly Option<bool> _json = CommonOptions.Json();
    private readonly Option<string?> _html = new("--html")
    {
        Description = "Also write one self-contained page with plots.",
        HelpName = "FILE",
    };

    public void AddTo(Command command)
    {
        command.Add(_html);
        command.Add(_json);
    }

    /// <param name="inputs">The files that the page must not replace.</param>
    public void Write<T>(ParseResult parsed, T result, StudyDocument document, params string?[] inputs)
    {
        if (parsed.GetValue(_html) is { } path)
        {
            using var file = new OutputFile(path, inputs);
            file.Stream.Write(document.Page().ToBytes());
            file.Commit();
        }

        if (parsed.GetValue(_json))
        {
            Terminal.WriteJson(result);
        }
        else
        {
            Print(document);
        }

        foreach (var warning in document.Warnings)
        {
            Terminal.Warn(warning);
        }
    }

    /// <summary>Saves a table as CSV or Parquet.</summary>
    /// <param name="label">A first column for the rows' names, or null for none.</param>
    public static void Save(string path, NumberTable table, string? label, params string?[] inputs)
    {
        var format = TableWriter.FormatOf(path);
        using var file = new OutputFile(path, inputs);
        Column[] labels = label is null ? [] : [new(label, CellKind.Text)];
        var writer = TableWriter.Create(file.Stream, format, [.. labels, .. table.Columns.Select(name => new Column(name))]);
        var columns = table.Columns.Select(name => table[name]).ToArray();
        for (var row = 0; row < table.Rows; row++)
        {
            if (label is not null)
            {
                writer.Add(table.RowName(row));
            }

            foreach (var column in columns)
            {
                writer.Add(column[row]);
            }
        }

        writer.Complete();
        file.Commit();
    }

    private static void Print(StudyDocument document)
    {
        Console.WriteLine($"{document.Title}: {document.Subtitle}");
        foreach (var section in document.Sections)
        {
            Console.WriteLine();
            Console.WriteLine(section.Heading);
            if (section.Note is { } note)
            {
                Console.WriteLine(note);
            }

            if (section.Table is { } table)
            {
                table.Print();
            }

            if (section.Facts.Count > 0)
            {
                Terminal.WriteFacts(section.Facts);
            }
        }
    }
}
