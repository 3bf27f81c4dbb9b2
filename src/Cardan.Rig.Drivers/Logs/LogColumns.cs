using Cardan.Core;
using Cardan.Core.Sampling;
using Cardan.Rig.Drivers.Tables;
using Cardan.Rig.Drivers.Text;

namespace Cardan.Rig.Drivers.Logs;

/// <summary>Says what each field of a log holds, from <c>--columns</c>, the header or the labels. It never guesses a unit.</summary>
/// <param name="hasRate">Whether the user gave a rate in place of a time.</param>
/// <param name="ownShaft">In a log of several files, the shaft that this one stands for unless it names another.</param>
internal sealed class LogColumns(TableFile table, bool hasRate, string? ownShaft, List<string> warnings)
{
    private static readonly string[] Shafts = ["input", "output"];

    private readonly TableShape _shape = table.Shape;
    private readonly FieldSurvey _survey = new(table);

    /// <summary>Reads the names that <c>--columns</c> gives.</summary>
    /// <exception cref="BadInputException">A name is unknown.</exception>
    public static Column[] Parse(string names) =>
        Within("--columns", () => ColumnLayout.ColumnsNamed(names.Split(',', StringSplitOptions.TrimEntries), LogNames.Named));

    /// <exception cref="BadInputException">The columns do not make a log, or do not fit the rows.</exception>
    public LogPart[] Given(Column[] columns)
    {
        if (hasRate && Array.Exists(columns, column => column.IsTime))
        {
            throw new BadInputException("--rate stands in for a time column, and --columns names one. Give one or the other.");
        }

        columns = WithOwnShaft(columns);
        if (Missing(columns) is [_, ..] missing)
        {
            throw new BadInputException($"--columns names no {ColumnAdvice.Listed(missing)}. {ColumnAdvice.Needs(missing)}");
        }

        var count = Array.FindLastIndex(columns, column => column != Column.Skip) + 1;
        if (count > Math.Max(_shape.Count, table.Header?.Names.Length ?? 0) && !IsTeleplot())
        {
            var several = ownShaft is null ? "" : " Give --columns once for each file.";
            throw new BadInputException(
                $"--columns names {count} columns, but the rows of {table.Name} have {_shape.Count}. {_shape.Example}{several}");
        }

        if (Array.IndexOf(columns, Column.Clock) is >= 0 and var clock && _survey.HoldsNumbers(clock))
        {
            throw new BadInputException(
                $"--columns: the time of {table.Name} is a number, and needs its unit, as in time_ms. {_shape.Example}");
        }

        warnings.AddRange(new ColumnAdvice(table, _survey, columns, table.Header?.Names ?? []).SpeedsTakenAsAngles());
        return Within("--columns", () => Parts(columns));
    }

    /// <exception cref="BadInputException">The file does not say where the time and the shafts are.</exception>
    public LogPart[] Found()
    {
        var labels = Labels();
        var header = labels.Count(LogNames.IsKnown) > 1 ? null : table.Header;
        var names = header?.Names ?? labels;
        var columns = WithOwnShaft(ColumnsOf(names, header?.Units ?? []));
        var advice = new ColumnAdvice(table, _survey, columns, names);
        if (Missing(columns) is [_, ..] missing)
        {
            return (header is null && missing is [var shaft and not "time"] ? LabelledInTurn(labels, shaft) : null)
                ?? throw new BadInputException(advice.ForMissing(missing, header));
        }

        if (header is not null)
        {
            var width = _shape.Fields.Width(_shape.Split(_shape.Typical), least: 0);
            if (width > names.Length || (_shape.Format.Separator == 0 && names.Length > _shape.Count))
            {
                throw new BadInputException(advice.ForOtherWidth(header, width));
            }

            SkipSparseChannels(columns);
        }

        return Within($"{table.Name}, line {(header?.Line ?? _shape.Typical).Number}", () => Parts(columns), " Do that with --columns.");
    }

    private static T Within<T>(string place, Func<T> build, string advice = "")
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

    private static int FieldOf(Column[] columns, string subject) => Array.FindIndex(columns, column => column.Subject == subject);

    /// <summary>Whether each row names its shaft in one field, and gives the reading in another.</summary>
    private static bool NamesShaftInRows(Column[] columns) =>
        !Array.Exists(columns, LogNames.IsShaft) && columns.Contains(LogNames.Channel) && columns.Count(LogNames.IsReading) == 1;

    private string[] Missing(Column[] columns)
    {
        var hasChannel = Array.Exists(columns, column => column.Channel is not null);
        string[] shafts = ownShaft is null ? Shafts : hasChannel ? [] : [ownShaft];
        string[] needed = [.. hasRate ? [] : (string[])["time"], .. NamesShaftInRows(columns) ? [] : shafts];
        return Array.FindAll(needed, subject => FieldOf(columns, subject) < 0);
    }

    private Column[] WithOwnShaft(Column[] columns)
    {
        var namesNone = !Array.Exists(columns, LogNames.IsShaft) && !columns.Contains(LogNames.Channel);
        if (ownShaft is null || !namesNone || columns.Count(LogNames.IsReading) != 1)
        {
            return columns;
        }

        warnings.Add($"{table.Name} does not name its shaft, and is taken as the {ownShaft}: the input's file comes first.");
        return Array.ConvertAll(columns, column => LogNames.IsReading(column) ? LogNames.OfShaft(column, ownShaft) : column);
    }

