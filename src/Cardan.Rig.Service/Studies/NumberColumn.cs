using Cardan.Rig.Drivers.Tables;
using Cardan.Rig.Drivers.Text;

namespace Cardan.Rig.Service.Studies;

/// <summary>Gathers one column. A cell such as 1,234 waits until the other cells have shown which mark starts the decimals.</summary>
internal sealed class NumberColumn(string name, int index, DecimalMarks marks)
{
    private readonly List<double> _values = [];
    private readonly List<(int Row, double WithComma)> _ambiguous = [];

    public string Name => name;

    public int Field => index;

    /// <summary>Why <see cref="Values"/> gave none.</summary>
    public string Ambiguity =>
        $"line {marks.Ambiguous(index)!.Line} has {SavedFile.Quote(marks.Ambiguous(index)!.Text)} for {name}, "
        + "where the mark may start decimals or group thousands. Give --decimal point or --decimal comma.";

    public void Add(ReadOnlySpan<byte> cell, long line)
    {
        var (withPoint, withComma) = marks.Observe(index, cell, line);
        if (withPoint is not null && withComma is not null && withPoint != withComma)
        {
            _ambiguous.Add((_values.Count, withComma.Value.ExactValue));
        }

        _values.Add((withPoint ?? withComma)?.ExactValue is { } value && double.IsFinite(value) ? value : double.NaN);
    }

    /// <param name="stated">What the user says, which settles every such cell.</param>
    /// <returns>Null where a cell reads in two ways, and nothing tells which is meant.</returns>
    public double[]? Values(DecimalMark stated)
    {
        var mark = stated == DecimalMark.Unknown ? marks.Shown(index) : stated;
        if (mark == DecimalMark.Comma)
        {
            _ambiguous.ForEach(each => _values[each.Row] = each.WithComma);
        }

        return mark == DecimalMark.Unknown && _ambiguous.Count > 0 ? null : [.. _values];
    }
}
