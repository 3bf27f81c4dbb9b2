using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Cardan.Rig.Drivers.Serial;

/// <summary>Sleeps for a millisecond or less. On Windows, an ordinary sleep or timeout lasts until the next 15.6 ms tick.</summary>
internal sealed class FineTimer : WaitHandle
{
    private const uint HighResolution = 2, AllAccess = 0x1F_0003;
    private const long NsPerUnit = 100;

    private readonly bool _isFine;

    public FineTimer()
    {
        // Windows 10 before version 1803 has no such timer.
        if (OperatingSystem.IsWindows() && CreateWaitableTimerExW(0, 0, HighResolution, AllAccess) is { IsInvalid: false } timer)
        {
            SafeWaitHandle = timer;
            _isFine = true;
        }
    }

    /// <param name="time">In ns.</param>
    public void Sleep(long time)
    {
        // A negative due time counts from now.
        if (_isFine && SetWaitableTimer(SafeWaitHandle, -Math.Max(1, time / NsPerUnit), 0, 0, 0, resume: false))
        {
            WaitOne();
        }
        else
        {
            Thread.Sleep((int)Math.Max(1, time / Duration.Millisecond));
        }
    }

    [DllImport("kernel32")]
    private static extern SafeWaitHandle CreateWaitableTimerExW(nint attributes, nint name, uint flags, uint access);

    [DllImport("kernel32")]
    private static extern bool SetWaitableTimer(SafeWaitHandle timer, in long due, int period, nint routine, nint argument, bool resume);
}