    private LogPart[] Parts(Column[] columns)
    {
        if (NamesShaftInRows(columns))
        {
            var (name, reading) = (Array.IndexOf(columns, LogNames.Channel), Array.FindIndex(columns, LogNames.IsReading));
            return InTurn(Shafts.Select(shaft => LogPart.ByName(columns, name, reading, shaft)));
        }

        var layout = new ColumnLayout(columns);
        if (!ShaftsTakeTurns(columns))
        {
            return [new(layout)];
        }

        return InTurn(columns.Index().Where(each => each.Item.Channel is not null).Select(each => LogPart.ByCell(columns, each.Index)));
    }

    private bool ShaftsTakeTurns(Column[] columns) =>
        (FieldOf(columns, "input"), FieldOf(columns, "output")) is ( >= 0 and var input, >= 0 and var output)
        && _shape.Format.Separator != 0 && !_survey.HoldTogether(input, output);

    private LogPart[] InTurn(IEnumerable<LogPart> parts) => hasRate
        ? throw new BadInputException("Rows that hold one shaft each need their own times, so --rate cannot be used. Name the time column.")
        : [.. parts];

    /// <summary>Null unless other lines have the label of the shaft that the typical line lacks.</summary>
    private LogPart[]? LabelledInTurn(string[] labels, string shaft)
    {
        string[] onlyLacks = [Shafts[0] == shaft ? Shafts[1] : Shafts[0]];
        var other = _survey.Rows.Select(LabelsOf).FirstOrDefault(others => Missing(ColumnsOf(others, [])).SequenceEqual(onlyLacks));
        return other is null ? null : InTurn(new[] { labels, other }.Select(each => LogPart.ByLabel(ColumnsOf(each, []), each)));
    }

    private Column[] ColumnsOf(string[] names, string[] units)
    {
        Column[] columns = [.. names.Select((name, field) => LogNames.Named(name, units.ElementAtOrDefault(field) ?? "") ?? Column.Skip)];
        var timeNames = Array.ConvertAll(columns, column => column.IsTime || column.IsText);
        for (var field = 0; field < columns.Length; field++)
        {
            var isNumericTime = columns[field].TimeExponent is not null && !_survey.HoldsClock(field);
            columns[field] = timeNames[field] && (hasRate || !isNumericTime) ? Column.Skip : columns[field];
        }

        if (!hasRate && FieldOf(columns, "time") < 0)
        {
            FindClock(columns, names, timeNames);
        }

        return columns;
    }

    /// <summary>A time as text shows itself, under any name. But an unknown column of numbers may be a better clock.</summary>
    private void FindClock(Column[] columns, string[] names, bool[] timeNames)
    {
        int[] free = [.. Enumerable.Range(0, columns.Length).Where(field => columns[field] == Column.Skip)];
        var hasRival = Array.Exists(free, field => names[field] != "" && _survey.HoldsNumbers(field));
        if (free.Where(field => _survey.HoldsClock(field) && (timeNames[field] || !hasRival)).ToArray() is not [var clock, ..])
        {
            return;
        }

        columns[clock] = Column.Clock;
        var dates = Array.FindAll(free, field => _survey.HoldsDate(field) && (timeNames[field] || !_survey.HoldsNumbers(field)));
        if (!_survey.HoldsDatedClock(clock) && dates is [var date])
        {
            columns[date] = Column.Date;
        }
    }

    private bool IsTeleplot() => _shape.Count == 1 && _shape.Split(_shape.Typical).StartsWith((byte)'>');

    private string[] Labels()
    {
        if (!IsTeleplot())
        {
            return LabelsOf(_shape.Typical);
        }

        // One value on each line. A row starts after a banner, or in a log that starts mid-row, with its time.
        var lines = table.FirstLines;
        var first = lines.FindIndex(line => _shape.Content(line.Text).StartsWith((byte)'>'));
        var cycle = lines.Skip(first).Take(LineFields.MaxCount).Where(_shape.IsRow)
            .Select(line => LabelsOf(line)[0]).Where(LogNames.IsKnown).Distinct().ToArray();
        var start = first > 0 && !_shape.IsRow(lines[0]) ? 0 : Math.Max(0, Array.FindIndex(cycle, label => Column.Named(label)!.IsTime));
        return [.. cycle[start..], .. cycle[..start]];
    }

    private string[] LabelsOf(SavedLine line)
    {
        var text = _shape.Split(line);
        var labels = new string[_shape.Fields.Count];
        for (var field = 0; field < labels.Length; field++)
        {
            labels[field] = SavedFile.Decode(_shape.Fields.Label(text, field));
        }

        return labels;
    }

    /// <summary>A row needs all its values, so a torque that is logged now and then would cost the shafts most of theirs.</summary>
    private void SkipSparseChannels(Column[] columns)
    {
        var hasOwnRows = ShaftsTakeTurns(columns);
        for (var field = 0; field < columns.Length; field++)
        {
            if (columns[field].Channel?.Quantity is Quantity.Torque or Quantity.BreakAngle
                && !(hasOwnRows ? _survey.HasAnyNumber(field) : _shape.HoldsNumbers.ElementAtOrDefault(field)))
            {
                warnings.Add($"The column {columns[field].Name} of {table.Name} is not used, since most rows have no number in it.");
                columns[field] = Column.Skip;
            }
        }
    }
}
