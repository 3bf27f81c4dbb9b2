using System.Buffers;

namespace Cardan.Rig.Drivers.Text;

/// <summary>
/// Turns a device's bytes, cut up in any way, into rows. Values are passed on as printed, with no unwrapping. One thread feeds it
/// and flushes the sink; any thread may read the counts. The first row waits for one or two more: see <see cref="RowGate"/>.
/// </summary>
internal sealed class TextDecoder(ColumnLayout layout, ISampleSink sink, int source = 0)
{
    private static readonly SearchValues<byte> Printable =
        SearchValues.Create([(byte)'\t', .. Enumerable.Range(' ', '~' - ' ' + 1).Select(code => (byte)code)]);

    private readonly RowParser _parser = new(layout, new() { JoinsClock = layout.Time == Column.Clock && !layout.HasDate });
    private readonly RowGate _gate = new(layout, sink, source);
    private readonly byte[] _unfinished = new byte[LineFields.MaxLineBytes + 1];
    private int _length;
    private bool _sawLineEnd;

    /// <summary>Rows given to the sink.</summary>
    public long Received => _gate.Passed;

    /// <summary>Lines that were neither rows nor blank.</summary>
    public long Rejected => _gate.Refused;

    /// <param name="arrival">When these bytes came. A row gets the time of the bytes that end it.</param>
    public void Feed(ReadOnlySpan<byte> bytes, long arrival)
    {
        for (int end; (end = bytes.IndexOfAny((byte)'\n', (byte)'\r')) >= 0; bytes = bytes[(end + 1)..])
        {
            var line = _length == 0 ? bytes[..end] : Keep(bytes[..end]);
            if (line.Length > LineFields.MaxLineBytes)
            {
                _gate.Refuse();
            }
            else if (!line.IsEmpty)
            {
                Decode(line, arrival, mayBeCut: !_sawLineEnd);
            }

            (_length, _sawLineEnd) = (0, true);
        }

        Keep(bytes);
    }

    /// <summary>The port was closed or lost. An unfinished line is rejected, and the next bytes may start mid-line.</summary>
    public void EndOfStream()
    {
        if (_length > 0)
        {
            _gate.Refuse();
        }

        _gate.End();
        _parser.Reset();
        (_length, _sawLineEnd) = (0, false);
    }

    private ReadOnlySpan<byte> Keep(ReadOnlySpan<byte> bytes)
    {
        var kept = Math.Min(bytes.Length, _unfinished.Length - _length);
        bytes[..kept].CopyTo(_unfinished.AsSpan(_length));
        return _unfinished.AsSpan(0, _length += kept);
    }

    private void Decode(ReadOnlySpan<byte> line, long arrival, bool mayBeCut)
    {
        switch (_parser.Parse(line))
        {
            case LineKind.Row:
                _gate.Offer(new(_parser.Tick, arrival, _parser.Shape(line), LineStart.Of(_parser, layout, line), mayBeCut), _parser.Values);
                break;
            case LineKind.NamedRow:
                _gate.Pass(_parser.Tick, arrival, _parser.Values);
                break;

            // Boot noise has no line end of its own, so a whole row may stand right behind it.
            case LineKind.Rejected when line.LastIndexOfAnyExcept(Printable) is >= 0 and var noise && noise + 1 < line.Length:
                Decode(line[(noise + 1)..], arrival, mayBeCut: true);
                break;
            case LineKind.Rejected:
                _gate.Refuse();
                break;
        }
    }
}
