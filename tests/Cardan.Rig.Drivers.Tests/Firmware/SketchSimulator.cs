using System.Diagnostics;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Cardan.Rig.Drivers.Tests.Text;
using Cardan.Rig.Drivers.Text;

namespace Cardan.Rig.Drivers.Tests.Firmware;

/// <summary>What the sketch printed, what the decoder made of it, and the counts that the simulated encoders ended on.</summary>
internal sealed record SketchRun(string Printed, RowList Decoded, long Rejected, double[] TrueCounts, int LongestGapCycles);

/// <summary>Builds the sketch once with the AVR toolchain, and runs it under simavr.</summary>
public sealed class SketchSimulator : IDisposable
{
    private readonly Scratch _build = new();
    private bool _built;

    public void Dispose() => _build.Dispose();

    /// <param name="stretches">Each <c>SECONDS:INPUT_RATE:OUTPUT_RATE</c>. The shafts stand still before and after.</param>
    internal Task<SketchRun> RunAsync(params string[] stretches) => RunAsync([], stretches);

    /// <param name="index">As <c>COUNTS:INPUT_AT:OUTPUT_AT:WIDTH</c>: see bench.c.</param>
    internal Task<SketchRun> RunWithIndexAsync(string index, params string[] stretches) => RunAsync([$"index={index}"], stretches);

    private async Task<SketchRun> RunAsync(string[] options, string[] stretches)
    {
        await BuildAsync();
        var (printed, truth) = await ExecuteAsync(
            _build.PathOf("bench"), [_build.PathOf("cardan_encoders.elf"), .. options, "0.02:0:0", .. stretches, "0.005:0:0"]);
        var rows = new RowList();
        var decoder = new TextDecoder(ColumnLayout.Parse(["time_us", "input", "output"]), rows);
        decoder.Feed(Encoding.ASCII.GetBytes(printed), arrival: 0);
        var figures = Regex.Matches(truth, @"-?\d+").Select(number => int.Parse(number.Value, CultureInfo.InvariantCulture)).ToArray();
        return new(printed, rows, decoder.Rejected, [figures[0], figures[1]], figures[2]);
    }

    private static async Task<(string Output, string Errors)> ExecuteAsync(string program, string[] arguments)
    {
        using var process = Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        var stop = TestContext.Current.CancellationToken;
        var texts = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(stop), process.StandardError.ReadToEndAsync(stop));
        await process.WaitForExitAsync(stop);
        Assert.True(process.ExitCode == 0, texts[1]);
        return (texts[0], texts[1]);
    }

    private async Task BuildAsync()
    {
        if (_built)
        {
            return;
        }

        Prerequisite.Program("avr-g++", "gcc-avr");
        Prerequisite.Program("cc", "gcc");
        Prerequisite.Need(File.Exists("/usr/lib/avr/include/avr/io.h"), "the AVR C library (Debian package avr-libc)");
        Prerequisite.Need(
            Directory.Exists("/usr/share/arduino/hardware/arduino/avr"),
            "the Arduino core (Debian package arduino-core-avr)");
        Prerequisite.Need(Directory.Exists("/usr/include/simavr"), "simavr (Debian package libsimavr-dev)");
        Prerequisite.Need(File.Exists("/usr/include/libelf.h"), "libelf (Debian package libelf-dev)");
        var sources = Path.Combine(AppContext.BaseDirectory, "firmware");
        await ExecuteAsync(Prerequisite.Program("make", "make"), ["-C", sources, $"BUILD={_build.Folder}", "all", "simulator"]);
        _built = true;
    }
}
