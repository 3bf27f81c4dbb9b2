using System.Text;
using Cardan.Rig.Service.Acquisition;

namespace Cardan.Rig.Service.Commands;

/// <summary>
/// The bench's results on standard output: redrawn in place on a terminal, and a line now and then in a pipe or a journal.
/// </summary>
internal sealed class LiveDisplay(LiveBench bench, string address)
{
    private const string WrapOff = "\e[?7l";
    private const string WrapOn = "\e[?7h";
    private const int LongestPauseMs = 60_000;

    private static readonly TimeSpan Refresh = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan OutputTimeout = TimeSpan.FromSeconds(2);

    private Task _showing = Task.CompletedTask;
    private string? _printedState;
    private long _printAt;
    private long _pauseMs = 1000;

    public void Start(CancellationToken stop) => _showing = Task.Factory.StartNew(
        () =>
        {
            Action<BenchStatus> show = Terminal.Redraws ? Draw : Print;
            while (!stop.WaitHandle.WaitOne(Refresh))
            {
                show(bench.Status());
            }
        },
        CancellationToken.None,
        TaskCreationOptions.LongRunning,
        TaskScheduler.Default);

    /// <summary>Prints how the last run came out. An output that nobody reads is not waited for.</summary>
    public async Task FinishAsync() => await _showing
        .ContinueWith(_ => PrintOutcome(bench.Status()), TaskScheduler.Default)
        .WaitAsync(OutputTimeout)
        .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    private static void PrintOutcome(BenchStatus status)
    {
        Console.Write(Terminal.Redraws ? Terminal.Erase : "");
        if (status.Run is { } run)
        {
            Console.WriteLine();
            Terminal.WriteFacts(
            [
                ("Run", $"{run.Id}: {run.Duration:F1} s, {run.Samples} samples, {run.Revolutions} revolutions"),
                .. status is { AnalysisProblem: null, Summary: { Revolutions: > 0 } summary }
                    ? StatusText.Results(summary, summary.MeanSpeedRpm)
                    : [],
                .. (status.Summary?.Warnings ?? []).Select(warning => ("Warning", warning)),
            ]);
        }
    }

    private void Draw(BenchStatus status)
    {
        // A serial console has no size.
        var (width, height) = Console.WindowHeight > 2 ? (Console.WindowWidth, Console.WindowHeight) : (80, 24);
        var facts = StatusText.Facts(status).Append(("Dashboard", $"{address}  (Ctrl+C ends the run)"));
        string[] lines = ["", .. facts.SelectMany(fact => Wrapped(fact.Item1, Terminal.Printable(fact.Item2), width)).Take(height - 2)];

        // In one write, so that no log line lands inside it.
        using var output = Console.OpenStandardOutput();
        var panel = $"{Terminal.Erase}{WrapOff}{string.Join("\r\n", lines)}{WrapOn}\e[{lines.Length - 1}A\r";
        output.Write(Console.OutputEncoding.GetBytes(panel));
    }

    private static IEnumerable<string> Wrapped(string label, string text, int width)
    {
        const int Indent = 17;
        var line = new StringBuilder(label.PadRight(Indent));
        foreach (var word in text.Split(' '))
        {
            if (line.Length > Indent && line.Length + 1 + word.Length >= width)
            {
                yield return line.ToString();
                line.Clear().Append(' ', Indent);
            }

            line.Append(' ').Append(word);
        }

        yield return line.ToString();
    }

    // Often at first and whenever the state changes, and then ever more rarely.
    private void Print(BenchStatus status)
    {
        var state = $"{status.Epoch} {status.SpeedRpm is null} {status.Current?.Verdict}";
        if (Environment.TickCount64 >= _printAt || state != _printedState)
        {
            Console.WriteLine(StatusText.Line(status));
            _pauseMs = state == _printedState ? Math.Min(2 * _pauseMs, LongestPauseMs) : 2000;
            (_printedState, _printAt) = (state, Environment.TickCount64 + _pauseMs);
        }
    }
}
