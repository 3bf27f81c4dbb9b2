namespace Cardan.Core.Statistics.Regression;

/// <summary>Named columns of numbers, all of one length. NaN stands for a missing value.</summary>
public sealed class NumberTable
{
    private readonly Dictionary<string, double[]> _columns;
    private readonly Func<int, string> _rowName;

    /// <summary>Wraps the arrays without copying them.</summary>
    /// <param name="rowName">What a message calls the row at an index, such as its line in a file. Default: "row 1", "row 2", ….</param>
    /// <exception cref="ArgumentException">Two columns share a name, or differ in length.</exception>
    public NumberTable(IReadOnlyList<(string Name, double[] Values)> columns, Func<int, string>? rowName = null)
    {
        _columns = columns.ToDictionary();
        _rowName = rowName ?? (row => $"row {row + 1}");
        Columns = [.. columns.Select(column => column.Name)];
        Rows = columns.Count == 0 ? 0 : columns[0].Values.Length;
        if (columns.Any(column => column.Values.Length != Rows))
        {
            throw new ArgumentException("The columns differ in length.", nameof(columns));
        }
    }

    /// <summary>The columns' names, in order.</summary>
    public IReadOnlyList<string> Columns { get; }

    /// <summary>The number of rows.</summary>
    public int Rows { get; }

    /// <summary>The values of a column, named as for <see cref="Find"/>.</summary>
    public IReadOnlyList<double> this[string column] => _columns[Find(column)];

    /// <summary>The table's own spelling of a column's name, which may be given in any letter case.</summary>
    /// <exception cref="BadInputException">There is no such column.</exception>
    public string Find(string name) => _columns.ContainsKey(name)
        ? name
        : Columns.FirstOrDefault(column => column.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase))
            ?? throw new BadInputException($"There is no column of numbers named '{name}'. The columns are: {string.Join(", ", Columns)}.");

    /// <summary>What a message calls the row at this index.</summary>
    public string RowName(int row) => _rowName(row);

    /// <summary>Whether a column holds two different numbers.</summary>
    public bool Varies(string column) => this[column].Where(double.IsFinite).Distinct().Skip(1).Any();

    internal double[] Values(string column) => _columns[column];

    internal string RowNames(IReadOnlyList<int> rows) =>
        string.Join(", ", rows.Take(5).Select(RowName)) + (rows.Count > 5 ? $" and {rows.Count - 5} more" : "");
}
