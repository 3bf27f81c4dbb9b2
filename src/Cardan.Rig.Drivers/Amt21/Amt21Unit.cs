using System.Buffers.Binary;
using System.Numerics;
using Cardan.Core.Sampling;
using Cardan.Rig.Drivers.Serial;

namespace Cardan.Rig.Drivers.Amt21;

/// <summary>A Same Sky (CUI) AMT21 absolute encoder: its address is the request, and two bytes are the reply.</summary>
internal sealed class Amt21Unit : IPolledUnit
{
    /// <summary>Long enough for a surplus byte to show, and for the bus to turn round.</summary>
    public const long Gap = 300 * Duration.Microsecond;

    private const int DefaultAddress = 0x54;
    private const int FineCounts = 1 << 14, CoarseCounts = 1 << 12;
    private const uint OddBits = 0xAAAA, EvenBits = 0x5555;

    private readonly byte[] _request;
    private readonly int _step = 1;
    private readonly AngleSensor? _joint;

    public Amt21Unit(string port, UnitSettings settings, EncoderOf encoderOf)
    {
        var address = settings.Address ?? DefaultAddress;
        if (address % 4 != 0)
        {
            // The two low bits select other commands, among them one that moves the zero for good.
            throw new SettingException(nameof(settings.Address), $"an AMT21's address is a multiple of 4, and {address} is not.");
        }

        var channel = settings.OnlyChannel("input", "output", "angle1_deg");
        if (channel.Quantity == Quantity.BreakAngle)
        {
            _joint = new(FineCounts, channel, settings);
            channel = _joint.Channel;
        }
        else
        {
            var counts = encoderOf(channel.Quantity)?.CountsPerRev ?? FineCounts;
            _step = counts is FineCounts or CoarseCounts ? FineCounts / (int)counts : throw new SettingException(
                $"Channels.{channel.Quantity}.CountsPerRev", $"an AMT21 has {FineCounts} or {CoarseCounts} counts, not {counts}.");
            channel = channel with { Wrap = counts };
        }

        _request = [(byte)address];
        Source = new($"{port} unit 0x{address:X2}", ClockKind.Polled, [channel]);
    }

    public Source Source { get; }

    public ReadOnlySpan<byte> Request => _request;

    public int ReplyLength => 2;

    public Reply Check(ReadOnlySpan<byte> received)
    {
        if (received.Length != ReplyLength)
        {
            return Reply.Missing;
        }

        var word = BinaryPrimitives.ReadUInt16LittleEndian(received);
        return BitOperations.PopCount(word & OddBits) % 2 == 1 && BitOperations.PopCount(word & EvenBits) % 2 == 1
            ? Reply.Whole
            : Reply.Corrupt;
    }

    public bool Take(ReadOnlySpan<byte> reply, Span<double> values, ref long tick)
    {
        var position = BinaryPrimitives.ReadUInt16LittleEndian(reply) % FineCounts;
        values[0] = _joint?.NearStraight(position) ?? position / _step;
        return true;
    }
}
