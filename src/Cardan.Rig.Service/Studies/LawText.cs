using System.Globalization;
using System.Text.RegularExpressions;

namespace Cardan.Rig.Service.Studies;

/// <summary>A fitted law as a paper prints it, in plain text that can be copied: <c>peak ε = 0.12 + 3.4×10⁻⁵·γ₁²·n²</c>.</summary>
/// <param name="ourColumns">Whether the columns are a sweep's or a run's, which have symbols and units. Others keep their names.</param>
internal sealed partial class LawText(FitReport fit, bool ourColumns)
{
    // The private-use characters stand in for the names while the operators around them are rewritten.
    private const char FirstStandIn = '\uE000';

    private readonly string[] _names = [.. fit.Factors.Select(factor => factor.Name).OrderByDescending(name => name.Length)];

    public string RightSide => string.Concat(fit.Terms.Select((term, n) =>
    {
        var sign = (term.Estimate < 0, n == 0) switch
        {
            (true, true) => "−",
            (true, false) => " − ",
            (false, true) => "",
            _ => " + ",
        };
        return sign + Number(Math.Abs(term.Estimate)) + (term.Vif is null ? "" : Multiplier(term.Name));
    }));

    /// <summary>The units that the coefficients hold for, or null where the columns have none that we know.</summary>
    public string? Units => ourColumns && _names.Prepend(fit.Y).Where(name => ColumnLabel.Of(name).Unit != "").ToArray() is [_, ..] known
        ? string.Join(
            ", ", known.Select(name => $"{Symbol(name)} in {(ColumnLabel.Of(name).Unit is not "°" and var unit ? unit : "degrees")}"))
        : null;

    /// <param name="result">The column on the left.</param>
    public string Equation(string result) => $"{Symbol(result)} = {RightSide}";

    private static string Number(double value) => StudyDocument.Digits(value).Split('e') is [var digits, var exponent]
        ? $"{digits}×10{Raised(int.Parse(exponent, CultureInfo.InvariantCulture).ToString(CultureInfo.InvariantCulture))}"
        : StudyDocument.Digits(value);

    private static string Raised(string digits) => string.Concat(digits.Select(digit => digit == '-' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹"[digit - '0']));

    private string Symbol(string column) => ourColumns
        ? JointNumber().Replace(ColumnLabel.Of(column).Symbol, digit => $"{(char)('₀' + digit.Value[0] - '0')}")
        : column;

    private string Multiplier(string term)
    {
        foreach (var (n, name) in _names.Index())
        {
            term = Regex.Replace(
                term, $@"(?<![\p{{L}}\d_]){Regex.Escape(name)}(?![\p{{L}}\d_])", $"{(char)(FirstStandIn + n)}", RegexOptions.IgnoreCase);
        }

        var isSum = Brackets().Replace(term, "").AsSpan().ContainsAny('+', '-');
        term = WholePower().Replace(term.Replace(" ", "", StringComparison.Ordinal), power => Raised(power.Groups[1].Value));
        term = ourColumns ? DegreeFunction().Replace(term, "$1(") : term;
        term = FunctionPower().Replace(term, "$1$3$2");
        term = term.Replace("sqrt", "√", StringComparison.Ordinal).Replace('*', '·').Replace('-', '−');
        term = string.Concat(
            term.Select(letter => _names.ElementAtOrDefault(letter - FirstStandIn) is { } name ? Factor(name) : $"{letter}"));
        if (isSum)
        {
            return $"·({term})";
        }

        return term.StartsWith("1/", StringComparison.Ordinal) ? term[1..] : $"·{term}";
    }

    // A name with a space or an operator in it would read as part of the formula.
    private string Factor(string column) => Symbol(column) is var symbol && PlainName().IsMatch(symbol) ? symbol : $"({symbol})";

    [GeneratedRegex(@"(?<=[γψημχ])\d")]
    private static partial Regex JointNumber();

    [GeneratedRegex(@"\((?>[^()]+|(?<open>\()|(?<-open>\)))*(?(open)(?!))\)|\^-")]
    private static partial Regex Brackets();

    [GeneratedRegex(@"\^(-?\d+)(?![\d.^eE])")]
    private static partial Regex WholePower();

    [GeneratedRegex(@"(sin|cos|tan)d\(")]
    private static partial Regex DegreeFunction();

    // Only a positive power: tan⁻¹ would read as the inverse function.
    [GeneratedRegex(@"(sin|cos|tan)(\([^()]*\))([⁰¹²³⁴⁵⁶⁷⁸⁹]+)")]
    private static partial Regex FunctionPower();

    [GeneratedRegex(@"^[^\s+\-*/^]+$")]
    private static partial Regex PlainName();
}
