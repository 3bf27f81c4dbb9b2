using System.Runtime.CompilerServices;
using Spectre.Console;

namespace Cardan.Rig.Service.Commands;

/// <summary>Shows how far some work has come, on standard error, if that is a terminal.</summary>
internal static class ProgressBar
{
    /// <param name="work">Reports the fraction that it has done.</param>
    public static void Run(string label, Action<Action<double>> work)
    {
        if (Console.IsErrorRedirected)
        {
            work(_ => { });
        }
        else
        {
            Show(label, work);
        }
    }

    // Apart, so that a script's run does not load the library.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Show(string label, Action<Action<double>> work) =>
        AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(Console.Error), Interactive = InteractionSupport.Yes })
            .Progress()
            .AutoClear(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn())
            .Start(context =>
            {
                var task = context.AddTask(Markup.Escape(Terminal.Printable(label)), maxValue: 1000);
                work(fraction => task.Value = Math.Floor(1000 * fraction));
            });
}
