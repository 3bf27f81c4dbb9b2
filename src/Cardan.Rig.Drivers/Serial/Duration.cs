namespace Cardan.Rig.Drivers.Serial;

/// <summary>Spans of time in the nanoseconds of <see cref="HostClock"/>.</summary>
internal static class Duration
{
    public const long Microsecond = 1000;
    public const long Millisecond = 1000 * Microsecond;
    public const long Second = 1000 * Millisecond;
}
