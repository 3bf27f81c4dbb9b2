using Cardan.Core;

namespace Cardan.Rig.Service.Studies.Tables;

/// <summary>The decimal marks that a table is known to use.</summary>
[Flags]
internal enum DecimalMarks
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

    public DecimalMarks Seen { get; private set; }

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
            Seen |= double.IsNaN(number.WithPoint) ? DecimalMarks.Comma : DecimalMarks.Point;
        }

        _values.Add(double.IsNaN(number.WithPoint) ? number.WithComma : number.WithPoint);
    }

    /// <param name="stated">What the user says, which settles every doubt.</param>
    /// <param name="elsewhere">What the whole table shows, for a column that shows nothing itself.</param>
    /// <exception cref="BadInputException">A cell reads in two ways, and nothing tells which is meant.</exception>
    public double[] Values(DecimalMarks stated, DecimalMarks elsewhere, char separator)
    {
        if (_firstAmbiguous is var (line, cell))
        {
            // Whoever parts cells with commas or spaces does not group thousands with points.
            var usual = separator is ',' or ' ' && cell.Contains('.') ? DecimalMarks.Point : DecimalMarks.Unknown;
            switch (new[] { stated, Seen, usual, elsewhere }.FirstOrDefault(marks => marks != DecimalMarks.Unknown))
            {
                case DecimalMarks.Point:
                    break;
                case DecimalMarks.Comma:
                    _ambiguous.ForEach(each => _values[each.Row] = each.WithComma);
                    break;
                default:
                    throw new BadInputException(
                        $"line {line} has '{cell}' for {name}, where the mark may start decimals or group thousands. Give --decimal point or --decimal comma.");
            }
        }

        return [.. _values];
    }
}
