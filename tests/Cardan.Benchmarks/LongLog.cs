using System.Diagnostics;

namespace Cardan.Benchmarks;

/// <summary><c>cardan analyze</c> as a whole process, on logs of three lengths.</summary>
internal static class LongLog
{
    public static void Run()
    {
        using var scratch = new Scratch();
        scratch.Write(
            "cardan.json",
            $$"""{ "Driveline": { "Joints": [ { "AngleDeg": {{Board.AngleDeg}} } ] }, "Channels": { "Input": { "CountsPerRev": {{Board.Counts}} }, "Output": { "CountsPerRev": {{Board.Counts}} } } }""");
        foreach (var seconds in new[] { 50, 500, 5000 })
        {
            var rows = Write(scratch.PathOf("log.csv"), seconds);
            var runs = Enumerable.Range(0, 5).Select(_ => Analyze(scratch.Folder)).Order().ToArray();
            Console.WriteLine($"{rows,12:N0} rows: {runs[2].Seconds:F2} s (median of 5), {runs.Max(run => run.Bytes) >> 20} MiB at most");
        }
    }

    private static long Write(string path, double seconds)
    {
        var (board, text) = (new Board(900, 10_000, 0, 32, "input", "output"), new byte[1 << 20]);
        using var file = File.Create(path);
        file.Write("time_us,input,output\n"u8);
        while (board.Print(text, seconds) is > 0 and var length)
        {
            file.Write(text, 0, length);
        }

        return board.Lines;
    }

    private static (double Seconds, long Bytes) Analyze(string folder)
    {
        var (clock, peak) = (Stopwatch.StartNew(), 0L);
        using var process = Process.Start(CardanProgram.StartInfo(folder, "analyze", "log.csv", "--json", "--require-agreement"))!;
        do
        {
            peak = Math.Max(peak, PeakMemory(process));
        }
        while (!process.WaitForExit(20));
        return process.ExitCode == 0
            ? (clock.Elapsed.TotalSeconds, peak)
            : throw new InvalidOperationException(process.StandardError.ReadToEnd());
    }

    private static long PeakMemory(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (Exception) when (process.HasExited)
        {
            return 0;
        }
    }
}
