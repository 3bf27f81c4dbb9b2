using Cardan.Core.Comparison;
using static Cardan.Rig.Service.Runs.TimedBlobs;

namespace Cardan.Rig.Service.Runs;

/// <summary>Reads a run's stored revolutions, or their <see cref="Outline"/>.</summary>
/// <param name="noteDamage">Takes what cannot be read, as part of a sentence.</param>
internal sealed class RevolutionReader(RunDatabase database, RunInfo run, Action<string> noteDamage)
{
    // Dozens for each pixel of a plot.
    private const int MaxPlotted = 30_000;

    /// <summary>Those that begin in the range.</summary>
    public IEnumerable<Revolution> In(TimeRange range) => In(range, level: 0);

    public Revolution? Last() =>
        In(new(Table(0).LastKeyBetween(-FarthestKey, FarthestKey) * 1e-6 - 1, double.PositiveInfinity)).LastOrDefault();

    /// <summary>The revolutions that begin in the range, or their outline where they are too many to plot.</summary>
    public IEnumerable<Revolution> Outlined(TimeRange range)
    {
        var share = Math.Min(1, (range.To - range.From) / Math.Max(1, run.Duration));
        var level = 0;
        for (var count = run.Revolutions * share; count > MaxPlotted && database.Format > 1; count /= Outline.Thinning)
        {
            level++;
        }

        // A level stops short of the end, where the one below has a block that is not full.
        for (var lastTime = double.NegativeInfinity; level >= 0; level--)
        {
            foreach (var revolution in In(range with { From = Math.Max(range.From, lastTime) }, level))
            {
                if (revolution.Time > lastTime)
                {
                    lastTime = revolution.Time;
                    yield return revolution;
                }
            }
        }
    }

    private TimedBlobs Table(int level) => new(database, level == 0 ? "revolutions" : "outline", run.Duration);

    /// <param name="level">Of the outline; 0 has every revolution.</param>
    private IEnumerable<Revolution> In(TimeRange range, int level)
    {
        var (table, reader) = (Table(level), new ColumnReader());
        var first = table.LastKeyBetween(Outline.Key(level, -FarthestKey), Outline.Key(level, Key(range.From)));
        return table.Between(first, Outline.Key(level, Key(range.To) + 1), NoteDamage)
            .SelectMany(blob => Decode(reader, blob, level))
            .Where(revolution => revolution.Time >= range.From && revolution.Time <= range.To);
    }

    private Revolution[] Decode(ColumnReader reader, byte[] blob, int level)
    {
        try
        {
            return level == 0 ? RevolutionBlock.Decode(reader, blob) : Outline.Decode(reader, blob);
        }
        catch (InvalidDataException)
        {
            NoteDamage();
            return [];
        }
    }

    private void NoteDamage() => noteDamage("some stored revolutions cannot be read; an analysis of the raw samples gives them again");
}
