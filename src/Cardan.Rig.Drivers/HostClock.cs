using System.Diagnostics;

namespace Cardan.Rig.Drivers;

/// <summary>The host's monotonic clock. Setting the system's date does not move it.</summary>
internal static class HostClock
{
    private static readonly long Origin = Stopwatch.GetTimestamp();

    /// <summary>In ns since its first use, in steps of 1 µs, which is finer than any port and stores smaller.</summary>
    public static long Now => Stopwatch.GetElapsedTime(Origin).Ticks / TimeSpan.TicksPerMicrosecond * 1000;
}
