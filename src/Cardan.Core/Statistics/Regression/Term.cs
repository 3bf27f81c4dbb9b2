namespace Cardan.Core.Statistics.Regression;

/// <summary>A quantity worked out from the columns of one row.</summary>
/// <param name="Factors">The columns that it reads.</param>
/// <param name="Value">Takes a way to read a column of the row.</param>
internal sealed record Term(string Name, IReadOnlyList<string> Factors, Func<Func<string, double>, double> Value)
{
    public static Term Column(string name) => new(name, [name], row => row(name));

    public static Term Constant(double value) => new("", [], _ => value);

    public Term Squared() => Then(x => x * x) with { Name = $"{Name}^2" };

    public Term Reciprocal() => Then(x => 1 / x) with { Name = $"1/{Name}" };

    public Term Times(Term other) => With(other, (a, b) => a * b) with { Name = $"{Name}*{other.Name}" };

    public Term Then(Func<double, double> function) => new(Name, Factors, row => function(Value(row)));

    public Term With(Term other, Func<double, double, double> function) =>
        new(Name, [.. Factors.Union(other.Factors)], row => function(Value(row), other.Value(row)));

    public double[] Values(NumberTable table)
    {
        var values = new double[table.Rows];
        var row = 0;
        Func<string, double> read = column => table.Values(column)[row];
        for (; row < values.Length; row++)
        {
            values[row] = Value(read);
        }

        return values;
    }
}
