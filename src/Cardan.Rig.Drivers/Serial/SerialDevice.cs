using Cardan.Core.Sampling;

namespace Cardan.Rig.Drivers.Serial;

/// <summary>Opens a port, lets a protocol read it, and opens it again whenever the device is lost.</summary>
/// <param name="silence">After this many ns without a row a source counts as lost; 0 if silence is normal.</param>
internal sealed class SerialDevice(LineSettings line, string protocolName, IProtocol protocol, long silence) : IDevice
{
    /// <summary>More than a banner or boot noise.</summary>
    private const int UnreadableBytes = 256;

    private const long CheckInterval = 50 * Duration.Millisecond;
    private static readonly TimeSpan RetryInterval = TimeSpan.FromMilliseconds(200);

    private volatile DeviceMonitor? _monitor;
    private volatile bool _connected;

    public IReadOnlyList<Source> Sources => protocol.Sources;

    public LineSettings Line => line;

    /// <summary>How long after the port opens a device that gives nothing is reported, in ns.</summary>
    public long DiagnosisTime => Connection.BootTime + silence;

    public DeviceHealth Health => new(line.Port, protocolName, _connected, _monitor?.Received ?? 0, protocol.Rejected, _monitor?.Problem);

    public void Run(ISampleSink sink, CancellationToken stop)
    {
        // A protocol keeps the monitor that it was first given, so a second run goes on with it.
        var monitor = _monitor ??= new(sink, Sources.Count);
        var failed = false;
        using var awake = new StayAwake();
        while (!stop.IsCancellationRequested)
        {
            try
            {
                using var link = SerialLink.Open(line);
                var connection = new Connection(link, stop);
                var receivedBefore = monitor.Received;
                protocol.Start(connection, monitor);
                if (failed)
                {
                    (monitor.Problem, failed) = (null, false);
                }

                Read(connection, monitor, receivedBefore, stop);
            }
            catch (PortException error)
            {
                failed = true;
                monitor.Lost(error.Message);
                stop.WaitHandle.WaitOne(RetryInterval);
            }
            catch (OperationCanceledException) when (stop.IsCancellationRequested)
            {
                return;
            }
        }
    }

    // Returns when the port should be opened again, or on shutdown.
    private void Read(Connection connection, DeviceMonitor monitor, long receivedBefore, CancellationToken stop)
    {
        var opened = HostClock.Now;
        var (nextCheck, received, bytesAtLastRow) = (opened, monitor.Received, connection.BytesRead);
        _connected = true;
        try
        {
            while (!stop.IsCancellationRequested)
            {
                // Taken before the read, so that a pause of this thread is never mistaken for the device's silence.
                var now = HostClock.Now;
                protocol.Advance(connection, monitor);
                monitor.Flush();
                if (monitor.Received != received)
                {
                    (received, bytesAtLastRow) = (monitor.Received, connection.BytesRead);
                }

                if (now < nextCheck)
                {
                    continue;
                }

                nextCheck = now + CheckInterval;
                var (delivered, unreadable) = (received > receivedBefore, connection.BytesRead - bytesAtLastRow >= UnreadableBytes);
                var booting = !delivered && !unreadable && now - opened < DiagnosisTime;
                if (booting || (silence == 0 && !unreadable))
                {
                    continue;
                }

                // Opening resets many boards and risks the bytes under way, so a port that never delivered is left open
                // wherever an unplugged adapter is sure to be reported.
                if (ReportLosses(monitor, opened, now, unreadable) && silence > 0 && now - connection.Arrival >= silence
                    && (delivered || !line.UsesTerminal))
                {
                    return;
                }
            }
        }
        finally
        {
            _connected = false;
            protocol.End();
            monitor.Flush();
        }
    }

    // Returns whether every source is lost.
    private bool ReportLosses(DeviceMonitor monitor, long opened, long now, bool unreadable)
    {
        var lost = 0;
        for (var source = 0; source < Sources.Count; source++)
        {
            if (now - Math.Max(opened, monitor.LastRow(source)) >= (silence > 0 ? silence : Duration.Second))
            {
                monitor.Lost(source, protocol.Diagnose(source, line) ?? (unreadable ? Diagnosis.Garbled(line) : Diagnosis.Silent(line)));
                lost++;
            }
        }

        return lost == Sources.Count;
    }
}
