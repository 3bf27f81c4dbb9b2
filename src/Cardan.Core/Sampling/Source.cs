namespace Cardan.Core.Sampling;

/// <summary>Where a source's times come from.</summary>
public enum ClockKind
{
    /// <summary>Ticks are the device's own clock, and arrival times tie it to the host's.</summary>
    Device,

    /// <summary>Ticks are a saved log's time column. There are no arrival times.</summary>
    Logged,

    /// <summary>Ticks are the host's estimate of when a polled value was taken, on the scale of the arrival times.</summary>
    Polled,

    /// <summary>There are no ticks, only arrival times.</summary>
    None,
}

/// <summary>A stream of rows whose channels are read at one instant: a port's lines, one unit on a bus, or a log.</summary>
/// <param name="Name">For messages: the port, or the log's file name.</param>
/// <param name="Clock">Where its times come from.</param>
/// <param name="Channels">The values in each row.</param>
/// <param name="ClockWrapNs">The span after which the ticks may start again, such as 2³² µs; 0 if they never do.</param>
public sealed record Source(string Name, ClockKind Clock, IReadOnlyList<Channel> Channels, long ClockWrapNs = 0);
