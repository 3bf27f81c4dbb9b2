using Cardan.Core;
using Cardan.Rig.Drivers.Text;

namespace Cardan.Rig.Drivers.Tables;

/// <summary>A line of a file, numbered from 1 as in an editor.</summary>
internal sealed record SavedLine(long Number, byte[] Text);

/// <summary>The lines of a file, with any line ends, through one buffer.</summary>
/// <param name="cellsSpanLines">
/// Whether a line goes on while a quoted cell is open. Not in a log, where a quote may be noise and must not cost the rows after it.
/// </param>
internal sealed class SavedText(SavedFile file, bool cellsSpanLines)
{
    /// <summary>Room for the longest line, its end, and a vector read past it.</summary>
    public const int LineRoom = LineFields.MaxLineBytes + 128;

    private readonly byte[] _buffer = new byte[1 << 18];
    private int _start;
    private int _end;
    private int _innerLineEnds;
    private bool _drained;
    private bool _peeking;

    /// <summary>Where the line that was read last starts.</summary>
    public long LineNumber { get; private set; }

    /// <summary>Whether the file ends in the line that was read last, with no line end.</summary>
    public bool LineIsOpen { get; private set; }

    /// <summary>Whether no more than <see cref="LineRoom"/> is left of the file.</summary>
    public bool IsNearEnd => _drained && _end - _start <= LineRoom;

    /// <summary>The unread bytes from the start of a line: twice <see cref="LineRoom"/> or more, unless the file ends sooner.</summary>
    public ReadOnlySpan<byte> Ahead()
    {
        if (!_drained && !_peeking && _end - _start < 2 * LineRoom)
        {
            _buffer.AsSpan(_start.._end).CopyTo(_buffer);
            (_start, _end) = (0, _end - _start);
            _end += file.Fill(_buffer.AsSpan(_end));
            _drained = _end < _buffer.Length;
        }

        return _buffer.AsSpan(_start.._end);
    }

    /// <summary>Passes over whole lines that the caller took from <see cref="Ahead"/>.</summary>
    public void Skip(int bytes, int lines) => (_start, LineNumber) = (_start + bytes, LineNumber + lines);

    /// <summary>The next line without its end, valid until the next call.</summary>
    /// <exception cref="BadInputException">The line is too long, or leaves a quote open.</exception>
    public bool TryReadLine(out ReadOnlySpan<byte> line)
    {
        var ahead = line = Ahead();
        if (ahead.IsEmpty)
        {
            return false;
        }

        LineNumber += 1 + _innerLineEnds;
        _innerLineEnds = 0;
        var length = cellsSpanLines ? EndOfRow(ahead) : ahead.IndexOfAny((byte)'\n', (byte)'\r');
        LineIsOpen = length < 0;
        length = LineIsOpen ? ahead.Length : length;
        if (length > LineFields.MaxLineBytes)
        {
            line = SkipZeros(ahead);
            return true;
        }

        _start += length + LineEndLength(ahead[length..]);

        // Files that were joined keep their byte-order marks, and DOS's copy adds a Ctrl-Z.
        line = ahead[(ahead.StartsWith("\uFEFF"u8) ? 3 : 0)..length].TrimEnd((byte)0x1A);
        return true;
    }

    /// <summary>The lines of the first 200 kB or so that are not blank. They are still to be read afterwards.</summary>
    /// <exception cref="BadInputException">They are not text.</exception>
    public List<SavedLine> PeekLines()
    {
        if (FileKinds.IsBinary(Ahead()))
        {
            throw new BadInputException(
                $"{file.Name} is not a table of text: it holds binary data. Export it as CSV from the program that wrote it. "
                + "A terminal that was set to the wrong baud rate also saves such a file.");
        }

        _peeking = true;
        var lines = new List<SavedLine>();
        while ((_drained || _end - _start >= LineRoom) && TryReadLine(out var line))
        {
            if (!LineFields.IsBlank(line))
            {
                lines.Add(new(LineNumber, line.ToArray()));
            }
        }

        _peeking = false;
        _start = _innerLineEnds = 0;
        LineNumber = 0;
        return lines;
    }

    private static int LineEndLength(ReadOnlySpan<byte> end) => end switch { [] => 0, [(byte)'\r', (byte)'\n', ..] => 2, _ => 1 };

    /// <summary>The first line end outside quotes, or -1. Only a quote at a cell's start opens one: 5" is a length.</summary>
    private int EndOfRow(ReadOnlySpan<byte> ahead)
    {
        var at = ahead.StartsWith("\uFEFF"u8) ? 3 : 0;
        for (var first = at; ahead[at..].IndexOfAny("\r\n\""u8) is >= 0 and var next; at++)
        {
            at += next;
            if (ahead[at] != '"')
            {
                return at;
            }

            if (at == first || ",;|\t "u8.Contains(ahead[at - 1]))
            {
                at = EndOfQuote(ahead, at);
            }
        }

        return -1;
    }

    private int EndOfQuote(ReadOnlySpan<byte> ahead, int opening)
    {
        var at = opening + 1;
        while (at < ahead.Length && (ahead[at] != '"' || ahead[at..].StartsWith("\"\""u8)))
        {
            at += ahead[at] == '"' ? 2 : 1;
        }

        var cell = ahead[opening..at];
        var lineEnds = cell.Count((byte)'\n') + cell.Count((byte)'\r') - cell.Count("\r\n"u8);
        var endsCell = at < ahead.Length && (ahead[(at + 1)..].TrimStart((byte)' ') is not [var next, ..] || ",;|\t\r\n"u8.Contains(next));
        if (at == ahead.Length || (lineEnds > 0 && !endsCell))
        {
            throw new BadInputException(
                $"{file.Name}: line {LineNumber} has a quote that is not closed in its cell. "
                + "Remove it, or put the cell in quotes and double it.");
        }

        _innerLineEnds += lineEnds;
        return at;
    }

    /// <summary>A power cut leaves blocks of zeros in a file that was being written. They count as one unreadable line.</summary>
    private ReadOnlySpan<byte> SkipZeros(ReadOnlySpan<byte> ahead)
    {
        if (LineNumber == 1 || ahead[LineFields.MaxLineBytes] != 0)
        {
            throw new BadInputException(
                $"{file.Name}, line {LineNumber}: the line is longer than the limit of {LineFields.MaxLineBytes} bytes. "
                + "Is this a text file with one row on each line?");
        }

        int length;
        for (; (length = ahead.IndexOfAny((byte)'\n', (byte)'\r')) < 0 && !ahead.IsEmpty; ahead = Ahead())
        {
            _start = _end;
        }

        _start += Math.Max(length, 0);
        ahead = Ahead();
        _start += LineEndLength(ahead);
        return "\0"u8;
    }
}
