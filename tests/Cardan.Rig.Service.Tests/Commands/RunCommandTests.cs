using System.Text;
using System.Text.RegularExpressions;

namespace Cardan.Rig.Service.Tests.Commands;

public sealed partial class RunCommandTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void WithNoConfigurationItRecordsTheSimulatedBenchAndPrintsTheComparison()
    {
        var outcome = CardanProgram.Run(_scratch.Folder, "--duration", "3", "--name", "first [try]", "--urls", "http://127.0.0.1:0");

        Assert.True(outcome.ExitCode == 0, outcome.Error);
        Assert.Contains("simulated bench", outcome.Error, StringComparison.Ordinal);
        Assert.Matches(@"Dashboard: http://127\.0\.0\.1:[1-9]", outcome.Error);
        Assert.Matches(Comparison(), outcome.Output);
        Assert.DoesNotContain('\e', outcome.Output + outcome.Error);
        Assert.Matches(@"first \[try\] +│ agrees, simulated", CardanProgram.Run(_scratch.Folder, "runs").Output);
    }

    [Fact]
    public void OnATerminalTheComparisonIsRedrawnUntilCtrlCEndsTheRun()
    {
        using var terminal = new PseudoTerminal(_scratch.PathOf("tty"));
        // A shell's background job, as a test run may be, passes SIGINT on as ignored.
        using var service = ServiceProcess.Start(
            CardanProgram.StartInfo(_scratch.Folder, "run").Through("exec env --default-signal=INT TERM=xterm LC_ALL=C.UTF-8 \"$@\" >tty"));
        var screen = new List<byte>();

        service.WaitFor("the comparison", () =>
        {
            screen.AddRange(terminal.Receive(TimeSpan.FromMilliseconds(100)));
            return Encoding.UTF8.GetString([.. screen])
                .Split("\e[J")
                .Any(frame => Comparison().IsMatch(frame) && frame.Contains(service.Url, StringComparison.Ordinal));
        });
        service.Stop("INT");

        Assert.Equal("complete", CardanProgram.Json(_scratch.Folder, "runs")[0].GetProperty("state").GetString());
    }

    [Theory]
    [InlineData("--duration 0", "--duration")]
    [InlineData("--config absent.json", "absent.json")]
    [InlineData("--config none.json", "Devices is empty")]
    [InlineData("--config one.json", "output")]
    [InlineData("--config file.json", "Storage.Directory")]
    public void ABenchThatCannotRunIsRefusedAndLeavesNoRun(string arguments, string words)
    {
        _scratch.Write("none.json", "{}");
        _scratch.Write("one.json", """{ "Devices": [ { "Port": "absent", "Columns": ["time_us", "input"] } ] }""");
        _scratch.Write("file.json", """{ "Devices": [ { "Protocol": "simulator" } ], "Storage": { "Directory": "none.json" } }""");

        var outcome = CardanProgram.Run(_scratch.Folder, ["run", "--urls", "http://127.0.0.1:0", .. arguments.Split(' ')]);

        outcome.AssertRefused();
        Assert.Contains(words, outcome.Error.Split("error: ")[1], StringComparison.Ordinal);
        Assert.Empty(Directory.GetFiles(_scratch.Folder, "*.cardan", SearchOption.AllDirectories));
    }

    // A joint of 12° has an order 2 of tan²(6°) = 11.047 mrad.
    [GeneratedRegex(@"Speed +(59|60)\d\.\d rpm\s+Order 2 +11\.0\d\d mrad measured, 11\.047 theory.*Peak ε.*Verdict +agrees", RegexOptions.Singleline)]
    private static partial Regex Comparison();
}
