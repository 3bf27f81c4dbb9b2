using System.Globalization;
using System.Text.RegularExpressions;

namespace Cardan.Core.Statistics.Regression;

/// <summary>
/// Reads a list of terms such as <c>x, x^2, 1/x, x*z</c>. It takes the longest column name that fits at each place,
/// so a name with spaces, commas or brackets needs no quoting.
/// </summary>
internal sealed partial class TermParser
{
    private const int MaxLength = 4000;
    private const int MaxDepth = 40;

    private static readonly Dictionary<string, Func<double, double>> Functions = new(StringComparer.OrdinalIgnoreCase)
    {
        ["sqrt"] = Math.Sqrt,
        ["abs"] = Math.Abs,
        ["ln"] = Math.Log,
        ["log10"] = Math.Log10,
        ["exp"] = Math.Exp,
        ["sin"] = Math.Sin,
        ["cos"] = Math.Cos,
        ["tan"] = Math.Tan,
        ["sind"] = degrees => double.SinPi(degrees / 180),
        ["cosd"] = degrees => double.CosPi(degrees / 180),
        ["tand"] = degrees => double.TanPi(degrees / 180),
    };

    private readonly string _text;
    private readonly NumberTable _table;
    private int _at;
    private int _depth;

    private TermParser(string text, NumberTable table) => (_text, _table) = (text, table);

    public static List<Term> Parse(string text, NumberTable table)
    {
        if (text.Length > MaxLength)
        {
            throw new BadInputException($"A list of terms has at most {MaxLength} characters.");
        }

        var parser = new TermParser(text, table);
        List<Term> terms = [];
        do
        {
            terms.Add(parser.Named());
        }
        while (parser.Take(",") && parser.More());

        return parser.More() ? throw parser.Fault("a comma or one of + - * / ^") : terms;
    }

    public static Term ParseOne(string text, NumberTable table) =>
        Parse(text, table) is [var only] ? only : throw new BadInputException($"'{text}' must be one column or one formula, not a list.");

    private Term Named()
    {
        var start = _at;
        var term = Sum();
        var name = _text[start.._at].Trim();
        if (term.Factors.Count == 0)
        {
            throw new BadInputException(
                $"The term '{name}' uses no column. The intercept needs no term, and decimals are written with a point.");
        }

        return term with { Name = name.Equals(term.Factors[0], StringComparison.OrdinalIgnoreCase) ? term.Factors[0] : name };
    }

    // A bare "x+z" is refused: to a user of R it means two terms, and fitting their sum instead would mislead.
    private Term Sum()
    {
        var term = Product();
        while (More() && _text[_at] is '+' or '-')
        {
            if (_depth == 0)
            {
                throw Fault("a comma between terms; a sum or difference goes in brackets, as in (x-z)");
            }

            term = _text[_at++] == '+' ? term.With(Product(), (a, b) => a + b) : term.With(Product(), (a, b) => a - b);
        }

        return term;
    }

    private Term Product()
    {
        var term = Power();
        while (More() && _text[_at] is '*' or '·' or '/')
        {
            term = _text[_at++] == '/' ? term.With(Power(), (a, b) => a / b) : term.With(Power(), (a, b) => a * b);
        }

        return term;
    }

    private Term Power()
    {
        if (++_depth > MaxDepth)
        {
            throw new BadInputException($"A term nests at most {MaxDepth} deep.");
        }

        var term = Take("-") ? Power().Then(x => -x) : Operand();
        term = Take("^") || Take("**") ? term.With(Power(), Math.Pow) : Take("²") ? term.Squared() : term;
        _depth--;
        return term;
    }

    private Term Operand()
    {
        More();
        var word = Word().Match(_text, _at).Value;
        var call = Functions.ContainsKey(word) && _text.AsSpan(_at + word.Length).TrimStart().StartsWith('(');
        if (ColumnHere(call ? word.Length + 1 : word.Length) is { } column)
        {
            _at += column.Length;
            return Term.Column(column);
        }

        if (Number().Match(_text, _at) is { Success: true } number)
        {
            _at += number.Length;
            return Term.Constant(double.Parse(number.Value, CultureInfo.InvariantCulture));
        }

        _at += word.Length;
        return word switch
        {
            _ when call => Call(word),
            "pi" => Term.Constant(Math.PI),
            "" => Bracketed(),
            _ when Take("(") => throw new BadInputException(
                $"'{word}' is neither a column nor a function. The functions are {string.Join(", ", Functions.Keys)}."),
            _ => Term.Column(_table.Find(word)),
        };
    }

    private Term Call(string function)
    {
        var start = _at;
        var argument = Bracketed();
        if (function.ToLowerInvariant() is "sin" or "cos" or "tan"
            && argument.Factors.FirstOrDefault(name => name.EndsWith("deg", StringComparison.OrdinalIgnoreCase)) is { } degrees
            && !_text[start.._at].Contains("pi", StringComparison.Ordinal))
        {
            throw new BadInputException($"{function} takes radians, and {degrees} is in degrees: write {function}d.");
        }

        return argument.Then(Functions[function]);
    }

    private Term Bracketed()
    {
        var term = Take("(") ? Sum() : throw Fault("a column, a number or '('");
        return Take(")") ? term : throw Fault("')'");
    }

    private string? ColumnHere(int shortest) => _table.Columns
        .Where(name => name.Length >= Math.Max(1, shortest) && _text.AsSpan(_at).StartsWith(name, StringComparison.OrdinalIgnoreCase))
        .OrderByDescending(name => name.Length)
        .ThenByDescending(name => _text.AsSpan(_at).StartsWith(name, StringComparison.Ordinal))
        .FirstOrDefault();

    private bool More()
    {
        _at = _text.Length - _text.AsSpan(_at).TrimStart().Length;
        return _at < _text.Length;
    }

    private bool Take(string token)
    {
        var found = More() && _text.AsSpan(_at).StartsWith(token, StringComparison.Ordinal);
        _at += found ? token.Length : 0;
        return found;
    }

    private BadInputException Fault(string expected) => new($"In '{_text}', at character {_at + 1}: expected {expected}.");

    [GeneratedRegex(@"\G\w*")]
    private static partial Regex Word();

    [GeneratedRegex(@"\G([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")]
    private static partial Regex Number();
}
