using Cardan.Core;
using Cardan.Core.Sampling;
using Cardan.Rig.Drivers.Text;

namespace Cardan.Rig.Drivers.Logs;

/// <summary>Says what each field of a log holds, from <c>--columns</c>, the header or the labels. It suggests, and never guesses.</summary>
internal sealed class LogColumns(string file, TableShape shape, List<string> warnings)
{
    private static readonly string[] Needed = ["time", "input", "output"];

    public static bool IsKnown(string name) => Column.Named(name) is { IsUsed: true };

    /// <exception cref="BadInputException">The names are wrong, or do not fit the rows.</exception>
    public ColumnLayout Given(IReadOnlyList<string> names)
    {
        var layout = Within("--columns", () => ColumnLayout.Parse(names));
        if (Missing(layout.Columns) is [_, ..] missing)
        {
            throw new BadInputException(
                $"--columns names no {Listed(missing)}. A log needs a time and both shafts, as in time_us,input,output.");
        }

        return layout.Columns.Count <= shape.Count || IsTeleplot()
            ? layout
            : throw new BadInputException(
                $"--columns names {layout.Columns.Count} columns, but the rows of {file} have {shape.Count}. {shape.Example}");
    }

    /// <exception cref="BadInputException">The file does not say where the time and the shafts are.</exception>
    public ColumnLayout Found(TableHeader? header, List<SavedLine> lines)
    {
        var labels = Labels(lines);
        header = labels.Count(IsKnown) > 1 ? null : header;
        var names = header?.Names ?? labels;
        var columns = names.Select((name, field) => Named(name, header?.Units.ElementAtOrDefault(field) ?? "") ?? Column.Skip).ToArray();
        if (Missing(columns) is [_, ..] missing)
        {
            var shown = string.Join(", ", names.Take(12)
                .Select((name, field) => SavedFile.Quote($"{name} {header?.Units.ElementAtOrDefault(field)}".Trim())));
            var cause = names.All(name => name == "")
                ? $"{file} has no header that names its columns."
                : $"{file} has no {Listed(missing)} column{(missing.Contains("time") ? " with a known name and unit" : "")}: "
                    + $"{(header is null ? "its labels are" : $"line {header.Line.Number} names")} {shown}.";
            throw new BadInputException($"{cause} {shape.Example} {Advice(columns, names)}");
        }

        if (header is not null)
        {
            var width = shape.Fields.Width(shape.Split(shape.Typical), least: 0);
            if (width > names.Length || (shape.Format.Separator == 0 && names.Length > shape.Count))
            {
                var commas = shape.Format.Separator == ','
                    ? " If some of those commas are decimal marks, only saving the file with semicolons can help."
                    : "";
                throw new BadInputException(
                    $"{file}: line {header.Line.Number} names {names.Length} columns, but the rows have {width}. "
                    + $"{shape.Example}{commas} {Advice(columns, names)}");
            }

            SkipSparseChannels(columns);
        }

        return Within($"{file}, line {(header?.Line ?? shape.Typical).Number}", () => new(columns), " Do that with --columns.");
    }

    /// <summary>Warns of counts with a fraction, which are more likely angles whose unit was not named.</summary>
    public void DoubtCounts(ColumnLayout layout, ReadOnlySpan<double> row)
    {
        for (var channel = 0; channel < row.Length; channel++)
        {
            if (layout.Channels[channel] is { Unit: ChannelUnit.Counts, Name: var name } && !double.IsInteger(row[channel]))
            {
                warnings.Add($"The {name} of {file} is read as counts, but has fractions. "
                    + $"If it is an angle, name it {name}_deg, _rad or _rev with --columns.");
            }
        }
    }

    private static ColumnLayout Within(string place, Func<ColumnLayout> build, string advice = "")
    {
        try
        {
            return build();
        }
        catch (BadInputException error)
        {
            throw new BadInputException($"{place}: {error.Message}{advice}", error);
        }
    }

