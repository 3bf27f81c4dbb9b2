using Cardan.Core.Timing;

namespace Cardan.Core.Comparison.Judgement;

/// <summary>Puts into words what the timing stages learned of the clocks and the channels.</summary>
internal static class SensorFindings
{
    // With no highest speed stated, a cardan bench is taken to stay under this.
    private static readonly double PlausibleOmega = Units.Omega(10_000);

    public static Timing TimingOf(TimeBase timeBase)
    {
        const string Apart = "The shafts are aligned by their turns, which hides static wind-up and a slow loss of counts. " +
            "What may be left of a delay between them is in the uncertainty.";
        const string Evenly = "Rows are taken to be evenly spaced: a lost line or an uneven pace makes false ω and ε.";
        var cost = timeBase.Paced ? Evenly : "The host's jitter adds noise to ω and ε.";
        var (basis, note) = timeBase switch
        {
            { OnHost: true, AlignedByTurns: false } =>
                (TimingBasis.HostClock, $"The samples have no time stamps, so the host clock times them. {cost}"),
            { OnHost: true } => (TimingBasis.HostClock, $"A shaft has no time stamps, so the host clock times it. {cost} {Apart}"),
            { AlignedByTurns: true } =>
                (TimingBasis.DeviceClocks, $"Each shaft has its own clock. {Apart}{(timeBase.Paced ? $" {Evenly}" : "")}"),
            { StampedOnArrival: true } =>
                (TimingBasis.SharedClock, $"The time stamps were made on arrival, in bursts, and not at the sampling. {Evenly}"),
            { Paced: true } => (TimingBasis.SharedClock, $"Both angles share one clock, which is too coarse for the sampling. {Evenly}"),
            _ => (TimingBasis.SharedClock, "Both angles share one clock."),
        };
        return new(basis, note, [.. timeBase.ClockErrors.Select(clock => new ClockRate(clock.Source, clock.Fast * 1e6))]);
    }

    /// <param name="omega">The highest speed that was measured.</param>
    public static IEnumerable<AnalysisFinding> Of(TimeBase timeBase, DamageLog damage, BenchSetup setup, double omega)
    {
        if (timeBase.OnHost || timeBase.Paced)
        {
            yield return new(Codes.Timing, TimingOf(timeBase).Note);
        }

        foreach (var (code, text) in damage.Notices)
        {
            yield return new(code, text);
        }

        if (timeBase.Shafts.Where(shaft => shaft.StaleRows > 0).ToList() is [_, ..] stale)
        {
            yield return new(
                Codes.Stale,
                $"Readings repeat: the {string.Join(" or the ", stale.Select(shaft => shaft.Name))} gave its last value again in " +
                $"{NumberText.Count(stale.Sum(shaft => shaft.StaleRows), "row")}, which were left out. " +
                "A sensor is read faster than it is renewed, or some reads fail.");
        }

        // A speed that adds one wrap to each sample gives the same readings.
        var apart = timeBase.Shafts.Max(shaft => shaft.Range.Modulus * Math.Abs(shaft.Radians) / timeBase.PeriodOf(shaft.Place));
        if (omega > 0 && apart - omega <= (setup.HighestOmega ?? PlausibleOmega))
        {
            yield return new(
                Codes.Aliasing,
                $"The readings wrap, and at this sampling rate {NumberText.Rpm(omega)} looks the same as " +
                $"{NumberText.Rpm(apart + omega)}, or {NumberText.Rpm(apart - omega)} in reverse. " +
                "Sample faster, or rule that out with Analysis.HighestSpeedRpm.");
        }
        else if (omega > 1.05 * setup.HighestOmega)
        {
            yield return new(
                Codes.Aliasing,
                $"The speed reaches {NumberText.Rpm(omega)}, over the stated highest of {NumberText.Rpm(setup.HighestOmega!.Value)}. " +
                "Check CountsPerRev and the unit of the time column.");
        }
    }
}
