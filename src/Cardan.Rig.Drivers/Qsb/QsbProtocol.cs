using System.Text;
using Cardan.Core.Sampling;
using Cardan.Rig.Drivers.Serial;

namespace Cardan.Rig.Drivers.Qsb;

/// <summary>A US Digital QSB, set up to stream its count on each tick of its 512 Hz clock.</summary>
/// <param name="timeout">How long a command's reply may take, in ns.</param>
internal sealed class QsbProtocol(string port, UnitSettings settings, long timeout) : IProtocol
{
    private const long Modulus = 1L << 32;
    private const long Tick = Duration.Second / 512;
    private const int CountRegister = 0x0E;
    private const long DrainTime = 50 * Duration.Millisecond;

    // Any other value written to register 16 is saved in the device for good.
    private const string StopStreams = "W161";
    private const string StampReplies = "W15F"; // with time stamps, spaces and CRLF
    private const string StreamCount = "S0E";

    /// <summary>A damaged request or reply is no reason to open the port again, which would reset the device.</summary>
    private const int Tries = 3;

    private static readonly string[] SetUp =
    [
        "R14", // identity
        "W0000", // quadrature input
        "W0303", // four counts a line, free-running
        "W04000", // counting enabled
        "W0B0", // send a value whether it changed or not
        "W0C1", // on every tick
        "W0D1", // clear the clock
    ];

    private readonly QsbDecoder _decoder = new();

    public IReadOnlyList<Source> Sources { get; } =
        [new(port, ClockKind.Device, [settings.OnlyChannel("input", "output") with { Wrap = Modulus }], Modulus * Tick)];

    public long Rejected => _decoder.Rejected;

    public void Start(Connection connection, ISampleSink rows)
    {
        AwaitBoot(connection);
        foreach (var command in SetUp)
        {
            Command(connection, command, null);
        }

        // A banner so far came from the reset that opening the port may cause.
        _decoder.Reset();
        Command(connection, StreamCount, rows);
    }

    public void Advance(Connection connection, ISampleSink rows)
    {
        var bytes = connection.Listen();
        while (_decoder.TryRead(ref bytes, out var reply))
        {
            TryAdd(reply, connection.Arrival, rows);
        }

        if (_decoder.SawBanner)
        {
            throw new PortException(
                $"The QSB on {port} was reset and is being set up again. If this recurs, check its USB cable and supply.");
        }
    }

    private static void Send(Connection connection, string command) => connection.Write(Encoding.ASCII.GetBytes(command + "\r"));

    private static bool TryAdd(QsbReply reply, long arrival, ISampleSink rows)
    {
        if (reply is not { Type: 's', Register: CountRegister, Time: { } time })
        {
            return false;
        }

        rows.Add(0, time * Tick, arrival, [reply.Data]);
        return true;
    }

    // Opening the port resets the device, and it hears nothing until it has booted.
    private void AwaitBoot(Connection connection)
    {
        var before = connection.BytesRead;
        for (var booting = true; booting;)
        {
            booting = HostClock.Now - connection.Opened < Connection.BootTime;
            Send(connection, StopStreams);
            connection.Discard(HostClock.Now + DrainTime);
            _decoder.Reset();
            before = connection.BytesRead;
            if (IsAnswered(connection, StampReplies, null))
            {
                return;
            }
        }

        throw NoAnswer(connection, before);
    }

    private void Command(Connection connection, string command, ISampleSink? rows)
    {
        var before = connection.BytesRead;
        for (var tried = 0; tried < Tries; tried++)
        {
            if (IsAnswered(connection, command, rows))
            {
                return;
            }
        }

        throw NoAnswer(connection, before);
    }

    private PortException NoAnswer(Connection connection, long bytesBefore) => new(connection.BytesRead > bytesBefore
        ? Diagnosis.Garbled(connection.Line)
        : Diagnosis.Unanswered($"The QSB on {port}", connection.Line));

    // The command that starts the stream is answered by the stream's first row.
    private bool IsAnswered(Connection connection, string command, ISampleSink? rows)
    {
        var register = Convert.ToInt32(command[1..3], 16);
        Send(connection, command);
        var deadline = HostClock.Now + timeout;
        var answered = false;
        for (var late = false; !answered && !late;)
        {
            late = HostClock.Now > deadline;
            var bytes = connection.Read(deadline);
            while (_decoder.TryRead(ref bytes, out var reply))
            {
                if (reply.Register == register && reply.Type is 'e' or 'x')
                {
                    throw new PortException(
                        $"The QSB on {port} refused the command {command}. Check that it is a model with a quadrature input.");
                }

                answered |= rows is not null
                    ? TryAdd(reply, connection.Arrival, rows)
                    : reply.Register == register && reply.Type == char.ToLowerInvariant(command[0]);
            }
        }

        return answered;
    }
}
