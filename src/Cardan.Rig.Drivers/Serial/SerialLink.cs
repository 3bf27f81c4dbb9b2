using System.IO.Ports;

namespace Cardan.Rig.Drivers.Serial;

/// <summary>One opening of a port, used by one thread. Every failure is a <see cref="PortException"/>.</summary>
internal sealed class SerialLink : IDisposable
{
    private const int DriverBufferBytes = 1 << 18;
    private const int TransferTimeoutMs = 500;

    /// <summary>How a Windows driver refuses a baud rate that it did not rule out beforehand.</summary>
    private const int InvalidParameter = unchecked((int)0x8007_0057);

    /// <summary>How soon bytes are noticed if a driver fails to announce them.</summary>
    private const long LongestWait = 10 * Duration.Millisecond;

    private static readonly TimeSpan CloseTimeout = TimeSpan.FromSeconds(1);

    private readonly SerialPort _port;
    private readonly Stream _stream;
    private readonly LinuxTerminal? _terminal;
    private readonly AutoResetEvent _arrived = new(false);
    private readonly FineTimer _timer;

    private SerialLink(LineSettings line, SerialPort port, LinuxTerminal? terminal)
    {
        Line = line;
        _port = port;
        _stream = port.BaseStream;
        _terminal = terminal;
        _timer = new(_arrived);

        // On Linux a subscriber would start a thread that polls the port.
        if (terminal is null)
        {
            port.DataReceived += (_, _) => Attempt(() => _arrived.Set());
        }
    }

    public LineSettings Line { get; }

    public static SerialLink Open(LineSettings line)
    {
        var terminal = line.UsesTerminal ? LinuxTerminal.Open(line.Port) : null;
        var port = new SerialPort();
        try
        {
            port.PortName = line.Port;
            port.BaudRate = line.Baud;
            port.Parity = line.Parity;
            port.StopBits = line.StopBits == 2 ? StopBits.Two : StopBits.One;
            port.ReadBufferSize = DriverBufferBytes;
            port.ReadTimeout = port.WriteTimeout = TransferTimeoutMs;
            port.Open();
        }
        catch (Exception error) when (IsPortFailure(error))
        {
            port.Dispose();
            terminal?.Dispose();
            throw WhyNotOpened(line, error);
        }

        // Pseudo-terminals and some adapters have no modem lines.
        Attempt(() => port.DtrEnable = line.Dtr);
        Attempt(() => port.RtsEnable = line.Rts);
        return new(line, port, terminal);
    }

    /// <summary>Takes what has arrived, waiting at most <paramref name="timeout"/> ns for it. Returns 0 if nothing did.</summary>
    public int Read(byte[] buffer, long timeout)
    {
        if (_terminal is not null)
        {
            return _terminal.Read(buffer, timeout);
        }

        try
        {
            // The stream's own timeouts last 15 ms or more on Windows, and some drivers never end a read that gets no byte.
            var waiting = _port.BytesToRead;
            if (waiting == 0 && timeout > 0)
            {
                _timer.Wait(Math.Min(timeout, LongestWait));
                waiting = _port.BytesToRead;
            }

            // Never more than is there, since some drivers hold a read until its buffer is full.
            return waiting == 0 ? 0 : _stream.Read(buffer, 0, Math.Min(waiting, buffer.Length));
        }
        catch (TimeoutException)
        {
            return 0;
        }
        catch (Exception error) when (IsPortFailure(error))
        {
            throw PortException.Unplugged(Line.Port);
        }
    }

    /// <summary>Sleeps for about so many ns, whatever arrives.</summary>
    public void Pause(long time) => _timer.Sleep(time);

    public void Write(ReadOnlySpan<byte> bytes)
    {
        if (_terminal is not null)
        {
            _terminal.Write(bytes);
            return;
        }

        try
        {
            _stream.Write(bytes);
        }
        catch (Exception error) when (IsPortFailure(error))
        {
            throw error is TimeoutException ? PortException.Stalled(Line.Port) : PortException.Unplugged(Line.Port);
        }
    }

    /// <summary>A driver may block in close for as long as it likes, so that happens on a thread that can be left behind.</summary>
    public void Dispose()
    {
        var closing = new Thread(() =>
        {
            // The stream goes first: closing the port would wait for output that a lost device never takes.
            Attempt(_stream.Dispose);
            Attempt(_port.Dispose);
            _terminal?.Dispose();
        })
        { IsBackground = true, Name = "close port" };
        closing.Start();
        closing.Join(CloseTimeout);
        _timer.Dispose();
        _arrived.Dispose();
    }

    private static PortException WhyNotOpened(LineSettings line, Exception error)
    {
        var exists = OperatingSystem.IsWindows()
            ? SerialPort.GetPortNames().Contains(line.Port, StringComparer.OrdinalIgnoreCase)
            : File.Exists(line.Port);
        return error switch
        {
            _ when !exists => PortException.Missing(line.Port),
            UnauthorizedAccessException => PortException.Busy(line.Port),
            ArgumentException or IOException { HResult: InvalidParameter } => PortException.Unsupported(line),
            _ => PortException.Failed(line.Port, error.Message),
        };
    }

    private static bool IsPortFailure(Exception error) =>
        error is IOException or UnauthorizedAccessException or InvalidOperationException or ArgumentException
            or TimeoutException or OperationCanceledException;

    private static void Attempt(Action action)
    {
        try
        {
            action();
        }
        catch (Exception error) when (IsPortFailure(error))
        {
            // A port that is really gone fails its next read.
        }
    }
}
