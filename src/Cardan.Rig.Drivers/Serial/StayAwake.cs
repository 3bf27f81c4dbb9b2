using System.Runtime.InteropServices;

namespace Cardan.Rig.Drivers.Serial;

/// <summary>
/// Keeps Windows from going to sleep for want of a user, which would end a recording. The screen may still turn off.
/// The request belongs to the thread, so the same thread must dispose of it.
/// </summary>
internal sealed class StayAwake : IDisposable
{
    private const uint Continuous = 0x8000_0000, SystemRequired = 1;

    public StayAwake() => Request(Continuous | SystemRequired);

    public void Dispose() => Request(Continuous);

    private static void Request(uint state)
    {
        if (OperatingSystem.IsWindows())
        {
            _ = SetThreadExecutionState(state);
        }
    }

    [DllImport("kernel32")]
    private static extern uint SetThreadExecutionState(uint state);
}
