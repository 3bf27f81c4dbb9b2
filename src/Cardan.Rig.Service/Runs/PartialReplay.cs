using Cardan.Core.Comparison;
using Cardan.Core.Sampling;

namespace Cardan.Rig.Service.Runs;

/// <summary>Analyses a stretch of a run without going through all that came before it.</summary>
internal static class PartialReplay
{
    /// <summary>Time for the clocks to settle and for the filter's longest frame.</summary>
    public const double MarginSeconds = 8;

    // From the start, the results are the live ones to the last digit. That is worth a second or so of work.
    private const long MaxRowsFromStart = 1_000_000;

    /// <summary>An analysis, and the samples to feed it for the results in a range and some beside it.</summary>
    /// <param name="setup">Null is the run's own.</param>
    public static (BenchAnalysis Analysis, TimeRange Samples) Prepare(
        this RunReader run, TimeRange range, BenchSetup? setup, IAnalysisSink sink)
    {
        setup ??= run.Configuration.ToSetup();
        var from = range.From - MarginSeconds;
        var isNearStart = from * run.Info.Samples <= MaxRowsFromStart * run.Info.Duration;
        from = isNearStart || run.Info.Imported || !CanStartAnywhere(run, setup) ? double.NegativeInfinity : from;
        return (new(setup, run.Sources, sink), new(from, range.To + MarginSeconds));
    }

    // A configured zero and a calibration go by the encoders' readings. After a wrap that is no whole number of turns, or after
    // damage, those can only be told by counting from the start.
    private static bool CanStartAnywhere(RunReader run, BenchSetup setup)
    {
        bool WrapsWithTurns(Quantity shaft, ShaftEncoder encoder) =>
            run.Sources.SelectMany(source => source.Channels).First(channel => channel.Quantity == shaft) is var channel
            && (channel.Unit != ChannelUnit.Counts
                || Math.Min(channel.Wrap ?? 1L << 32, encoder.Wrap ?? 1L << 32) % encoder.CountsPerRev == 0);

        return setup is { InputZero: null, Calibration: null }
            || (run.Summary?.Quality is { Holes: 0, Jumps: 0, Reboots: 0 }
                && WrapsWithTurns(Quantity.Input, setup.Input)
                && WrapsWithTurns(Quantity.Output, setup.Output));
    }
}
