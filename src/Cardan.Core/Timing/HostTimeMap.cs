using Cardan.Core.Sampling;

namespace Cardan.Core.Timing;

/// <summary>
/// Replaces each row's arrival with its sampling instant on the host's clock. The map follows the arrival envelope with
/// a rate that never steps, since a step in rate would be differentiated into a spike of ε.
/// </summary>
internal sealed class HostTimeMap(Source source, DamageLog damage, IRowStage next) : IRowStage
{
    private const double BucketSeconds = 0.25;
    private const int FirstBuckets = 8;

    // Ceramic resonators are within 0.5 %. Beyond this the rows are a replay, or the time column has another unit.
    private const double WorstClock = 0.02;

    // Every speed is off by as much while the map is steered toward the arrivals.
    private const double MaxSteering = 5e-4;
    private const double TrialSeconds = 3;

    private readonly RowQueue _rows = new(SourceColumn.FirstValue + source.Channels.Count);
    private readonly ArrivalEnvelope _envelope = new();
    private int _bucketed;
    private (double Time, double Lag, double Slope)? _knot;
    private (double Time, double Arrival)? _first;
    private bool _tried;
    private double _lastHost = double.NegativeInfinity;

    /// <summary>How fast the device's clock runs against the host's, as a fraction; null until it is known.</summary>
    public double? Fast { get; private set; }

    private bool Plausible => Math.Abs(_envelope.Slope) <= WorstClock && _envelope.Count >= FirstBuckets / 2;

    public void Add(Rows rows)
    {
        if (source.Clock != ClockKind.Device)
        {
            rows[SourceColumn.Time].CopyTo(rows[SourceColumn.Host]);
            next.Add(rows);
            return;
        }

        TryUnit(rows);
        _rows.Append(rows);
        while (_rows.CountBelow(SourceColumn.Time, _rows[SourceColumn.Time][_bucketed] + BucketSeconds) is var end && end < _rows.Count)
        {
            AddBucket(end);
            if (_envelope.Count >= FirstBuckets)
            {
                Map();
            }
        }
    }

    public void End(Break cause)
    {
        if (_rows.Count > 0)
        {
            // A part of a bucket may hold no prompt row at all, but it is the best that a short stretch has.
            if (_knot is null && _bucketed < _rows.Count)
            {
                AddBucket(_rows.Count);
            }

            _bucketed = _rows.Count;
            Map();
        }

        if (cause.HasFlag(Break.ClockLost))
        {
            _envelope.Clear();
        }

        (_knot, _first) = cause == Break.Skip ? (_knot, _first) : (null, null);
        next.End(cause);
    }

    // By the host's clock, since a device's that is far too slow would never fill a bucket.
    private void TryUnit(Rows rows)
    {
        var (time, arrival) = _first ??= (rows[SourceColumn.Time][0], rows[SourceColumn.Host][0]);
        for (var row = 0; row < rows.Count && !_tried; row++)
        {
            if (rows[SourceColumn.Host][row] - arrival is > TrialSeconds and var waited)
            {
                _tried = true;
                if (Math.Round(Math.Log10((rows[SourceColumn.Time][row] - time) / waited) / 3) is not 0 and var thousands
                    && double.IsFinite(thousands))
                {
                    var factor = $"{Math.Pow(1000, Math.Abs(thousands)):0} times too";
                    var (runs, speeds) = thousands < 0 ? ($"{factor} slowly", $"{factor} high") : ($"{factor} fast", $"{factor} low");
                    damage.WrongClock(
                        arrival + waited,
                        source.Name,
                        $"The clock of {source.Name} runs about {runs}, so every speed is {speeds}. Correct the unit of its time column.");
                }
            }
        }
    }

    private void AddBucket(int end)
    {
        var time = _rows[SourceColumn.Time];
        var arrival = _rows[SourceColumn.Host];
        var best = _bucketed;
        for (var i = best + 1; i < end; i++)
        {
            best = arrival[i] - time[i] < arrival[best] - time[best] ? i : best;
        }

        _envelope.Add(time[best], arrival[best] - time[best]);
        _bucketed = end;
        if (_envelope.Count >= 4 * FirstBuckets && !Plausible)
        {
            damage.Notice(
                Codes.Timing,
                source.Name,
                $"The clock of {source.Name} is over 2 % off the host's, and was taken as it is. Check the unit of its time column.");
        }
    }

    private void Map()
    {
        var rows = _rows.All.Slice(0, _bucketed);
        var time = rows[SourceColumn.Time];
        var host = rows[SourceColumn.Host];
        var firstLag = Math.Max(Plausible ? _envelope.LagAt(time[0]) : _envelope.MinLag, _lastHost + 1e-6 - time[0]);
        var (from, lag, slope) = _knot ?? (time[0], firstLag, Plausible ? _envelope.Slope : 0);
        var settling = Math.Clamp(_envelope.Count * BucketSeconds / 2, 2, 20);
        var wanted = Plausible
            ? _envelope.Slope + Math.Clamp((_envelope.LagAt(from) - lag) / settling, -MaxSteering, MaxSteering)
            : slope;
        var bend = (wanted - slope) / Math.Max(time[^1] - from, BucketSeconds);
        for (var i = 0; i < time.Length; i++)
        {
            var since = time[i] - from;
            host[i] = time[i] + lag + since * (slope + since * bend / 2);
        }

        (_knot, _lastHost) = ((time[^1], host[^1] - time[^1], slope + bend * (time[^1] - from)), host[^1]);
        Fast = Plausible ? 1 / (1 + _envelope.Slope) - 1 : null;
        next.Add(rows);
        _rows.Drop(_bucketed);
        _bucketed = 0;
    }
}