    /// <summary>A unit below a name completes it, and must not contradict it.</summary>
    private static Column? Named(string name, string unit) =>
        Column.Named($"{name} {unit}")
        ?? (Column.Named(name) is { IsCount: false } column
            && (Column.UnitNamed(unit) is not { Length: > 0 } known || column.Name.EndsWith($"_{known}", StringComparison.Ordinal))
            ? column
            : null);

    private static string[] Missing(IReadOnlyList<Column> columns) =>
        Array.FindAll(Needed, subject => !columns.Any(column => column.Subject == subject));

    private static string Listed(string[] subjects) =>
        subjects.Length == 1 ? subjects[0] : $"{string.Join(", ", subjects[..^1])} or {subjects[^1]}";

    private bool IsTeleplot() => shape.Count == 1 && shape.Split(shape.Typical).StartsWith((byte)'>');

    private string[] Labels(List<SavedLine> lines)
    {
        if (!IsTeleplot())
        {
            return LabelsOf(shape.Typical);
        }

        // One value on each line. A row starts after a banner, or in a log that starts mid-row, with its time.
        var first = lines.FindIndex(line => shape.Content(line.Text).StartsWith((byte)'>'));
        var cycle = lines.Skip(first).Take(LineFields.MaxCount).Where(shape.IsRow)
            .Select(line => LabelsOf(line)[0]).Where(IsKnown).Distinct().ToArray();
        var start = first > 0 && !shape.IsRow(lines[0]) ? 0 : Math.Max(0, Array.FindIndex(cycle, label => Column.Named(label)!.IsTime));
        return [.. cycle[start..], .. cycle[..start]];
    }

    private string[] LabelsOf(SavedLine line)
    {
        var text = shape.Split(line);
        var labels = new string[shape.Fields.Count];
        for (var field = 0; field < labels.Length; field++)
        {
            labels[field] = SavedFile.Decode(shape.Fields.Label(text, field));
        }

        return labels;
    }

    /// <summary>A row needs all its values, so a torque that is logged now and then would cost the shafts most of theirs.</summary>
    private void SkipSparseChannels(Column[] columns)
    {
        for (var field = 0; field < columns.Length; field++)
        {
            if (columns[field].Channel?.Quantity is Quantity.Torque or Quantity.BreakAngle && !shape.HoldsNumbers.ElementAtOrDefault(field))
            {
                warnings.Add($"The column {columns[field].Name} of {file} is not used, since most rows have no number in it.");
                columns[field] = Column.Skip;
            }
        }
    }

    /// <summary>Gives what is missing to the first columns of numbers that are free, in the unit that their look suggests.</summary>
    private string Advice(Column[] columns, string[] names)
    {
        var text = shape.Split(shape.Typical);
        var suggested = Enumerable.Range(0, Math.Max(shape.Count, columns.Length))
            .Select(field => columns.ElementAtOrDefault(field)?.Name ?? "skip")
            .ToList();
        var named = names.Any(name => name != "");
        var free = Enumerable.Range(0, shape.Count)
            .Where(field => shape.HoldsNumbers[field] && suggested[field] == "skip" && !(named && names.ElementAtOrDefault(field) == ""))
            .ToList();
        var missing = Missing(columns);
        if (free.Count < missing.Length)
        {
            return "A log needs three columns of numbers: a time and both shafts, as in --columns time_us,input,output.";
        }

        foreach (var subject in missing)
        {
            var field = free.FirstOrDefault(
                field => names.ElementAtOrDefault(field)?.Contains(subject, StringComparison.OrdinalIgnoreCase) is true, free[0]);
            var hasDecimals = shape.Fields.Value(text, field).ContainsAny((byte)'.', (byte)',');
            suggested[field] = subject + (subject == "time" ? hasDecimals ? "_s" : "_us" : hasDecimals ? "_deg" : "");
            free.Remove(field);
        }

        var list = string.Join(',', suggested[..(suggested.FindLastIndex(name => name != "skip") + 1)]);
        return $"Name the columns by position, as in --columns {list} (check the units). The names are {Column.Choices}.";
    }
}
