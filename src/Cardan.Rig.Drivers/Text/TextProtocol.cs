using System.Text;
using Cardan.Core;
using Cardan.Core.Sampling;
using Cardan.Rig.Drivers.Serial;

namespace Cardan.Rig.Drivers.Text;

/// <summary>A device that prints lines of numbers. Nothing is ever sent to it, since some sketches zero their counts on any byte.</summary>
internal sealed class TextProtocol : IProtocol
{
    private const int ShownCharacters = 60;

    private readonly ColumnLayout _layout;
    private readonly byte[] _undecoded = new byte[256];
    private int _length;
    private volatile TextDecoder? _decoder;

    public TextProtocol(string port, UnitSettings settings)
    {
        try
        {
            _layout = ColumnLayout.Parse(settings.Columns ?? ["time_us", "input", "output"]);
        }
        catch (BadInputException error)
        {
            throw new SettingException(nameof(settings.Columns), error.Message);
        }

        Sources = [_layout.ToSource(port)];
    }

    public IReadOnlyList<Source> Sources { get; }

    public long Rejected => _decoder?.Rejected ?? 0;

    /// <summary>Text at the wrong baud rate turns into bytes of which half or more are not printable.</summary>
    public static bool LooksLikeText(ReadOnlySpan<byte> bytes)
    {
        var unprintable = 0;
        foreach (var value in bytes)
        {
            unprintable += value is (>= (byte)' ' and <= (byte)'~') or (byte)'\t' or (byte)'\r' or (byte)'\n' ? 0 : 1;
        }

        return unprintable * 4 <= bytes.Length;
    }

    public void Start(Connection connection, ISampleSink rows) => (_decoder, _length) = (_decoder ?? new(_layout, rows), 0);

    public void Advance(Connection connection, ISampleSink rows)
    {
        var bytes = connection.Listen();
        var received = _decoder!.Received;
        _decoder.Feed(bytes, connection.Arrival);
        if (_decoder.Received != received)
        {
            _length = 0;
        }
        else if (!bytes.IsEmpty)
        {
            KeepLatest(bytes);
        }
    }

    public void End() => _decoder?.EndOfStream();

    public string? Diagnose(int source, LineSettings line)
    {
        // The first line and the last may be cut.
        var kept = _undecoded.AsSpan(0, _length);
        if (!LooksLikeText(kept)
            || Encoding.ASCII.GetString(kept).Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries) is not [_, _, .., var last, _])
        {
            return null;
        }

        var shown = string.Concat(last.Take(ShownCharacters).Select(letter => char.IsControl(letter) ? ' ' : letter));
        var unit = _layout.Time == Column.Clock ? " A time that is a number needs its unit, as in time_us." : "";
        return $"{line.Port} sends lines such as '{shown}', which do not fit the Columns "
            + $"{string.Join(", ", _layout.Columns.Select(column => column.Name))}.{unit} 'cardan probe' suggests columns.";
    }

    private void KeepLatest(ReadOnlySpan<byte> bytes)
    {
        bytes = bytes[Math.Max(0, bytes.Length - _undecoded.Length)..];
        var old = Math.Min(_length, _undecoded.Length - bytes.Length);
        _undecoded.AsSpan(_length - old, old).CopyTo(_undecoded);
        bytes.CopyTo(_undecoded.AsSpan(old));
        _length = old + bytes.Length;
    }
}
