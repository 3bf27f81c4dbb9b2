using Cardan.Core.Sampling;
using Cardan.Rig.Service.Configuration;
using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Tests.Runs;

/// <summary>One shaft's sample. Times are in ns.</summary>
internal readonly record struct RawRow(long Tick, long Arrival, double Count);

/// <summary>A bench with a board on each shaft, whose clocks are 2,500 ppm apart and whose counters have 16 bits.</summary>
internal static class RawRows
{
    private const long ClockWrapUs = 1L << 32;
    private const long CommitNs = 250_000_000;

    public static IReadOnlyList<Source> Sources { get; } =
    [
        .. new[] { Quantity.Input, Quantity.Output }.Select(
            shaft => new Source($"{shaft}", ClockKind.Device, [new(shaft, ChannelUnit.Counts)], ClockWrapUs * 1000)),
    ];

    public static RigConfiguration Configuration(TrueBench bench, string folder) => new()
    {
        Rig = new() { OutputInertiaKgM2 = 0.05 },
        Driveline = new() { Joints = [new() { AngleDeg = bench.Joints[0].Angle }] },
        Channels = new()
        {
            Input = new() { CountsPerRev = bench.Counts, Wrap = 65536 },
            Output = new() { CountsPerRev = bench.Counts, Wrap = 65536 },
        },
        Storage = new() { Directory = folder, WarnBelowMb = 0 },
    };

    /// <summary>
    /// The input's board runs fast, wraps its clock after a second and is read every 16 ms; the output's is read every 1.1 ms.
    /// </summary>
    /// <param name="turned">Takes the time to that of the bench's motion, so that it can pause.</param>
    public static RawRow[][] Of(TrueBench bench, Func<double, double>? turned = null)
    {
        RawRow[] Board(Func<double, long> count, double fastPpm, long firstUs, long burstUs)
        {
            var random = new Random(bench.Seed);
            var delaysUs = Enumerable.Range(0, (int)(bench.Seconds * 1.1e6 / burstUs) + 2).Select(_ => random.Next(200)).ToArray();
            return [.. bench.Microseconds().Select(us =>
            {
                var trueUs = us / (1 + fastPpm * 1e-6);
                var burst = (long)trueUs / burstUs + 1;
                return new RawRow(
                    (firstUs + us) % ClockWrapUs * 1000,
                    (burst * burstUs + delaysUs[burst]) * 1000,
                    count(turned?.Invoke(trueUs * 1e-6) ?? trueUs * 1e-6) & 0xFFFF);
            })];
        }

        return [Board(bench.InputCount, 2420, ClockWrapUs - 1_000_000, 16_000), Board(bench.OutputCount, -80, 123_456, 1100)];
    }

    /// <summary>Adds the rows a quarter second at a time, as the recorder does, and commits them.</summary>
    public static void Record(this RunWriter writer, RawRow[][] rows)
    {
        for (var source = 0; source < rows.Length; source++)
        {
            foreach (var stretch in rows[source].GroupBy(row => row.Arrival / CommitNs))
            {
                var block = new SampleBlock(1, stretch.Count());
                foreach (var row in stretch)
                {
                    block.Add(row.Tick, row.Arrival, [row.Count]);
                }

                writer.Add(source, block);
            }
        }

        writer.Commit(rows.Max(board => board.LastOrDefault().Arrival) * 1e-9);
    }

    public static RawRow[][] Rows(this RunReader run, TimeRange? range = null)
    {
        var rows = run.Sources.Select(_ => new List<RawRow>()).ToArray();
        foreach (var (source, block) in run.Blocks(range))
        {
            for (var i = 0; i < block.Count; i++)
            {
                rows[source].Add(new(block.Ticks[i], block.Arrivals[i], block.Values(0)[i]));
            }
        }

        return [.. rows.Select(list => list.ToArray())];
    }

    /// <summary>What a board sent, whenever it arrived.</summary>
    public static (long, double)[] Readings(this IEnumerable<RawRow> rows) => [.. rows.Select(row => (row.Tick, row.Count))];
}
