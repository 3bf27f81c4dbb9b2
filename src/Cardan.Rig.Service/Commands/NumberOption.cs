using System.CommandLine;
using Cardan.Core;

namespace Cardan.Rig.Service.Commands;

/// <summary>An option that takes one finite number, written with a point in any locale.</summary>
internal sealed class NumberOption : Option<string?>
{
    public NumberOption(string name, string helpName, string description)
        : base(name) => (HelpName, Description) = (helpName, description);

    public double Least { get; init; } = double.NegativeInfinity;

    /// <summary>Null where the option was not given.</summary>
    /// <exception cref="BadInputException">It is no number, or is too small.</exception>
    public double? In(ParseResult parsed)
    {
        double? value = parsed.GetValue(this) is { } text ? JointArgument.Number(text, Name) : null;
        return value < Least ? throw new BadInputException($"{Name} is {value}, and must be at least {Least}.") : value;
    }
}
