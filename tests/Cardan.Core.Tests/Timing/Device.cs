using Cardan.Core.Sampling;

namespace Cardan.Core.Tests.Timing;

/// <summary>One row as a port's reader hands it over, with its times in ns.</summary>
internal readonly record struct Sample(long Tick, long Arrival, double[] Values);

/// <summary>A board with its own clock, behind a USB bridge that delivers in bursts, a little late.</summary>
internal sealed record Device(Channel[] Channels, Func<double, double[]> Read)
{
    public ClockKind Clock { get; init; }

    public double RateHz { get; init; } = 2000;

    public double FastPpm { get; init; }

    public double Burst { get; init; } = 0.001;

    public (double From, double Until) Silent { get; init; }

    /// <summary>What is sampled in this time arrives at its end.</summary>
    public (double From, double Until) HeldUp { get; init; }

    public double TickScale { get; init; } = 1;

    /// <summary>Changes a row, given its number.</summary>
    public Func<int, Sample, Sample> Fault { get; init; } = (_, row) => row;

    public static Device OfBothShafts(TrueBench bench) =>
        new([Trial.Input, Trial.Output], t => [bench.InputCount(t), bench.OutputCount(t)]) { RateHz = bench.RateHz };

    /// <summary>Analyses the devices' rows as they arrive, for the length of a bench's run.</summary>
    /// <param name="turnSeconds">How long each device's rows are gathered for one block.</param>
    public static Trial Play(TrueBench bench, Device[] devices, double turnSeconds = 0.01)
    {
        var trial = new Trial(
            Trial.SetupOf(bench),
            [.. devices.Select((device, n) => new Source($"port{n}", device.Clock, device.Channels, 1000L << 32))]);
        var rows = devices.SelectMany(
            (device, source) => device.Rows(bench.Seconds, new(source + bench.Seed)).Select(row => (Source: source, Row: row)));
        foreach (var batch in rows.GroupBy(row => ((long)(row.Row.Arrival * 1e-9 / turnSeconds), row.Source)).OrderBy(batch => batch.Key))
        {
            var block = new SampleBlock(devices[batch.Key.Source].Channels.Length, batch.Count());
            foreach (var (_, (tick, arrival, values)) in batch)
            {
                block.Add(tick, arrival, values);
            }

            trial.Analysis.Add(batch.Key.Source, block);
        }

        trial.Analysis.Complete();
        return trial;
    }

    private IEnumerable<Sample> Rows(double seconds, Random random)
    {
        var (burst, arrival) = (-1.0, 0.0);
        for (var n = 0; n < seconds * RateHz; n++)
        {
            var micros = (long)Math.Round(n * 1e6 / RateHz);
            var t = micros * 1e-6 / (1 + FastPpm * 1e-6);
            if (Math.Ceiling(t / Burst) > burst)
            {
                burst = Math.Ceiling(t / Burst);
                arrival = Math.Max(arrival, burst * Burst + 2e-4 + 1e-3 * Math.Pow(random.NextDouble(), 3));
            }

            arrival = t >= HeldUp.From && t < HeldUp.Until ? Math.Max(arrival, HeldUp.Until + 1e-7 * n) : arrival;
            micros = (long)(micros * TickScale);
            if (t < Silent.From || t >= Silent.Until)
            {
                // A 32-bit clock that wraps four seconds in.
                var tick = 1000 * (Clock == ClockKind.Polled ? micros : (micros - 4_000_000) & uint.MaxValue);
                yield return Fault(n, new(tick, (long)(arrival * 1e9), Read(t)));
            }
        }
    }
}
