using System.Text;
using Cardan.Core;
using Cardan.Rig.Drivers.Text;

namespace Cardan.Rig.Drivers.Logs;

/// <summary>A line of a file, numbered from 1 as in an editor.</summary>
internal sealed record SavedLine(long Number, byte[] Text);

/// <summary>The lines of a file, in any encoding and with any line ends, through one buffer.</summary>
internal sealed class SavedText : IDisposable
{
    /// <summary>Room for the longest line, its end, and a vector read past it.</summary>
    public const int LineRoom = LineFields.MaxLineBytes + 128;

    private readonly FileStream _file;
    private readonly Stream _bytes;
    private readonly byte[] _buffer = new byte[1 << 18];
    private int _start;
    private int _end;
    private bool _drained;
    private bool _peeking;

    /// <exception cref="BadInputException">The file cannot be opened, or is not text.</exception>
    public SavedText(string path)
    {
        (_file, var wide) = SavedFile.Open(path);
        (Name, Length) = (Path.GetFileName(path), _file.CanSeek ? _file.Length : 0);
        _bytes = wide is null ? _file : Encoding.CreateTranscodingStream(_file, wide, Encoding.UTF8);
    }

    public string Name { get; }

    /// <summary>The file's size in bytes when it was opened; 0 for a pipe.</summary>
    public long Length { get; }

    /// <summary>How much of <see cref="Length"/> has been read.</summary>
    public long Position => Length == 0 ? 0 : Math.Min(_file.Position, Length);

    /// <summary>The number of the line that was read last.</summary>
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
            _end += _bytes.ReadAtLeast(_buffer.AsSpan(_end), _buffer.Length - _end, throwOnEndOfStream: false);
            _drained = _end < _buffer.Length;
        }

        return _buffer.AsSpan(_start.._end);
    }

    /// <summary>Passes over whole lines that the caller took from <see cref="Ahead"/>.</summary>
    public void Skip(int bytes, int lines) => (_start, LineNumber) = (_start + bytes, LineNumber + lines);

    /// <summary>The next line without its end, valid until the next call.</summary>
    /// <exception cref="BadInputException">The line is too long.</exception>
    public bool TryReadLine(out ReadOnlySpan<byte> line)
    {
        var ahead = line = Ahead();
        if (ahead.IsEmpty)
        {
            return false;
        }

        LineNumber++;
        var length = ahead.IndexOfAny((byte)'\n', (byte)'\r');
        (LineIsOpen, length) = (length < 0, length < 0 ? ahead.Length : length);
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
    public List<SavedLine> PeekLines()
    {
        Ahead();
        _peeking = true;
        var lines = new List<SavedLine>();
        while ((_drained || _end - _start >= LineRoom) && TryReadLine(out var line))
        {
            if (!LineFields.IsBlank(line))
            {
                lines.Add(new(LineNumber, line.ToArray()));
            }
        }

        (_peeking, _start, LineNumber) = (false, 0, 0);
        return lines;
    }

    public void Dispose()
    {
        _bytes.Dispose();
        _file.Dispose();
    }

    private static int LineEndLength(ReadOnlySpan<byte> end) => end switch { [] => 0, [(byte)'\r', (byte)'\n', ..] => 2, _ => 1 };

    /// <summary>A power cut leaves blocks of zeros in a file that was being written. They count as one unreadable line.</summary>
    private ReadOnlySpan<byte> SkipZeros(ReadOnlySpan<byte> ahead)
    {
        if (LineNumber == 1 || ahead[LineFields.MaxLineBytes] != 0)
        {
            throw new BadInputException(
                $"{Name}, line {LineNumber}: the line is longer than the limit of {LineFields.MaxLineBytes} bytes. "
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
