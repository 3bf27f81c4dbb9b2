using System.Buffers.Binary;

namespace Cardan.Rig.Drivers.WitMotion;

/// <summary>The axes of an inclinometer, in the order in which it sends them.</summary>
internal enum Axis
{
    Roll,
    Pitch,
    Yaw,
}

/// <summary>Finds the angle frames in a WitMotion stream, however it is split.</summary>
internal sealed class WitMotionDecoder(Axis axis)
{
    /// <summary>An angle is a signed 16-bit fraction of a turn.</summary>
    public const int CountsPerTurn = 1 << 16;

    private const byte Header = 0x55, FirstType = 0x50, AngleType = 0x53, LastType = 0x5F;
    private const int FrameLength = 11;

    private readonly byte[] _frame = new byte[FrameLength];
    private int _length;
    private bool _aligned;
    private long _rejected;

    /// <summary>Stretches of bytes that were no frame, not counting the one on joining the stream.</summary>
    public long Rejected => Volatile.Read(ref _rejected);

    /// <summary>Valid frames of other types since the last angle.</summary>
    public long OtherFrames { get; private set; }

    public void Reset() => (_length, _aligned, OtherFrames) = (0, false, 0);

    /// <summary>Consumes bytes up to the end of the next angle frame, or all of them.</summary>
    public bool TryRead(ref ReadOnlySpan<byte> bytes, out short angle)
    {
        while (!bytes.IsEmpty)
        {
            _frame[_length++] = bytes[0];
            bytes = bytes[1..];
            if (_length < FrameLength)
            {
                continue;
            }

            if (!IsValid())
            {
                // The next frame may begin anywhere inside this one.
                _frame.AsSpan(1).CopyTo(_frame);
                Volatile.Write(ref _rejected, _rejected + (_aligned ? 1 : 0));
                (_length, _aligned) = (FrameLength - 1, false);
                continue;
            }

            (_length, _aligned, OtherFrames) = (0, true, _frame[1] == AngleType ? 0 : OtherFrames + 1);
            if (OtherFrames == 0)
            {
                angle = BinaryPrimitives.ReadInt16LittleEndian(_frame.AsSpan(2 + 2 * (int)axis));
                return true;
            }
        }

        angle = 0;
        return false;
    }

    private bool IsValid()
    {
        byte sum = 0;
        foreach (var value in _frame.AsSpan(..^1))
        {
            sum += value;
        }

        return _frame is [Header, >= FirstType and <= LastType, ..] && sum == _frame[^1];
    }
}
