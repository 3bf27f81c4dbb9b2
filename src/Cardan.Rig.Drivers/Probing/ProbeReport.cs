namespace Cardan.Rig.Drivers.Probing;

/// <summary>What arrived on a port.</summary>
/// <param name="Device">The settings that read it.</param>
/// <param name="RateHz">Rows a second, on the host's clock.</param>
/// <param name="JitterUs">The standard deviation of the time between rows: by the device's stamps if it has any, or
/// else by the host's.</param>
/// <param name="LongestPauseMs">Between two deliveries to the host.</param>
internal sealed record ProbeReport(
    DeviceSettings Device,
    long Rows,
    long Rejected,
    double? RateHz,
    double? JitterUs,
    bool DeviceClock,
    double LongestPauseMs,
    IReadOnlyList<ChannelRange> Channels)
{
    /// <summary>A few lines of text as they came.</summary>
    public IReadOnlyList<string> Lines { get; init; } = [];

    public IReadOnlyList<string> RejectedLines { get; init; } = [];

    /// <summary>Where the shafts count in opposite directions, the one that counts down: <c>input</c> or <c>output</c>.</summary>
    public string? Reversed { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];
}

/// <summary>The values that a channel took, in its own unit.</summary>
internal sealed record ChannelRange(string Name, double Lowest, double Highest);
