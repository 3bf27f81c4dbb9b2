using Cardan.Core.Comparison;
using Cardan.Core.Sampling;

namespace Cardan.Rig.Service.Runs;

/// <summary>
/// Analyses a stretch of a run without going through all that came before it. A configured zero and a calibration go by the counts
/// since the start, and a log's times by its first row, so those begin at a stored <see cref="Bookmark"/>.
/// </summary>
internal sealed class PartialReplay
{
    /// <summary>Time for the clocks to settle and for the filter's longest frame.</summary>
    public const double MarginSeconds = 8;

    /// <summary>How often a bookmark is stored.</summary>
    public const double BookmarkSeconds = 20;

    // From the start, the results are the live ones to the last digit. That is worth a moment more of work.
    private const long MaxRowsFromStart = 200_000;

    // A mark's row is looked for this far from its time. The two shafts' marks are closer than that.
    private const double SearchSeconds = 2;

    // Two logs whose origins differ by more have had a wrap or a restart between them.
    private const long SameOriginNs = 1_000_000;

    private readonly RunReader _run;
    private readonly TimeRange _samples;
    private readonly long[]? _rowsToSkip;

    /// <param name="range">The results that are wanted. Some beside it come too.</param>
    /// <param name="setup">Null is the run's own.</param>
    public PartialReplay(RunReader run, TimeRange range, BenchSetup? setup, IAnalysisSink sink)
    {
        var own = run.Configuration.ToSetup();
        setup ??= own;
        _run = run;
        _samples = new(double.NegativeInfinity, range.To + MarginSeconds);
        Analysis = new(setup, run.Sources, sink);
        var from = range.From - MarginSeconds;
        if (from * run.Info.Samples <= MaxRowsFromStart * run.Info.Duration)
        {
            return;
        }

        if (!run.Info.Imported && (setup is { InputZero: null, Calibration: null } || ReadingsShowTheCount(setup)))
        {
            _samples = _samples with { From = from };
        }
        else if (setup.Input == own.Input && setup.Output == own.Output && run.BookmarkBefore(from) is { } bookmark
            && Find(bookmark.Input, Quantity.Input, bookmark) is { } input && Find(bookmark.Output, Quantity.Output, bookmark) is { } output
            && Math.Abs(input.Origin - output.Origin) <= SameOriginNs)
        {
            _samples = _samples with { From = SearchRange(bookmark).From };
            _rowsToSkip = new long[run.Sources.Count];
            _rowsToSkip[input.Source] = input.Row;
            _rowsToSkip[output.Source] = output.Row;
            Analysis.Resume(bookmark, run.Info.Imported ? input.Origin : null);
        }
    }

    public BenchAnalysis Analysis { get; }

    /// <inheritdoc cref="RunReplay.FeedByBlock(RunReader, BenchAnalysis, TimeRange?)"/>
    public IEnumerable<double> FeedByBlock() =>
        _rowsToSkip is null ? _run.FeedByBlock(Analysis, _samples) : _run.FeedByBlock(Analysis, FromTheMarks(_rowsToSkip));

    private static TimeRange SearchRange(Bookmark bookmark) =>
        new(bookmark.Input.Time - SearchSeconds, bookmark.Input.Time + SearchSeconds);

    // Runs of format 1 have no bookmarks, and most need none.
    private bool ReadingsShowTheCount(BenchSetup setup)
    {
        bool WrapsWithTurns(Quantity shaft, ShaftEncoder encoder) =>
            encoder.GearRatio == 1
            && _run.Sources.SelectMany(source => source.Channels).First(channel => channel.Quantity == shaft) is var channel
            && (channel.Unit != ChannelUnit.Counts
                || Math.Min(channel.Wrap ?? 1L << 32, encoder.Wrap ?? 1L << 32) % encoder.CountsPerRev == 0);

        return _run.Summary?.Quality is { Holes: 0, Jumps: 0, Reboots: 0 } && _run.Start is not { ZeroLost: true }
            && WrapsWithTurns(Quantity.Input, setup.Input) && WrapsWithTurns(Quantity.Output, setup.Output);
    }

    /// <summary>The row with the mark's reading that is nearest to its time, counted from the start of the search.</summary>
    private (int Source, long Row, long Origin)? Find(ShaftMark mark, Quantity shaft, Bookmark bookmark)
    {
        var source = _run.Sources.Index().First(each => each.Item.Channels.Any(channel => channel.Quantity == shaft)).Index;
        var column = _run.Sources[source].Channels.Index().First(channel => channel.Item.Quantity == shaft).Index;
        (int Source, long Row, long Origin)? best = null;
        var (rowsBefore, nearest) = (0L, SearchSeconds);
        foreach (var (_, block) in _run.Blocks(SearchRange(bookmark)).Where(each => each.Source == source))
        {
            for (var row = 0; row < block.Count; row++)
            {
                var timeNs = block.Arrivals[row] + (_run.Info.Imported ? block.Ticks[row] - block.Ticks[0] : 0);
                if (block.Values(column)[row] == mark.Reading && Math.Abs(timeNs * 1e-9 - mark.Time) is var distance && distance < nearest)
                {
                    nearest = distance;
                    best = (source, rowsBefore + row, _run.Info.Imported ? block.Ticks[row] - (long)Math.Round(mark.Time * 1e9) : 0);
                }
            }

            rowsBefore += block.Count;
        }

        return best;
    }

    private IEnumerable<(int Source, SampleBlock Block)> FromTheMarks(long[] rowsToSkip)
    {
        var begun = new bool[rowsToSkip.Length];
        foreach (var (source, block) in _run.Blocks(_samples))
        {
            var skipped = (int)Math.Min(rowsToSkip[source], block.Count);
            rowsToSkip[source] -= skipped;
            if (begun[source])
            {
                yield return (source, block);
            }
            else if (skipped < block.Count)
            {
                var rest = new SampleBlock(block.Channels, block.Count);
                RawBlock.Copy(block, skipped, block.Count - skipped, rest);
                rest.FollowsGap = false;
                begun[source] = true;
                yield return (source, rest);
            }
        }
    }
}
