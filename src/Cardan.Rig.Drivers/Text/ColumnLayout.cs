using Cardan.Core;
using Cardan.Core.Sampling;

namespace Cardan.Rig.Drivers.Text;

/// <summary>Which field of a line is the time, and which are the channels.</summary>
internal sealed class ColumnLayout
{
    /// <exception cref="BadInputException">There is no channel, or something is given twice.</exception>
    public ColumnLayout(IEnumerable<Column> columns)
    {
        var (all, channels) = (new List<Column>(columns), new List<Channel>());
        for (var field = 0; field < all.Count; field++)
        {
            var column = all[field];
            var first = all.FindIndex(other => other.Subject == column.Subject);
            if (column.IsUsed && first < field)
            {
                throw new BadInputException(
                    $"Columns {first + 1} ({all[first].Name}) and {field + 1} ({column.Name}) both give the {column.Subject}. " +
                    "Name one of them skip.");
            }

            Time = column.IsTime ? column : Time;
            if (column.Channel is { } channel)
            {
                channels.Add(channel);
            }
        }

        HasDate = all.Contains(Column.Date);
        if (HasDate && Time != Column.Clock)
        {
            throw new BadInputException("A date goes with a time of day, in a column named time. Otherwise name it skip.");
        }

        Channels = channels.Count > 0
            ? channels
            : throw new BadInputException($"The columns name nothing to measure. The names are {Column.Choices}.");
        Columns = all[..(all.FindLastIndex(column => column.IsUsed) + 1)];
    }

    /// <summary>One for each field, up to the last that is used. Later fields are ignored.</summary>
    public IReadOnlyList<Column> Columns { get; }

    /// <summary>The values of a row, in the order of their fields.</summary>
    public IReadOnlyList<Channel> Channels { get; }

    public Column? Time { get; }

    /// <summary>Whether the date has a field of its own.</summary>
    public bool HasDate { get; }

    /// <summary>2³² of the time's unit, or 0 where the time is no number.</summary>
    public long ClockWrapNs => Time?.TimeExponent is { } exponent ? (long)Numeral.PowersOfTen[exponent] << 32 : 0;

    /// <summary>Reads names as a user gives them, in the order of the fields.</summary>
    /// <exception cref="BadInputException">A name is unknown, or the names do not make a layout.</exception>
    public static ColumnLayout Parse(IReadOnlyList<string> names) => new(ColumnsNamed(names, Column.Named));

    /// <exception cref="BadInputException">A name is unknown, or there are too many.</exception>
    public static Column[] ColumnsNamed(IReadOnlyList<string> names, Func<string, Column?> named)
    {
        if (names.Count > LineFields.MaxCount)
        {
            throw new BadInputException($"{names.Count} columns are named, and the limit is {LineFields.MaxCount}.");
        }

        var columns = new Column[names.Count];
        for (var field = 0; field < columns.Length; field++)
        {
            columns[field] = named(names[field] ?? "")
                ?? throw new BadInputException(
                    $"Column {field + 1}, '{names[field]}', is not a column name. The names are {Column.Choices}.");
        }

        return columns;
    }

    /// <summary>The rows as a source, whose time column, if there is one, is a clock of the given kind.</summary>
    public Source ToSource(string name, ClockKind clock = ClockKind.Device) =>
        new(name, Time is null ? ClockKind.None : clock, Channels, ClockWrapNs);
}
