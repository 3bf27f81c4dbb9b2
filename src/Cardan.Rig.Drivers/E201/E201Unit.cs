using System.Globalization;
using System.Text;
using Cardan.Core.Sampling;
using Cardan.Rig.Drivers.Serial;

namespace Cardan.Rig.Drivers.E201;

/// <summary>An RLS E201-9Q: asked once who it is, then for <c>count:reference:status:time</c>, with the time in µs.</summary>
internal sealed class E201Unit(string port, UnitSettings settings) : IPolledUnit
{
    public const long Gap = 100 * Duration.Microsecond;

    private const long Modulus = 1L << 32;

    private bool _identified;

    public Source Source { get; } =
        new(port, ClockKind.Device, [settings.OnlyChannel("input", "output") with { Wrap = Modulus }], Modulus * Duration.Microsecond);

    public ReadOnlySpan<byte> Request => _identified ? "!"u8 : "v"u8;

    public int ReplyLength => 64;

    public string? Refusal { get; private set; }

    public void Restart() => (_identified, Refusal) = (false, null);

    public Reply Check(ReadOnlySpan<byte> received)
    {
        if (received.IsEmpty || received.IndexOf((byte)'\r') != received.Length - 1)
        {
            return Reply.Missing;
        }

        return (_identified ? TryParse(received, out _, out _) : Ascii.IsValid(received)) ? Reply.Whole : Reply.Corrupt;
    }

    public bool Take(ReadOnlySpan<byte> reply, Span<double> values, ref long tick)
    {
        if (!_identified)
        {
            _identified = reply.IndexOf("E201"u8) >= 0;
            Refusal = _identified ? null : $"The device on {port} is not an E201. Check Port and Protocol.";
            return false;
        }

        var parsed = TryParse(reply, out var count, out var microseconds);
        (values[0], tick) = (count, microseconds * Duration.Microsecond);
        return parsed;
    }

    private static bool TryParse(ReadOnlySpan<byte> reply, out long count, out long microseconds)
    {
        (count, microseconds) = (0, 0);
        var fields = 0;
        foreach (var range in reply.Split((byte)':'))
        {
            if (!long.TryParse(reply[range], NumberStyles.Integer, CultureInfo.InvariantCulture, out var value)
                || value is <= -Modulus or >= Modulus)
            {
                return false;
            }

            (count, microseconds) = (fields++ == 0 ? value : count, value);
        }

        return fields == 4;
    }
}
