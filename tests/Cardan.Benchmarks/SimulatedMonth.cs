using System.Diagnostics;
using Cardan.Core.Sampling;
using Cardan.Rig.Drivers;
using Cardan.Rig.Drivers.Text;
using Cardan.Rig.Service.Acquisition;
using Cardan.Rig.Service.Configuration;
using Cardan.Rig.Service.Runs;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;

namespace Cardan.Benchmarks;

/// <summary>
/// Thirty days of one board through the whole pipeline and onto the disk, on a driven clock.
/// A new run starts every hour, and runs are kept for three days. The board is slow, so that it all takes minutes.
/// </summary>
internal static class SimulatedMonth
{
    private const double RateHz = 50;
    private const double Rpm = 90;
    private const double ReadSeconds = 0.1;

    public static void Run() => RunAsync().GetAwaiter().GetResult();

    private static async Task RunAsync()
    {
        using var scratch = new Scratch();
        var (time, device) = (new FakeTimeProvider(new(2026, 3, 1, 0, 0, 0, TimeSpan.Zero)), new DrivenBoard());
        var configuration = new RigConfiguration
        {
            Driveline = new() { Joints = [new() { AngleDeg = Board.AngleDeg }] },
            Storage = new() { Directory = scratch.Folder, SplitMinutes = 60, MaxAgeDays = 3, WarnBelowMb = 0 },
        };
        var store = new RunStore(scratch.Folder, time);
        var (retention, stored) = (new Retention(store, (_, _) => { }), new Dictionary<string, RunInfo>());
        var listener = new BenchListener { Announced = PrintFault };
        using var bench = new LiveBench(configuration, [device], store, NullLogger.Instance, listener, new() { Clock = new(time) });
        bench.Start();
        Wait.Until("the reader", () => device.Health.Connected);
        void Tally() => store.List().Where(run => run.State != RunState.Recording).ToList().ForEach(run => stored[run.Id] = run);

        var (watch, reads) = (Stopwatch.StartNew(), 0L);
        Console.WriteLine("day  runs  disk, MB  heap, MiB  working set, MiB  open files");
        for (var hour = 1; hour <= 30 * 24; hour++)
        {
            for (var second = 0; second < 3600; second += 10)
            {
                for (var read = 0; read < 10 / ReadSeconds; read++)
                {
                    device.Read(++reads * ReadSeconds);
                }

                time.Advance(TimeSpan.FromSeconds(10));
            }

            Wait.Until("the hour's run", () => Directory.GetFiles(scratch.Folder, "*-lock").Length == 1, seconds: 600);
            Tally();
            retention.Apply(configuration.Storage, time.GetUtcNow());
            if (hour % (5 * 24) == 0)
            {
                var bytes = new DirectoryInfo(scratch.Folder).GetFiles().Sum(file => file.Length);
                using var process = Process.GetCurrentProcess();
                Console.WriteLine(
                    $"{hour / 24,3}  {store.List().Count,4}  {bytes / 1e6,8:F1}  {GC.GetTotalMemory(true) / 1048576.0,9:F1}  " +
                    $"{process.WorkingSet64 / 1048576.0,16:F0}  {process.HandleCount,10}");
            }
        }

        await bench.StopAsync();
        Wait.Until("the last run", () => store.List().All(run => run.State != RunState.Recording));
        Tally();
        var angles = stored.Values.Select(run => run.EquivalentAngleDeg?.Value).OfType<double>().ToArray();
        Console.WriteLine(
            $"{watch.Elapsed.TotalSeconds:F0} s. {stored.Count} runs stored {stored.Values.Sum(run => run.Samples):N0} " +
            $"of {device.Lines:N0} samples, and lost {bench.Status().LostSamples}. Their angles: {angles.Min():F4}° to {angles.Max():F4}°");
    }

    private static void PrintFault(Notice notice)
    {
        if (!EventKind.IsRoutine(notice.Kind))
        {
            Console.WriteLine($"{notice.Time:u} {notice.Text}");
        }
    }

    private sealed class DrivenBoard : IDevice
    {
        private readonly Board _board = new(Rpm, RateHz, 120, 32, "input", "output");
        private readonly ColumnLayout _layout;
        private readonly byte[] _text = new byte[4096];
        private volatile TextDecoder? _decoder;
        private ISampleSink? _sink;

        public DrivenBoard()
        {
            _layout = ColumnLayout.Parse(_board.Columns);
            Sources = [_layout.ToSource("board")];
        }

        public IReadOnlyList<Source> Sources { get; }

        public DeviceHealth Health => new("board", "text", _decoder is not null, 0, 0, null);

        public long Lines => _board.Lines;

        public void Run(ISampleSink sink, CancellationToken stop)
        {
            _sink = sink;
            _decoder = new(_layout, sink);
            stop.WaitHandle.WaitOne();
        }

        public void Read(double time)
        {
            _decoder!.Feed(_text.AsSpan(0, _board.Print(_text, time)), (long)Math.Round(time * 1e6) * 1000);
            _sink!.Flush();
        }
    }
}
