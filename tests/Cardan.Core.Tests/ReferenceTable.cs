using System.Globalization;
using Cardan.Core.Statistics.Regression;

namespace Cardan.Core.Tests;

/// <summary>The comma-separated reference values in Data/.</summary>
internal static class ReferenceTable
{
    public static Dictionary<string, string>[] Rows(string name)
    {
        var lines = File.ReadLines(Path.Combine(AppContext.BaseDirectory, "Data", name)).Select(line => line.Split(',')).ToArray();
        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary())];
    }

    public static NumberTable Numbers(string name)
    {
        var rows = Rows(name);
        return new([.. rows[0].Keys.Select(column => (column, rows.Select(row => row.Number(column)).ToArray()))]);
    }

    public static double Number(this Dictionary<string, string> row, string column) =>
        double.Parse(row[column], CultureInfo.InvariantCulture);
}
