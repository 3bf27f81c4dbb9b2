using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;
using Xunit;

namespace Cardan.Testing;

/// <summary>
/// The device's end of a real pseudo-terminal, behind a stable link like those in /dev/serial/by-id. Any thread may use it.
/// </summary>
/// <remarks>A killed reader leaves the port in exclusive mode, which shuts out all but root: unplug and plug it before the next.</remarks>
public sealed unsafe partial class PseudoTerminal : IDisposable
{
    private const int ReadWrite = 0x2, NotControlling = 0x100, NonBlocking = 0x800, CloseOnExec = 0x80000;
    private const int Flags = ReadWrite | NotControlling | NonBlocking | CloseOnExec;
    private const short Readable = 1;
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    private readonly Lock _lock = new();
    private int _master = -1;
    private int _slave;

    /// <param name="path">Where the link is made.</param>
    /// <param name="plugged">False leaves the port absent until <see cref="Plug"/>.</param>
    public PseudoTerminal(string path, bool plugged = true)
    {
        Prerequisite.Need(OperatingSystem.IsLinux(), "Linux pseudo-terminals");
        Path = path;
        if (plugged)
        {
            Plug();
        }
    }

    public string Path { get; }

    /// <summary>The terminal's settings as <c>stty -a</c> would find them: the speed's code and the control flags.</summary>
    public uint ControlFlags
    {
        get
        {
            var termios = stackalloc uint[64];
            Assert.Equal(0, tcgetattr(_slave, termios));
            return termios[2];
        }
    }

    /// <summary>Whether a reader has the port.</summary>
    public bool IsOpen
    {
        get
        {
            lock (_lock)
            {
                return _master >= 0 && IsLocked();
            }
        }
    }

    public void Plug()
    {
        lock (_lock)
        {
            var name = stackalloc byte[128];
            var termios = stackalloc uint[64];
            _master = posix_openpt(Flags);
            Assert.True(_master >= 0 && unlockpt(_master) == 0 && ptsname_r(_master, name, 128) == 0, "No pseudo-terminal is free.");

            // Holding the other end open keeps the terminal's settings and buffer while no reader has it.
            _slave = open(name, Flags);
            Assert.Equal(0, tcgetattr(_slave, termios));
            cfmakeraw(termios);
            Assert.Equal(0, tcsetattr(_slave, 0, termios));
            File.CreateSymbolicLink(Path, Marshal.PtrToStringUTF8((nint)name)!);
        }
    }

    /// <summary>Removes the link and hangs up, as pulling a USB plug does. Bytes that were not read yet are lost.</summary>
    public void Unplug()
    {
        lock (_lock)
        {
            if (_master >= 0)
            {
                File.Delete(Path);
                _ = close(_master);
                _ = close(_slave);
                _master = -1;
            }
        }
    }

    public void Send(string text) => Send(Encoding.UTF8.GetBytes(text));

    /// <summary>Waits while the reader's buffer is full. Bytes sent while unplugged go nowhere.</summary>
    public void Send(ReadOnlySpan<byte> bytes)
    {
        var waited = Stopwatch.StartNew();
        while (!bytes.IsEmpty)
        {
            nint count;
            lock (_lock)
            {
                count = _master < 0 ? bytes.Length : write(_master, bytes, bytes.Length);
            }

            if (count > 0)
            {
                bytes = bytes[(int)count..];
                waited.Restart();
                continue;
            }

            Assert.True(waited.Elapsed < Patience, $"Nobody reads {Path}.");
            Thread.Sleep(1);
        }
    }

    /// <summary>Sends what fits into the reader's buffer, as a wire would.</summary>
    public void Offer(ReadOnlySpan<byte> bytes)
    {
        lock (_lock)
        {
            _ = write(_master, bytes, bytes.Length);
        }
    }

    /// <summary>Sends only while a reader holds the port's lock.</summary>
    public void SendIfOpen(Func<byte[]> bytes)
    {
        lock (_lock)
        {
            if (IsOpen)
            {
                Offer(bytes());
            }
        }
    }

    /// <summary>What the reader has written; nothing if the timeout passes first.</summary>
    public byte[] Receive(TimeSpan timeout)
    {
        var request = new PollRequest(Volatile.Read(ref _master), Readable, 0);
        _ = poll(&request, 1, (int)timeout.TotalMilliseconds);
        lock (_lock)
        {
            var buffer = new byte[4096];
            return _master < 0 ? [] : buffer[..(int)Math.Max(0, read(_master, buffer, buffer.Length))];
        }
    }

    public void Dispose() => Unplug();

    // Trying the lock would shut the reader out for a moment, so the kernel's list of locks is read instead.
    private bool IsLocked()
    {
        var inode =
            File.ReadLines($"/proc/self/fdinfo/{_slave}").First(line => line.StartsWith("ino:", StringComparison.Ordinal))[4..].Trim();
        return File.ReadLines("/proc/locks")
            .Any(line => line.Contains("FLOCK", StringComparison.Ordinal) && line.Contains($":{inode} ", StringComparison.Ordinal));
    }

    [LibraryImport("libc")]
    private static partial int posix_openpt(int flags);

    [LibraryImport("libc")]
    private static partial int unlockpt(int master);

    [LibraryImport("libc")]
    private static partial int ptsname_r(int master, byte* name, nint length);

    [LibraryImport("libc")]
    private static partial int open(byte* path, int flags);

    [LibraryImport("libc")]
    private static partial int close(int descriptor);

    [LibraryImport("libc")]
    private static partial nint read(int descriptor, Span<byte> buffer, nint count);

    [LibraryImport("libc")]
    private static partial nint write(int descriptor, ReadOnlySpan<byte> bytes, nint count);

    [LibraryImport("libc")]
    private static partial int poll(PollRequest* requests, nuint count, int timeoutMs);

    [LibraryImport("libc")]
    private static partial int tcgetattr(int descriptor, uint* termios);

    [LibraryImport("libc")]
    private static partial int tcsetattr(int descriptor, int when, uint* termios);

    [LibraryImport("libc")]
    private static partial void cfmakeraw(uint* termios);

    private readonly record struct PollRequest(int Descriptor, short Events, short Returned);
}
