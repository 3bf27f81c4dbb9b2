using Cardan.Core.Comparison;

namespace Cardan.Rig.Service.Runs;

/// <summary>Appends to a run's <c>revolutions</c> table, and keeps its <see cref="Outline"/> in step.</summary>
internal sealed class RevolutionWriter(PendingWrites writes)
{
    private readonly ColumnWriter _columns = new();

    // For each level, the revolutions of its last block. Level 0 has them all.
    private readonly List<List<Revolution>> _open = [[]];

    public long Count { get; private set; }

    /// <summary>Numbers them on from those that the run has.</summary>
    public Revolution[] Number(IEnumerable<Revolution> revolutions) =>
        [.. revolutions.Select((revolution, i) => revolution with { Number = Count + 1 + i })];

    public void Add(IReadOnlyList<Revolution> numbered)
    {
        Add(0, numbered);
        Count += numbered.Count;
    }

    // The last block is written again as it grows, since a few revolutions on their own do not compress.
    private void Add(int level, IReadOnlyList<Revolution> revolutions)
    {
        if (level == _open.Count)
        {
            _open.Add([]);
        }

        var open = _open[level];
        for (var i = 0; i < revolutions.Count; i++)
        {
            open.Add(revolutions[i]);
            var full = open.Count == RevolutionBlock.MaxRevolutions;
            if (full || i == revolutions.Count - 1)
            {
                Write(level, open);
            }

            if (full)
            {
                Add(level + 1, Outline.Extremes(open));
                open.Clear();
            }
        }
    }

    private void Write(int level, List<Revolution> block)
    {
        var timeUs = (long)(block[0].Time * 1e6);
        if (level == 0)
        {
            writes.Add("REPLACE INTO revolutions VALUES ($1, $2)", timeUs, RevolutionBlock.Encode(_columns, block));
        }
        else
        {
            writes.Add("REPLACE INTO outline VALUES ($1, $2)", Outline.Key(level, timeUs), Outline.Encode(_columns, block));
        }
    }
}
