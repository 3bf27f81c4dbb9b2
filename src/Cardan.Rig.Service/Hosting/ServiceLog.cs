using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Logging.Console;

namespace Cardan.Rig.Service.Hosting;

/// <summary>The service's log: one line on standard error for each message.</summary>
internal static class ServiceLog
{
    private const string Format = "cardan";

    public static void AddServiceLog(this ILoggingBuilder logging) => logging
        .AddFilter("Microsoft", LogLevel.Warning)
        .AddFilter("System", LogLevel.Warning)
        // A failure to start is reported once, by the command line.
        .AddFilter("Microsoft.Extensions.Hosting", LogLevel.Critical)
        .AddConsole(console =>
        {
            (console.FormatterName, console.LogToStandardErrorThreshold) = (Format, LogLevel.Trace);
            // A paused terminal must not hold up a port's reader or the recorder.
            console.QueueFullMode = ConsoleLoggerQueueFullMode.DropWrite;
        })
        .AddConsoleFormatter<Formatter, ConsoleFormatterOptions>();

    private sealed class Formatter() : ConsoleFormatter(Format)
    {
        private readonly string _start = Terminal.Redraws && !Console.IsErrorRedirected ? Terminal.Erase : "";

        public override void Write<TState>(in LogEntry<TState> logEntry, IExternalScopeProvider? scopeProvider, TextWriter textWriter)
        {
            var level = logEntry.LogLevel switch { >= LogLevel.Error => "error: ", LogLevel.Warning => "warning: ", _ => "" };
            var text = $"{logEntry.Formatter(logEntry.State, logEntry.Exception)} {logEntry.Exception?.Message}".TrimEnd();
            textWriter.WriteLine($"{_start}{DateTime.Now:HH:mm:ss} {level}{Terminal.Printable(text)}");
        }
    }
}
