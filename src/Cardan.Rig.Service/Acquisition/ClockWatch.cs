namespace Cardan.Rig.Service.Acquisition;

/// <summary>Notices a step of the system clock. No sample's time depends on that clock, but a run's date does.</summary>
internal sealed class ClockWatch(BenchClock clock)
{
    private const double SmallestStepSeconds = 1;

    private double? _offset;

    /// <summary>A sentence on the step since the last call, or null.</summary>
    public string? Step()
    {
        var before = clock.Now * 1e-9;
        var wall = (clock.Time.GetUtcNow() - DateTimeOffset.UnixEpoch).TotalSeconds;
        var after = clock.Now * 1e-9;
        if (after - before > SmallestStepSeconds / 4)
        {
            // The thread was paused between the readings.
            return null;
        }

        var step = wall - before - _offset;
        _offset = wall - before;
        return step is > SmallestStepSeconds or < -SmallestStepSeconds
            ? $"The system clock stepped by {step:+0.0;-0.0} s. " +
                "The run's times go on evenly from its start, so they no longer match the clock."
            : null;
    }
}
