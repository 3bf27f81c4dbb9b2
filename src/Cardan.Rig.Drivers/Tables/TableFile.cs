using Cardan.Core;
using Cardan.Rig.Drivers.Text;

namespace Cardan.Rig.Drivers.Tables;

/// <summary>What a time of day at the start of each line is.</summary>
internal enum LeadingTime
{
    /// <summary>A terminal's <see cref="TimePrefix"/>, and no field.</summary>
    Prefix,

    /// <summary>Fields like any other.</summary>
    Fields,

    /// <summary>One field with its date, even where spaces part the fields.</summary>
    OneField,
}

/// <summary>What a reader expects of a saved table.</summary>
internal sealed record TableOptions
{
    /// <summary>
    /// Whether the lines may be a device's: with labels, a terminal's prefix and noise. Otherwise they are a spreadsheet's or a person's.
    /// </summary>
    public bool IsLog { get; init; }

    /// <summary>A line with two such names is the header wherever it stands.</summary>
    public Predicate<string> IsKnownName { get; init; } = _ => false;

    /// <summary>For a log. Null leaves it to the header.</summary>
    public LeadingTime? LeadingTime { get; init; }

    /// <summary>Of a workbook. Null takes the one with the most rows of numbers.</summary>
    public string? Sheet { get; init; }
}

/// <summary>A saved table or log, with the layout that its first lines show. All its lines are still to be read.</summary>
internal sealed class TableFile : IDisposable
{
    /// <summary>How many lines show the shape of a table that is no log. Few, since long notes may follow its rows.</summary>
    private const int ShapeLines = 300;

    private TableFile(SavedFile file, TableOptions options)
    {
        File = file;
        Text = new(file, cellsSpanLines: !options.IsLog);
        FirstLines = Text.PeekLines();
        var judged = options.IsLog ? FirstLines : FirstLines[..Math.Min(ShapeLines, FirstLines.Count)];
        (TableShape Shape, TableHeader? Header) Layout(LeadingTime leading)
        {
            var shape = new TableShape(file.Name, judged, Formats(file, options.IsLog, leading), leading == LeadingTime.Prefix);
            return (shape, TableHeader.Find(shape, FirstLines, options));
        }

        var given = file.HasCells || !options.IsLog ? LeadingTime.Fields : options.LeadingTime;
        (Shape, Header) = Layout(given ?? LeadingTime.Prefix);
        if (given is not null || !TimePrefix.Leads(Shape.Typical.Text) || (Header is not null && TimePrefix.Leads(Header.Line.Text)))
        {
            return;
        }

        // A time of day before a tab or a space is a column after all if the header has a name for it.
        foreach (var (shape, header) in ((LeadingTime[])[LeadingTime.Fields, LeadingTime.OneField]).Select(Layout))
        {
            // With as many fields either way, what followed the time was its zone.
            var namesTime = header is { Names: [var first, ..] } && Column.Named(first) == Column.Clock;
            if (header?.Names.Length == shape.Count && (shape.Count > Shape.Count || namesTime))
            {
                (Shape, Header) = (shape, header);
                return;
            }
        }
    }

    public SavedFile File { get; }

    public string Name => File.Name;

    public SavedText Text { get; }

    /// <inheritdoc cref="SavedText.PeekLines"/>
    public List<SavedLine> FirstLines { get; }

    public TableShape Shape { get; }

    public TableHeader? Header { get; }

    /// <exception cref="BadInputException">The file is missing, is no table, or is past a limit.</exception>
    public static TableFile Open(string path, TableOptions options)
    {
        var file = SavedFile.Open(path, options.Sheet);
        try
        {
            return new(file, options);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    public void Dispose() => File.Dispose();

    /// <summary>In order of trust: a comma may be a decimal mark, and a space may be part of a cell.</summary>
    private static LineFormat[] Formats(SavedFile file, bool isLog, LeadingTime leading)
    {
        LineFormat[] separated = [new((byte)'\t'), new((byte)';'), new((byte)'|'), new((byte)',')];
        if (file.HasCells)
        {
            return separated[..1];
        }

        var free = new LineFormat { JoinsClock = leading == LeadingTime.OneField };
        return isLog
            ? [.. separated, free with { CommaInNumbers = true }, free with { CommaInNumbers = false }]
            : [.. separated, new((byte)' ')];
    }
}
