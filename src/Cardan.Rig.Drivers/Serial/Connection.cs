namespace Cardan.Rig.Drivers.Serial;

/// <summary>An open port as a protocol sees it: bytes with their arrival time, and waits that end on shutdown.</summary>
internal sealed class Connection(SerialLink link, CancellationToken stop)
{
    /// <summary>How long any device may need to boot, since opening its port resets many. An Arduino and a QSB take up to 2 s.</summary>
    public const long BootTime = 2500 * Duration.Millisecond;

    private const long LongestWait = 100 * Duration.Millisecond;
    private const long ShortestInterval = 250 * Duration.Microsecond;
    private const int SmallRead = 1024;

    private readonly byte[] _buffer = new byte[1 << 15];
    private bool _trickling;

    public LineSettings Line => link.Line;

    /// <summary>When the port was opened.</summary>
    public long Opened { get; } = HostClock.Now;

    /// <summary>When the last bytes were read, or the port was opened.</summary>
    public long Arrival { get; private set; } = HostClock.Now;

    public long BytesRead { get; private set; }

    /// <summary>The next bytes, valid until the next read; none once the deadline has passed and nothing waits.</summary>
    /// <exception cref="OperationCanceledException">The device is being stopped.</exception>
    public ReadOnlySpan<byte> Read(long deadline)
    {
        long left;
        do
        {
            left = stop.IsCancellationRequested ? 0 : Math.Max(0, deadline - HostClock.Now);
            var count = link.Read(_buffer, Math.Min(left, LongestWait));
            if (count > 0)
            {
                Arrival = HostClock.Now;
                BytesRead += count;
                return _buffer.AsSpan(0, count);
            }

            stop.ThrowIfCancellationRequested();
        }
        while (left > 0);
        return [];
    }

    /// <summary>The next bytes of a device that sends unasked; none after a tenth of a second.</summary>
    public ReadOnlySpan<byte> Listen()
    {
        // A port that hands over each line on its own would wake this thread, and the analysis, 50,000 times a second.
        if (_trickling)
        {
            link.Pause(Duration.Millisecond);
        }

        var previous = Arrival;
        var bytes = Read(HostClock.Now + LongestWait);
        _trickling = bytes.Length is > 0 and < SmallRead && Arrival - previous < ShortestInterval;
        return bytes;
    }

    /// <summary>Throws away what arrives until the deadline, and returns how many bytes that was.</summary>
    public int Discard(long deadline)
    {
        var total = 0;
        do
        {
            total += Read(deadline).Length;
        }
        while (HostClock.Now < deadline && !stop.IsCancellationRequested);
        return total;
    }

    public void Write(ReadOnlySpan<byte> bytes) => link.Write(bytes);
}
