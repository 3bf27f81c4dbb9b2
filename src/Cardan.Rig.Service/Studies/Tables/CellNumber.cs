using System.Globalization;
using System.Text;
using Cardan.Rig.Drivers.Text;

namespace Cardan.Rig.Service.Studies.Tables;

/// <summary>What a cell is worth if its table writes decimals with a point, and if with a comma. NaN where it is no number.</summary>
internal readonly record struct CellNumber(double WithPoint, double WithComma)
{
    private const int Longest = 64;

    public bool IsNumber => !double.IsNaN(WithPoint) || !double.IsNaN(WithComma);

    /// <summary>As 1,234 is.</summary>
    public bool IsAmbiguous => Math.Abs(WithPoint - WithComma) > 0;

    public static CellNumber Of(string cell)
    {
        var text = cell.AsSpan().TrimEnd('°');
        if (text.Length > Longest)
        {
            return new(double.NaN, double.NaN);
        }

        // A spreadsheet's accounting formats. Leaving these rows out would bias a fit toward the positive ones.
        if (text is ['(', >= '0' and <= '9', .., ')'] or [>= '0' and <= '9', .., '-'])
        {
            return Of($"-{text[(text[0] == '(' ? 1 : 0)..^1]}");
        }

        // The runtime's parser rounds correctly at any length, so a sweep reads back to its last bit.
        var plain = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value);
        if (plain && !text.Contains('.'))
        {
            return new(value, value);
        }

        Span<byte> bytes = stackalloc byte[3 * Longest];
        bytes = bytes[..Encoding.UTF8.GetBytes(text, bytes)];
        return new(plain ? value : Read(bytes, DecimalMark.Point), Read(bytes, DecimalMark.Comma));
    }

    private static double Read(ReadOnlySpan<byte> text, DecimalMark mark) =>
        Numeral.TryParse(text, mark, out var number) && double.IsFinite(number.Value) ? number.Value : double.NaN;
}
