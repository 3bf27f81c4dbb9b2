using System.Diagnostics;
using System.Text;
using System.Text.Json;
using Xunit;

namespace Cardan.Testing;

/// <summary>Runs the built <c>cardan</c> as a user would.</summary>
public static class CardanProgram
{
    /// <summary>Names a published or installed <c>cardan</c> to run in place of the one built with the tests.</summary>
    private static readonly string? Other = Environment.GetEnvironmentVariable("CARDAN") is { Length: > 0 } path
        ? Path.GetFullPath(path)
        : null;

    public static ProcessStartInfo StartInfo(string folder, params IEnumerable<string> arguments) =>
        new(Other ?? "dotnet", Other is null ? [Path.Combine(AppContext.BaseDirectory, "cardan.dll"), .. arguments] : arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,
        };

    public static Outcome Run(string folder, params IEnumerable<string> arguments) => Run(StartInfo(folder, arguments));

    public static Outcome Run(ProcessStartInfo start)
    {
        using var process = Process.Start(start)!;
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        if (!process.WaitForExit(TimeSpan.FromMinutes(2)))
        {
            process.Kill();
            Assert.Fail($"{string.Join(' ', start.ArgumentList)} did not end.");
        }

        return new(process.ExitCode, output.Result, error.Result);
    }

    /// <summary>Runs with <c>--json</c>, and expects success.</summary>
    public static JsonElement Json(string folder, params IEnumerable<string> arguments)
    {
        var outcome = Run(folder, [.. arguments, "--json"]);
        Assert.True(outcome.ExitCode == 0, outcome.Error);
        return JsonElement.Parse(outcome.Output);
    }
}

public sealed record Outcome(int ExitCode, string Output, string Error)
{
    /// <summary>Bad input: exit code 2, and a message that has these words and no stack trace.</summary>
    public void AssertRefused(params string[] words) => AssertEnded(2, words);

    /// <summary>The same for a failure, with exit code 1.</summary>
    public void AssertFailed(params string[] words) => AssertEnded(1, words);

    private void AssertEnded(int exitCode, string[] words)
    {
        Assert.True(ExitCode == exitCode, $"Exit code {ExitCode}: {Error}");
        Assert.DoesNotContain("   at ", Error, StringComparison.Ordinal);
        Assert.All(words, word => Assert.Contains(word, Error, StringComparison.OrdinalIgnoreCase));
    }
}
