using Cardan.Rig.Drivers.Serial;

namespace Cardan.Rig.Drivers.Probing;

/// <summary>What a device sent unasked, read by read.</summary>
internal sealed class Capture(LineSettings line)
{
    private const int MostBytes = 8 << 20;
    private const int EnoughToJudge = 2048;

    private const long FirstBytesTimeout = Connection.BootTime + 500 * Duration.Millisecond;

    private readonly List<(byte[] Bytes, long Arrival)> _reads = [];

    public LineSettings Line => line;

    public IReadOnlyList<(byte[] Bytes, long Arrival)> Reads => _reads;

    public int Length { get; private set; }

    /// <summary>Listens for so long from the first byte, and sends nothing.</summary>
    /// <param name="makesSense">Ends it early where this fails on the latest bytes.</param>
    /// <exception cref="PortException">The port cannot be used.</exception>
    public static Capture Take(SerialLink link, double seconds, Func<byte[], bool> makesSense)
    {
        var (connection, capture) = (new Connection(link, CancellationToken.None), new Capture(link.Line));
        var (deadline, judged) = (HostClock.Now + FirstBytesTimeout, false);
        while (HostClock.Now < deadline && capture.Length < MostBytes)
        {
            if (connection.Listen() is not { IsEmpty: false } bytes)
            {
                continue;
            }

            // A banner or boot noise may come long before the rows.
            deadline = capture.Length < 128 && capture.Length + bytes.Length >= 128
                ? connection.Arrival + (long)(seconds * Duration.Second)
                : deadline;
            capture._reads.Add((bytes.ToArray(), connection.Arrival));
            capture.Length += bytes.Length;
            if (!judged && capture.Length >= EnoughToJudge && !(judged = makesSense(capture.Latest())))
            {
                break;
            }
        }

        return capture;
    }

    /// <summary>The later half, which is past any boot noise.</summary>
    public byte[] Latest() => [.. _reads.SelectMany(read => read.Bytes).Skip(Length / 2).Take(EnoughToJudge)];

    /// <summary>The lines that were ended, without the first, which may be cut.</summary>
    public IEnumerable<(byte[] Text, long Arrival)> Lines()
    {
        var (text, whole) = (new List<byte>(), false);
        foreach (var (letter, arrival) in _reads.SelectMany(read => read.Bytes.Select(letter => (letter, read.Arrival))))
        {
            if (letter is not ((byte)'\r' or (byte)'\n'))
            {
                text.Add(letter);
                continue;
            }

            if (text.Count > 0 && (whole || char.IsAsciiLetter((char)text[0])))
            {
                yield return ([.. text], arrival);
            }

            text.Clear();
            whole = true;
        }
    }
}
