namespace Cardan.Core.Sampling;

/// <summary>
/// Spreads a burst of rows over the blocks that follow it. The clocks let rows go a quarter second at a time, and comparing all
/// of those at once would keep a live caller from its ports for several milliseconds.
/// No result changes. Those of a burst come later by an eighth of its length at most.
/// </summary>
internal sealed class Throttle(int width, IRowStage next) : IRowStage
{
    // Rows that may pass for each that was added. It covers a slow shaft's rows beside a fast one's, and drains a burst quickly.
    private const int Gain = 8;

    private readonly RowQueue _held = new(width);
    private long _allowed;

    /// <summary>To be called before each block is added.</summary>
    public void Allow(int added)
    {
        _allowed = (long)Gain * added;
        Release((int)Math.Min(_held.Count, _allowed));
    }

    public void Add(Rows rows)
    {
        var passed = _held.Count > 0 ? 0 : (int)Math.Clamp(_allowed, 0, rows.Count);
        if (passed > 0)
        {
            _allowed -= passed;
            next.Add(rows.Slice(0, passed));
        }

        if (passed < rows.Count)
        {
            _held.Append(rows.Slice(passed, rows.Count - passed));
        }
    }

    public void End(Break cause)
    {
        Release(_held.Count);
        next.End(cause);
    }

    private void Release(int count)
    {
        if (count > 0)
        {
            _allowed -= count;
            next.Add(_held.All.Slice(0, count));
            _held.Drop(count);
        }
    }
}
