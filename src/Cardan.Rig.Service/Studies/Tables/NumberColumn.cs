namespace Cardan.Rig.Service.Studies.Tables;

/// <summary>The decimal marks that a table is known to use.</summary>
[Flags]
internal enum KnownMarks
{
    Unknown = 0,
    Point = 1,
    Comma = 2,
}

/// <summary>Gathers one column. A cell such as 1,234 waits until the other cells have shown which mark starts the decimals.</summary>
internal sealed class NumberColumn(string name, int index)
{
    private readonly List<double> _values = [];
    private readonly List<(int Row, double WithComma)> _ambiguous = [];
    private (int Line, string Cell)? _firstAmbiguous;

    public string Name => name;

    public KnownMarks Seen { get; private set; }

    public string Doubt =>
        $"line {_firstAmbiguous?.Line} has '{_firstAmbiguous?.Cell}' for {name}, where the mark may start decimals or group thousands. " +
        "Give --decimal point or --decimal comma.";

    public void Add(TableRow row)
    {
        var number = CellNumber.Of(row[index]);
        if (number.IsAmbiguous)
        {
            _ambiguous.Add((_values.Count, number.WithComma));
            _firstAmbiguous ??= (row.Line, row[index]);
        }
        else if (double.IsNaN(number.WithPoint) != double.IsNaN(number.WithComma))
        {
            Seen |= double.IsNaN(number.WithPoint) ? KnownMarks.Comma : KnownMarks.Point;
        }

        _values.Add(double.IsNaN(number.WithPoint) ? number.WithComma : number.WithPoint);
    }

    /// <param name="stated">What the user says, which settles every doubt.</param>
    /// <param name="elsewhere">What the whole table shows, for a column that shows nothing itself.</param>
    /// <returns>Null where a cell reads in two ways, and nothing tells which is meant.</returns>
    public double[]? Values(KnownMarks stated, KnownMarks elsewhere, char separator)
    {
        if (_firstAmbiguous is var (_, cell))
        {
            // Whoever parts cells with commas or spaces does not group thousands with points.
            var usual = separator is ',' or ' ' && cell.Contains('.') ? KnownMarks.Point : KnownMarks.Unknown;
            switch (new[] { stated, Seen, usual, elsewhere }.FirstOrDefault(marks => marks != KnownMarks.Unknown))
            {
                case KnownMarks.Point:
                    break;
                case KnownMarks.Comma:
                    _ambiguous.ForEach(each => _values[each.Row] = each.WithComma);
                    break;
                default:
                    return null;
            }
        }

        return [.. _values];
    }
}
