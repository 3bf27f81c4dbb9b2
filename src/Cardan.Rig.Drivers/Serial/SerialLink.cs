using System.IO.Ports;

namespace Cardan.Rig.Drivers.Serial;

/// <summary>One opening of a port, used by one thread. Every failure is a <see cref="PortException"/>.</summary>
internal sealed class SerialLink : IDisposable
{
    private const int DriverBufferBytes = 1 << 18;
    private const int WriteTimeoutMs = 500;
    private const long ShortestTimer = 2 * Duration.Millisecond;
    private static readonly TimeSpan ClosePatience = TimeSpan.FromSeconds(1);

    private readonly SerialPort _port;
    private readonly Stream _stream;
    private readonly LinuxTerminal? _terminal;

    private SerialLink(LineSettings line, SerialPort port, LinuxTerminal? terminal) =>
        (Line, _port, _stream, _terminal) = (line, port, port.BaseStream, terminal);

    public LineSettings Line { get; }

    public static SerialLink Open(LineSettings line)
    {
        var terminal = line.UsesTerminal ? LinuxTerminal.Open(line.Port) : null;
        var port = new SerialPort();
        try
        {
            (port.PortName, port.BaudRate, port.Parity) = (line.Port, line.Baud, line.Parity);
            port.StopBits = line.StopBits == 2 ? StopBits.Two : StopBits.One;
            (port.ReadBufferSize, port.WriteTimeout) = (DriverBufferBytes, WriteTimeoutMs);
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

    /// <summary>Takes what has arrived, waiting up to about <paramref name="timeout"/> ns for it. Returns 0 if nothing did.</summary>
    public int Read(byte[] buffer, long timeout)
    {
        if (_terminal is not null)
        {
            return _terminal.Read(buffer, timeout);
        }

        try
        {
            // The stream's timeouts take 15 ms or more, which would slow a bus that pauses briefly after each reply.
            if (timeout < ShortestTimer && _port.BytesToRead == 0)
            {
                Thread.Yield();
                return 0;
            }

            // Blocking, because ReadAsync on Windows ignores both timeouts and cancellation.
            _stream.ReadTimeout = (int)(Math.Max(timeout, ShortestTimer) / Duration.Millisecond);
            return _stream.Read(buffer, 0, buffer.Length);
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
        closing.Join(ClosePatience);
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
            ArgumentException => PortException.Unsupported(line),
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
