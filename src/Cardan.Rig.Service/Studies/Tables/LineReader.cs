namespace Cardan.Rig.Service.Studies.Tables;

/// <summary>Lines as the one text that Sep reads, each ended by a line feed.</summary>
internal sealed class LineReader(IEnumerator<string> lines) : TextReader
{
    private ReadOnlyMemory<char> _rest;

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        var filled = 0;
        while (filled < buffer.Length && (!_rest.IsEmpty || NextLine()))
        {
            var count = Math.Min(_rest.Length, buffer.Length - filled);
            _rest.Span[..count].CopyTo(buffer[filled..]);
            _rest = _rest[count..];
            filled += count;
        }

        return filled;
    }

    private bool NextLine()
    {
        _rest = lines.MoveNext() ? $"{lines.Current}\n".AsMemory() : default;
        return !_rest.IsEmpty;
    }
}
