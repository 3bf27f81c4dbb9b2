using Cardan.Core.Sampling;

namespace Cardan.Core.Timing;

/// <summary>One source's unbroken stretches of rows, waiting for another source to catch up.</summary>
internal sealed class StretchQueue(int width, Action changed) : IRowStage
{
    // Longer than any stage holds rows back. It bounds memory while the other source is silent.
    private const double LongestWait = 15;

    private readonly Queue<Stretch> _stretches = new();
    private Stretch? _newest;

    public Stretch? Oldest => _stretches.TryPeek(out var stretch) ? stretch : null;

    /// <summary>Whether the oldest rows have waited so long that they must go.</summary>
    public bool Overdue => Oldest is { Rows.Count: > 0 } oldest && Latest - oldest.Rows[SourceColumn.Host][0] > LongestWait;

    /// <summary>The host time of the newest row.</summary>
    public double Latest { get; private set; } = double.NegativeInfinity;

    /// <summary>What came between the stretches that were taken away, and before the oldest.</summary>
    private Break Pending { get; set; }

    public void Add(Rows rows)
    {
        if (_newest is not { Ended: false })
        {
            _stretches.Enqueue(_newest = new Stretch(new RowQueue(width)) { Before = Pending });
            Pending = Break.Skip;
        }

        _newest.Rows.Append(rows);
        Latest = rows[SourceColumn.Host][^1];
        changed();
    }

    public void End(Break cause)
    {
        _newest?.Ended = true;
        Pending |= cause;
        changed();
    }

    public void DropOldest()
    {
        var before = _stretches.Dequeue().Before;
        if (Oldest is { } following)
        {
            following.Before |= before;
        }
        else
        {
            Pending |= before;
        }
    }

    internal sealed record Stretch(RowQueue Rows)
    {
        /// <summary>The break before its first row, until that is passed on.</summary>
        public Break Before { get; set; }

        public bool Ended { get; set; }
    }
}
