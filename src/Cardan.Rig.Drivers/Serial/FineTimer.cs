using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Cardan.Rig.Drivers.Serial;

/// <summary>Waits for a millisecond or less. On Windows, an ordinary sleep or timeout lasts until the next 15.6 ms tick.</summary>
internal sealed class FineTimer : WaitHandle
{
    private const uint HighResolution = 2, AllAccess = 0x1F_0003;
    private const long NsPerUnit = 100;

    private readonly WaitHandle[] _eventAndTimer;
    private readonly bool _isFine;

    /// <param name="interruption">Ends a <see cref="Wait"/> early.</param>
    public FineTimer(WaitHandle interruption)
    {
        _eventAndTimer = [interruption, this];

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
        if (TryStart(time))
        {
            WaitOne();
        }
        else
        {
            Thread.Sleep(Milliseconds(time));
        }
    }

    /// <summary>Sleeps for so many ns, or until it is interrupted.</summary>
    public void Wait(long time)
    {
        if (TryStart(time))
        {
            WaitAny(_eventAndTimer);
        }
        else
        {
            _eventAndTimer[0].WaitOne(Milliseconds(time));
        }
    }

    private static int Milliseconds(long time) => (int)Math.Max(1, time / Duration.Millisecond);

    // A negative due time counts from now.
    private bool TryStart(long time) => _isFine && SetWaitableTimer(SafeWaitHandle, -Math.Max(1, time / NsPerUnit), 0, 0, 0, resume: false);

    [DllImport("kernel32")]
    private static extern SafeWaitHandle CreateWaitableTimerExW(nint attributes, nint name, uint flags, uint access);

    [DllImport("kernel32")]
    private static extern bool SetWaitableTimer(SafeWaitHandle timer, in long due, int period, nint routine, nint argument, bool resume);
}
