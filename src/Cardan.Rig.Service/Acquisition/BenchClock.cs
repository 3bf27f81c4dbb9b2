using Cardan.Rig.Drivers;

namespace Cardan.Rig.Service.Acquisition;

/// <summary>The clock that dates, splits and ends runs. Tests drive it. Threads and disks are timed by the real one.</summary>
internal sealed class BenchClock(TimeProvider time)
{
    private readonly long _start = time.GetTimestamp();

    /// <summary>In ns, on the scale of the samples' arrival times.</summary>
    public long Now => time == TimeProvider.System ? HostClock.Now : time.GetElapsedTime(_start).Ticks * TimeSpan.NanosecondsPerTick;

    public TimeProvider Time => time;

    /// <summary>What the system's clock says of a moment.</summary>
    public DateTimeOffset DateOf(long moment) => time.GetLocalNow().AddTicks((moment - Now) / TimeSpan.NanosecondsPerTick);
}
