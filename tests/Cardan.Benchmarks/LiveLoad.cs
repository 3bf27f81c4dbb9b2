using System.Diagnostics;
using System.Text.Json;

namespace Cardan.Benchmarks;

/// <summary>The whole service on two pseudo-terminals: at 50,000 and at 1,000 samples a second each, and idle.</summary>
internal static class LiveLoad
{
    private const double WarmSeconds = 10;
    private const double MeasuredSeconds = 50;

    public static void Run()
    {
        Run(2900, 50_000);
        Run(900, 1000);
    }

    private static void Run(double rpm, double rateHz)
    {
        Console.WriteLine($"Two ports at {rateHz:N0} Hz");
        using var scratch = new Scratch();
        using PseudoTerminal input = new(scratch.PathOf("input")), output = new(scratch.PathOf("output"));
        (PseudoTerminal Port, Board Board)[] boards =
            [(input, new(rpm, rateHz, 2420, 16, "input") { JitterUs = 8 }), (output, new(rpm, rateHz, -80, 16, "output") { JitterUs = 8 })];
        var encoder = new { CountsPerRev = Board.Counts, Wrap = 65536 };
        var config = scratch.Write("rig.json", JsonSerializer.Serialize(new
        {
            Driveline = new { Joints = new[] { new { Board.AngleDeg } } },
            Channels = new { Input = encoder, Output = encoder },
            Devices = boards.Select(each => new { Port = each.Port.Path, each.Board.Columns }),
        }));
        using var service = ServiceProcess.Start(scratch.Folder, config);
        service.WaitConnected();

        var (clock, text) = (Stopwatch.StartNew(), new byte[1 << 16]);
        void PlayUntil(double end)
        {
            for (; clock.Elapsed.TotalSeconds < end; Thread.Sleep(1))
            {
                Array.ForEach(boards, each => each.Port.Send(text.AsSpan(0, each.Board.Print(text, clock.Elapsed.TotalSeconds))));
            }
        }

        PlayUntil(WarmSeconds);
        var busy = Cores(service, () => PlayUntil(WarmSeconds + MeasuredSeconds));
        Thread.Sleep(3000);
        var latency = service.Status().GetProperty("latency");
        Thread.Sleep(3000);
        var idle = Cores(service, () => Thread.Sleep(20_000));
        service.Stop();

        var run = CardanProgram.Json(scratch.Folder, "runs", "--config", config)[0];
        var stored = run.GetProperty("samples").GetInt64();
        Console.WriteLine(
            $"Stored {stored:N0} of {boards.Sum(each => each.Board.Lines):N0} samples, " +
            $"in {run.GetProperty("sizeBytes").GetDouble() / stored:F2} bytes each");
        Console.WriteLine(
            $"Equivalent angle {run.GetProperty("equivalentAngleDeg").GetProperty("value").GetDouble():F4}°, of {Board.AngleDeg}°");
        Console.WriteLine($"{busy:F3} cores under load, {idle:F4} idle");
        Console.WriteLine($"From the port's read to the analysis, start included: {latency}");
    }

    private static double Cores(ServiceProcess service, Action during)
    {
        var (before, clock) = (service.ProcessorTime, Stopwatch.StartNew());
        during();
        return (service.ProcessorTime - before) / clock.Elapsed;
    }
}
