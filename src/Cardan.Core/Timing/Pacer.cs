using Cardan.Core.Sampling;

namespace Cardan.Core.Timing;

/// <summary>
/// Gives times to rows whose stamps are shared, rounded or made on arrival. They were taken at a steady pace, so a row's number says more
/// than its stamp. Where the stamps show no steady pace, the rows are spread between them.
/// </summary>
internal sealed class Pacer(int width, RowSpacing spacing, IRowStage next) : IRowStage
{
    private const double ChunkSeconds = 1;
    private const double MinPeriod = 1e-6;
    private const int MaxRows = 1 << 17;

    private readonly RowQueue _rows = new(width);
    private double _time = double.NegativeInfinity;
    private double _period;

    // From the line through the stamps to the one through the truest of them.
    private double _lead;

    // The middle of the first chunk of this steady stretch, which the long-run pace is measured from.
    private (double RowsAgo, double Time)? _anchor;

    // Twice a USB bridge's usual 16 ms, or the bursts that were seen, as long as a chunk holds several.
    private double BurstSeconds => Math.Clamp(spacing.Burst * 1e-9, 0.03, ChunkSeconds / 4);

    public void Add(Rows rows)
    {
        if (!spacing.Paced)
        {
            PassStamped(rows);
            return;
        }

        _rows.Append(rows);
        while (Math.Min(MaxRows, _rows.CountBelow(SourceColumn.Time, _rows[SourceColumn.Time][0] + ChunkSeconds)) is var count
            && count < _rows.Count)
        {
            Pace(count, last: false);
        }
    }

    public void End(Break cause)
    {
        while (_rows.Count > 0)
        {
            Pace(_rows.Count, last: true);
        }

        _anchor = null;
        next.End(cause);
    }

    private void PassStamped(Rows rows)
    {
        if (_rows.Count > 0)
        {
            End(Break.Skip);
        }

        // Paced times may have run ahead of the stamps.
        var first = 0;
        while (first < rows.Count && rows[SourceColumn.Time][first] <= _time)
        {
            first++;
        }

        if (first < rows.Count)
        {
            _time = rows[SourceColumn.Time][^1];
            next.Add(rows.Slice(first, rows.Count - first));
        }
    }

    private void Pace(int count, bool last)
    {
        var rows = _rows.All.Slice(0, count);
        var stamps = rows[SourceColumn.Time];
        var half = (count - 1) / 2.0;
        var (middle, slope, scatter) = FitLine(stamps);
        var wasSteady = _anchor is not null;
        if (_anchor is var (passed, start) && spacing.StampsLag && scatter > BurstSeconds / 3 && CatchesUp(stamps))
        {
            _anchor = (passed + count, start);
            Give(rows);
            return;
        }

        _lead = wasSteady ? _lead : Promptest(stamps, middle - half * slope, slope);
        middle += _lead;
        if (scatter > BurstSeconds || Math.Abs(_time + (half + 1) * _period - middle) > 3 * BurstSeconds)
        {
            _anchor = null;
        }

        if (_anchor is var (rowsAgo, since))
        {
            var pace = (middle - since) / (rowsAgo + half + 1);
            _period = last ? _period : pace + 0.1 * (middle - _time - (half + 1) * pace) / count;
            _anchor = (rowsAgo + count, since);
        }
        else if (scatter <= BurstSeconds && slope > 0)
        {
            _period = slope;
            _time = Math.Max(_time, middle - (half + 1) * slope);
            _anchor = (half, middle);
            next.End(Break.Skip);
        }
        else if (wasSteady)
        {
            next.End(Break.Skip);
        }

        if (_anchor is null)
        {
            Spread(count);
        }
        else
        {
            Give(rows);
        }
    }

    // Rows that were held up on their way were still taken at the old pace, if the later ones are on time again.
    private bool CatchesUp(ReadOnlySpan<double> stamps) => Math.Abs(stamps[^1] - (_time + stamps.Length * _period)) < BurstSeconds;

    private void Spread(int count)
    {
        while (count > 0)
        {
            var stamps = _rows[SourceColumn.Time];
            var burst = Math.Min(count, _rows.CountBelow(SourceColumn.Time, stamps[0] + BurstSeconds));
            count -= burst;
            if (spacing.StampsLag && _time < stamps[0] - ChunkSeconds / 2)
            {
                // Nothing tells when these were taken: they may have waited in a buffer for any time.
                _time = stamps[burst - 1];
                _rows.Drop(burst);
                next.End(Break.Skip);
                return;
            }

            _time = Math.Max(_time, stamps[0] - ChunkSeconds / 2);
            _period = (stamps[burst - 1] - _time) / burst;
            Give(_rows.All.Slice(0, burst));
        }
    }

    private void Give(Rows rows)
    {
        foreach (ref var stamp in rows[SourceColumn.Time])
        {
            stamp = _time += Math.Max(_period, MinPeriod);
        }

        next.Add(rows);
        _rows.Drop(rows.Count);
    }

    private double Promptest(ReadOnlySpan<double> stamps, double first, double slope)
    {
        var lead = 0.0;
        for (var i = 0; i < stamps.Length; i++)
        {
            lead = spacing.StampsLag ? Math.Min(lead, stamps[i] - first - i * slope) : Math.Max(lead, stamps[i] - first - i * slope);
        }

        return lead;
    }

    private static (double Middle, double Slope, double Scatter) FitLine(ReadOnlySpan<double> stamps)
    {
        double n = stamps.Length, sum = 0, moment = 0, square = 0;
        for (var i = 0; i < stamps.Length; i++)
        {
            var value = stamps[i] - stamps[0];
            sum += value;
            moment += value * (i - (n - 1) / 2);
            square += value * value;
        }

        var slope = n < 2 ? 0 : moment * 12 / (n * (n * n - 1));
        return (stamps[0] + sum / n, slope, Math.Sqrt(Math.Max(0, square - sum * sum / n - slope * moment) / n));
    }
}
