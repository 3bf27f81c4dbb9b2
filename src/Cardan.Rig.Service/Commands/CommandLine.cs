using System.CommandLine;
using System.CommandLine.Parsing;
using Cardan.Core;
using Cardan.Rig.Service.Analysis;

namespace Cardan.Rig.Service.Commands;

/// <summary>The commands of <c>cardan</c>, and the one place where a failure becomes a message and an exit code.</summary>
internal static class CommandLine
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int BadInput = 2;

    public static async Task<int> RunAsync(string[] args)
    {
        args = WithCommand(args);
        if (args[0] == "run")
        {
            WarmUp.StartForPorts();
        }
        else if (args[0] is "analyze" or "import")
        {
            WarmUp.StartForLog();
        }

        var root = new RootCommand("Measures a cardan shaft with two encoders and compares it with theory.")
        {
            RunCommand.Create(),
            InitCommand.Create(),
            PortsCommand.Create(),
            ProbeCommand.Create(),
            AnalyzeCommand.Create(),
            ImportCommand.Create(),
            CalibrateCommand.Create(),
            RunsCommand.Create(),
            CorrectCommand.Create(),
            ExportCommand.Create(),
            ReportCommand.Create(),
            SendCommand.Create(),
            ModelCommand.Create(),
            SweepCommand.Create(),
            RegressCommand.Create(),
            AdviseCommand.Create(),
            PredictCommand.Create(),
            SleeveCommand.Create(),
        };

        var parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
        {
            return Refuse(parsed);
        }

        try
        {
            return await parsed.InvokeAsync(
                new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
        }
        catch (BadInputException error)
        {
            return Report(error.Message, BadInput);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return Report(error.Message, Failed);
        }
        catch (Exception error) when (Environment.GetEnvironmentVariable("DOTNET_ENVIRONMENT") != "Development")
        {
            return Report(
                $"{error.Message} This is a fault in cardan ({error.GetType().Name}); DOTNET_ENVIRONMENT=Development shows where.",
                Failed);
        }
    }

    // `run` is the default command.
    private static string[] WithCommand(string[] args) =>
        args is [] || (args[0].StartsWith("--", StringComparison.Ordinal) && args[0] is not ("--help" or "--version"))
            ? ["run", .. args]
            : args;

    private static int Refuse(ParseResult parsed)
    {
        var command = parsed.CommandResult.Parent is CommandResult ? $" {parsed.CommandResult.Command.Name}" : "";
        return Report($"{string.Join(' ', parsed.Errors.Select(error => error.Message))} See 'cardan{command} --help'.", BadInput);
    }

    private static int Report(string message, int exitCode)
    {
        Console.Error.WriteLine($"error: {message}");
        return exitCode;
    }
}
