using System.Diagnostics;
using System.Text;

namespace Cardan.Benchmarks;

/// <summary>What the service takes to show a short run and one a hundred times as long, and to list 5,000 runs.</summary>
internal static class LongHistory
{
    private const double RateHz = 2000;
    private const int Runs = 5000;

    public static void Run()
    {
        using var scratch = new Scratch();
        var config = scratch.Write("rig.json", $$"""
            {
              "Driveline": { "Joints": [ { "AngleDeg": {{Board.AngleDeg}} } ], "InputZeroDeg": 40.107 },
              "Channels": { "Input": { "CountsPerRev": {{Board.Counts}} }, "Output": { "CountsPerRev": {{Board.Counts}} } },
              "Devices": [ { "Protocol": "simulator", "Simulator": { "SpeedRpm": 0, "RateHz": 100 } } ]
            }
            """);
        var runs = ((double[])[2, 360, 36_000]).Select(seconds => (Seconds: seconds, Id: Import(scratch, config, seconds))).ToArray();
        var data = scratch.PathOf("data");
        for (var n = 0; n < Runs; n++)
        {
            var copy = Path.Combine(data, $"copy-{n}.cardan");
            File.Copy(Path.Combine(data, $"{runs[0].Id}.cardan"), copy);
            File.SetLastWriteTimeUtc(copy, DateTime.UtcNow.AddHours(-1));
        }

        foreach (var which in (string[])["first", "again"])
        {
            var took = Seconds(() => CardanProgram.Json(scratch.Folder, "runs", "--config", config));
            Console.WriteLine($"cardan runs, {Runs:N0} runs, {which}: {took:F2} s");
        }

        using var service = ServiceProcess.Start(scratch.Folder, config);
        using var http = new HttpClient { BaseAddress = new(service.Url) };
        double Best(string route) => Enumerable.Range(0, 5).Min(_ => Seconds(() => http.GetByteArrayAsync(route).GetAwaiter().GetResult()));
        Console.WriteLine($"History's list: {Best("/api/views/runs"):F3} s");
        foreach (var (seconds, id) in runs.Skip(1))
        {
            Console.WriteLine(
                $"{seconds / 3600:F1} h: summary {Best($"/api/runs/{id}/summary"):F3} s, report {Best($"/api/runs/{id}/report"):F3} s, " +
                $"page {Best($"/api/views/runs/{id}"):F3} s, " +
                $"whole plot {Best($"/api/views/runs/{id}/stretch?from=0&to={seconds}"):F3} s, " +
                $"last waveform {Best($"/api/views/runs/{id}/stretch?from={seconds - 2}&to={seconds - 1}"):F3} s");
        }
    }

    private static string Import(Scratch scratch, string config, double seconds)
    {
        var (board, text, path) = (new Board(900, RateHz, 0, 32, "input", "output"), new byte[1 << 20], scratch.PathOf("log.csv"));
        using (var log = File.Create(path))
        {
            log.Write(Encoding.ASCII.GetBytes(string.Join(',', board.Columns) + "\n"));
            for (int length; (length = board.Print(text, seconds)) > 0;)
            {
                log.Write(text, 0, length);
            }
        }

        CardanProgram.Run(scratch.Folder, "import", path, "--config", config);
        File.Delete(path);
        return CardanProgram.Json(scratch.Folder, "runs", "--config", config)[0].GetProperty("id").GetString()!;
    }

    private static double Seconds(Action work)
    {
        var watch = Stopwatch.StartNew();
        work();
        return watch.Elapsed.TotalSeconds;
    }
}
