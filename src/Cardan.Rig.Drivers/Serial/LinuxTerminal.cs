using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace Cardan.Rig.Drivers.Serial;

/// <summary>A second descriptor on a port, for reads that sleep in the kernel until a byte arrives.</summary>
/// <remarks>
/// On Linux, System.IO.Ports serves a read from a helper thread that wakes every millisecond. That takes CPU while nothing arrives,
/// allocates on each read, delays the arrival time, and hides a hang-up. It does not give out its own descriptor.
/// </remarks>
internal sealed class LinuxTerminal : IDisposable
{
    private const int ReadWrite = 0x2, NotControlling = 0x100, NonBlocking = 0x800, CloseOnExec = 0x80000;
    private const int ExclusiveLock = 2, DoNotWait = 4, Unlock = 8;
    private const short Readable = 1;
    private const int OutputQueue = 1;
    private const int TermiosBytes = 256;

    private readonly string _port;
    private readonly SafeFileHandle _handle;

    private LinuxTerminal(string port, int descriptor) => (_port, _handle) = (port, new(descriptor, ownsHandle: true));

    private enum Errno
    {
        NotPermitted = 1,
        NoEntry = 2,
        Interrupted = 4,
        InputOutput = 5,
        NoAddress = 6,
        TryAgain = 11,
        Access = 13,
        Busy = 16,
        NoDevice = 19,
        NotDirectory = 20,
        IsDirectory = 21,
    }

    private static Errno LastError => (Errno)Marshal.GetLastPInvokeError();

    private int Descriptor => (int)_handle.DangerousGetHandle();

    /// <summary>Must come before System.IO.Ports opens the port, since that shuts out later openers.</summary>
    public static LinuxTerminal Open(string port)
    {
        var descriptor = open(Encoding.UTF8.GetBytes(port + '\0'), ReadWrite | NotControlling | NonBlocking | CloseOnExec);
        if (descriptor < 0)
        {
            throw LastError switch
            {
                Errno.NoEntry or Errno.NotDirectory or Errno.NoDevice or Errno.NoAddress => PortException.Missing(port),
                Errno.Access or Errno.NotPermitted => PortException.Forbidden(port),
                Errno.Busy => PortException.Busy(port),
                Errno.IsDirectory => PortException.NotSerial(port),
                _ => PortException.Failed(port, Marshal.GetLastPInvokeErrorMessage()),
            };
        }

        var terminal = new LinuxTerminal(port, descriptor);
        if (terminal.Claim() is { } refusal)
        {
            terminal._handle.Dispose();
            throw refusal;
        }

        return terminal;
    }

    /// <summary>Returns 0 if nothing arrives within <paramref name="timeout"/> ns, or if a signal ends the wait.</summary>
    public int Read(byte[] buffer, long timeout)
    {
        var request = new PollRequest(Descriptor, Readable, 0);
        var ready = ppoll(ref request, 1, new((nint)(timeout / Duration.Second), (nint)(timeout % Duration.Second)), 0);
        if (ready == 0)
        {
            return 0;
        }

        var count = ready < 0 ? -1 : (int)read(Descriptor, ref buffer[0], buffer.Length);
        return count > 0 ? count
            : count < 0 && LastError is Errno.TryAgain or Errno.Interrupted ? 0
            : throw PortException.Unplugged(_port);
    }

    public void Write(ReadOnlySpan<byte> bytes)
    {
        var count = write(Descriptor, ref MemoryMarshal.GetReference(bytes), bytes.Length);
        if (count < bytes.Length)
        {
            throw count >= 0 || LastError == Errno.TryAgain ? PortException.Stalled(_port) : PortException.Unplugged(_port);
        }
    }

    public void Dispose()
    {
        // Closing waits up to 30 s for unsent bytes, and a child process between fork and exec would keep the lock alive.
        _ = tcflush(Descriptor, OutputQueue);
        _ = flock(Descriptor, Unlock);
        _handle.Dispose();
    }

    private PortException? Claim()
    {
        var termios = new byte[TermiosBytes];
        if (tcgetattr(Descriptor, termios) != 0)
        {
            return LastError == Errno.InputOutput ? PortException.Missing(_port) : PortException.NotSerial(_port);
        }

        // The kernel's exclusive mode does not stop root. The lock does, and picocom and pyserial take the same one.
        if (flock(Descriptor, ExclusiveLock | DoNotWait) != 0)
        {
            return PortException.Busy(_port);
        }

        // A fresh terminal echoes what it receives, and some sketches zero their counts on any byte.
        cfmakeraw(termios);
        _ = tcsetattr(Descriptor, 0, termios);
        return null;
    }

    [DllImport("libc", SetLastError = true)]
    private static extern int open(byte[] path, int flags);

    [DllImport("libc", SetLastError = true)]
    private static extern int ppoll(ref PollRequest requests, nuint count, in Timespec timeout, nint signals);

    [DllImport("libc", SetLastError = true)]
    private static extern nint read(int descriptor, ref byte buffer, nint count);

    [DllImport("libc", SetLastError = true)]
    private static extern nint write(int descriptor, ref byte buffer, nint count);

    [DllImport("libc", SetLastError = true)]
    private static extern int tcgetattr(int descriptor, byte[] termios);

    [DllImport("libc")]
    private static extern int tcsetattr(int descriptor, int when, byte[] termios);

    [DllImport("libc")]
    private static extern void cfmakeraw(byte[] termios);

    [DllImport("libc")]
    private static extern int tcflush(int descriptor, int queue);

    [DllImport("libc")]
    private static extern int flock(int descriptor, int operation);

    private readonly record struct PollRequest(int Descriptor, short Events, short Returned);

    private readonly record struct Timespec(nint Seconds, nint Nanoseconds);
}
