using System.CommandLine;
using Cardan.Rig.Drivers.Logs;

namespace Cardan.Rig.Service.Commands;

/// <summary>The argument and the options that name a saved log, and say how to read it.</summary>
/// <param name="takesRun">Whether a stored run may stand in the log's place.</param>
internal sealed class LogOptions(bool takesRun)
{
    private readonly Argument<string[]> _paths = new(takesRun ? "LOG|RUN" : "LOG")
    {
        Description = "A saved log as text, gzip or a workbook, or one file for each shaft"
            + (takesRun ? "; or a run's id, 'latest', or the path of a run file." : "."),
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string[]> _columns = new("--columns")
    {
        Description = "A log's columns by position, where its header differs or is missing, as in time_us,input,output. "
            + "'skip' leaves one out. Repeat it for each of several files.",
        HelpName = "A,B,…",
    };

    private readonly NumberOption _rate = new("--rate", "HZ", "A log's rows a second, in place of a time column.");
    private readonly Option<string?> _sheet = CommonOptions.Sheet();

    public void AddTo(Command command)
    {
        // The argument takes any number of words, and must not swallow a mistyped option.
        _paths.Validators.Add(result =>
        {
            if (result.Tokens.FirstOrDefault(token => token.Value.StartsWith("--", StringComparison.Ordinal)) is { } unknown)
            {
                result.AddError($"Unrecognized command or argument '{unknown.Value}'.");
            }
        });
        command.Add(_paths);
        Array.ForEach<Option>([_columns, _rate, _sheet], command.Add);
    }

    public LogRequest In(ParseResult parsed) => new(parsed.GetRequiredValue(_paths))
    {
        Columns = parsed.GetValue(_columns) is [_, ..] lists ? string.Join(';', lists) : null,
        RateHz = _rate.In(parsed),
        Sheet = parsed.GetValue(_sheet),
    };
}
