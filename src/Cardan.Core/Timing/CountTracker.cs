using System.Runtime.CompilerServices;
using Cardan.Core.Sampling;

namespace Cardan.Core.Timing;

/// <summary>
/// Turns a source's one or two shaft channels into continuous radians. Each value is held against a prediction, and the rows
/// after one that misses it tell whether it was motion, a stale reading, an outlier or a step.
/// </summary>
/// <param name="stampError">How wrong a single row's time may be, in s.</param>
internal sealed class CountTracker(
    int width, ShaftCounter[] shafts, RowSpacing spacing, double stampError, DamageLog damage, IRowStage next) : IRowStage
{
    private const int LookAheadRows = 32;
    private const int RowsBetweenChecks = 512;

    // Whatever keeps missing a prediction for longer is the new truth.
    private const int MaxOutliersInARow = 8;

    // Beyond this a double holds no whole counts.
    private const double MaxReading = 1L << 53;

    private readonly RowQueue _rows = new(width);
    private (double Last, double Before) _times;
    private bool _tracking;
    private bool _trackedBefore;
    private Break _pending;
    private int _outliersInARow;
    private int _untilCheck;

    private Rows Ahead => _rows.All.Slice(0, Math.Min(_rows.Count, LookAheadRows + 1));

    public void Add(Rows rows)
    {
        _rows.Append(rows);
        Track(_rows.Count - LookAheadRows);
    }

    public void End(Break cause)
    {
        Track(_rows.Count);
        _tracking = false;
        _pending |= cause;
        next.End(cause);
    }

    private void Track(int available)
    {
        while (available > 0)
        {
            if (_tracking && _untilCheck <= 0)
            {
                LearnSteps();
            }

            var count = _tracking && !shafts[0].WasStale && !shafts[^1].WasStale
                ? Follow(Math.Min(available, _untilCheck), trustFirst: false)
                : 0;
            if (count == 0 && AcceptFirst())
            {
                count = Follow(1, trustFirst: true);
            }

            if (count > 0)
            {
                Pass(_rows.All.Slice(0, count));
            }

            count = Math.Max(count, 1);
            _rows.Drop(count);
            available -= count;
            _untilCheck -= count;
        }
    }

    private void Pass(Rows rows)
    {
        _outliersInARow = 0;
        foreach (var shaft in shafts)
        {
            shaft.Range.Steps.Remember(rows[SourceColumn.Time], rows[shaft.Column]);
        }

        next.Add(rows);
    }

    /// <summary>Converts rows in place until one misses its prediction. A lone shaft plays both parts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Follow(int max, bool trustFirst)
    {
        var (a, b) = (shafts[0], shafts[^1]);
        var time = _rows[SourceColumn.Time][..max];
        var valuesA = _rows[a.Column];
        var valuesB = _rows[b.Column];

        // The state is in locals for speed.
        var (t1, t2) = _times;
        var (a1, a2) = a.Values;
        var (b1, b2) = b.Values;
        var (speedA, speedB) = (a.Speed, b.Speed);
        var (innovationA, innovationB) = (a.Innovation, b.Innovation);
        var (maxA, maxB) = (a.MaxTolerance, b.MaxTolerance);
        var i = 0;
        for (; i < time.Length; i++)
        {
            var t0 = time[i];
            var a0 = valuesA[i] + a.Offset;
            var b0 = valuesB[i] + b.Offset;
            var missA = Math.Abs(a0 - a1 - speedA * (t0 - t1));
            var missB = Math.Abs(b0 - b1 - speedB * (t0 - t1));
            var expected = missA <= (a0 == a1 ? a.StaleTolerance : ShaftCounter.ToleranceOf(a.Step, innovationA, maxA))
                && missB <= (b0 == b1 ? b.StaleTolerance : ShaftCounter.ToleranceOf(b.Step, innovationB, maxB));
            if (!expected && !trustFirst)
            {
                break;
            }

            innovationA = innovationA * (63.0 / 64) + missA / 64;
            innovationB = innovationB * (63.0 / 64) + missB / 64;
            var perSecond = 1 / (t0 - t2);
            speedA = (a0 - a2) * perSecond;
            speedB = (b0 - b2) * perSecond;
            (t2, t1) = (t1, t0);
            (a2, a1) = (a1, a0);
            (b2, b1) = (b1, b0);
            valuesA[i] = a0 * a.Radians + a.RadiansAtZero;
            valuesB[i] = b0 * b.Radians + b.RadiansAtZero;
        }

        _times = (t1, t2);
        (a.Values, b.Values) = ((a1, a2), (b1, b2));
        (a.Speed, b.Speed) = (speedA, speedB);
        (a.Innovation, b.Innovation) = (innovationA, innovationB);
        return i;
    }

    /// <summary>Decides on a first row that was not predicted. False drops it.</summary>
    private bool AcceptFirst()
    {
        var absurd = !(Math.Abs(_rows[shafts[0].Column][0]) <= MaxReading && Math.Abs(_rows[shafts[^1].Column][0]) <= MaxReading);
        if (absurd || !_tracking)
        {
            return (!absurd && Start()) || DropOutlier();
        }

        var first = Examine(shafts[0]);
        var last = shafts.Length > 1 ? Examine(shafts[1]) : first;
        (shafts[0].WasStale, shafts[^1].WasStale) = (first == Departure.Stale, last == Departure.Stale);
        if (first == Departure.Outlier || last == Departure.Outlier)
        {
            return DropOutlier();
        }

        if (first == Departure.Stale || last == Departure.Stale)
        {
            shafts[first == Departure.Stale ? 0 : 1].StaleRows++;
            return false;
        }

        if (first == Departure.Step || last == Departure.Step)
        {
            next.End(ExplainStep(first == Departure.Step ? shafts[0] : shafts[^1], both: shafts.Length > 1 && first == last));
            _tracking = false;
            return Start() || DropOutlier();
        }

        foreach (var shaft in shafts)
        {
            shaft.Unwrap(Ahead[SourceColumn.Time], Ahead[shaft.Column], _times.Last);
        }

        return true;
    }

    private bool DropOutlier()
    {
        damage.Outliers++;
        if (++_outliersInARow > MaxOutliersInARow && _tracking)
        {
            _tracking = false;
            next.End(Break.Hole | Break.InputZeroLost | Break.OffsetLost);
        }

        return false;
    }

    private LookAhead AheadOf(ShaftCounter shaft) =>
        new(shaft, Ahead[SourceColumn.Time], Ahead[shaft.Column], _times.Last, _times.Last - _times.Before);

    /// <summary>Classifies a shaft's first reading, once it has learned what the reading may show of the sensor itself.</summary>
    private Departure Examine(ShaftCounter shaft)
    {
        var ahead = AheadOf(shaft);
        if (Math.Abs(ahead.Miss) > ahead.Tolerance)
        {
            shaft.LearnStep(_rows[SourceColumn.Host][0], shaft.LastReading, Ahead[shaft.Column]);
        }

        var departure = ahead.Classify();
        if (departure == Departure.Stale || Math.Abs(ahead.Miss) <= ahead.Tolerance)
        {
            return departure;
        }

        // A wrong stamp moves the reading along its path, and a busy host may stamp a few rows in succession wrongly.
        if (Math.Abs(ahead.Miss) < Math.Abs(shaft.Speed) * stampError)
        {
            return _outliersInARow < MaxOutliersInARow / 2 ? Departure.Outlier : Departure.Motion;
        }

        var near = Math.Abs(ahead.Due) + ahead.Tolerance;
        var mayWrap = departure == Departure.Step && ahead.TouchesStart && ahead.Fall > 4 * near && !OtherSteps(shaft);
        if (mayWrap && shaft.Range.TryLearn(ahead.Fall, ahead.Tolerance, shaft.InFirstTurn))
        {
            return Departure.Motion;
        }

        shaft.Range.Disturb(_rows[SourceColumn.Time][0], shaft.LastReading + ahead.Due, shaft.Speed, near, ahead.Lasts);
        return departure;
    }

    /// <summary>Whether the other shaft's count falls in the same row by another amount, as when both are zeroed.</summary>
    private bool OtherSteps(ShaftCounter shaft)
    {
        var other = AheadOf(shaft == shafts[0] ? shafts[^1] : shafts[0]);
        return other.Classify() == Departure.Step && Math.Abs(other.Fall - AheadOf(shaft).Fall) > 2 * other.Tolerance;
    }

    private Break ExplainStep(ShaftCounter shaft, bool both)
    {
        var time = _rows[SourceColumn.Host][0];
        var ahead = AheadOf(shaft);
        if (LostRows() is > 0 and var lost)
        {
            damage.LostSamples += lost;
            return Break.Skip;
        }

        var reading = shaft.Range.Shortest(_rows[shaft.Column][0]);
        if (shaft.InFirstTurn && Math.Abs(reading) <= Math.Abs(ahead.Due) + ahead.Tolerance)
        {
            shaft.Indexed = true;
            damage.Notice(
                Codes.Index, shaft.Name, $"The {shaft.Name} count started again at its first index pulse. Its zero holds from there on.");
            return Break.Hole | Break.OffsetLost | (shaft.IsInput ? Break.InputIndexed : Break.Hole);
        }

        if (both)
        {
            damage.Jump(time, 0, $"Both counts jumped at once, as when the counters are zeroed.");
            return Break.Hole | Break.InputZeroLost | Break.OffsetLost;
        }

        var gained = ahead.Miss * shaft.Radians * (shaft.IsInput ? -1 : 1);
        damage.Jump(time, gained, $"The {shaft.Name} count jumped by {ahead.Miss / shaft.Step:0} and stayed there.");
        return LostBy(shaft);
    }

    /// <summary>Lines that were lost with no sign in the times: both shafts moved on alike, or a lone paced one by whole rows.</summary>
    private long LostRows()
    {
        var a = AheadOf(shafts[0]);
        var b = AheadOf(shafts[^1]);
        var rows = a.Miss / a.Due;
        var alike = shafts.Length > 1
            ? Math.Abs(b.Miss / b.Due - rows) < 0.5 * rows
            : spacing.Paced && rows > 0.5 && Math.Abs(a.Miss - Math.Round(rows) * a.Due) < a.Tolerance + 0.05 * Math.Abs(a.Miss);

        // A stamp would show more than a few, but a burst of unstamped lines may be lost whole.
        return alike && rows < (spacing.Paced ? 1000 : 8) ? Math.Max(1, (long)Math.Round(rows)) : 0;
    }

    private void LearnSteps()
    {
        _untilCheck = RowsBetweenChecks;
        foreach (var shaft in shafts)
        {
            var readings = Ahead[shaft.Column];
            shaft.LearnStep(_rows[SourceColumn.Host][0], readings[0], readings[1..]);
        }
    }

    /// <summary>Learns the motion from the rows ahead. False where the first of them is an outlier.</summary>
    private bool Start()
    {
        var time = Ahead[SourceColumn.Time];
        LearnSteps();
        foreach (var shaft in shafts)
        {
            if (_trackedBefore)
            {
                Resume(shaft, time[0] - _times.Last);
            }

            if (!shaft.LearnMotion(time, Ahead[shaft.Column]) || !(Math.Abs(shaft.Speed) <= MaxReading))
            {
                shaft.Speed = 0;
                return false;
            }
        }

        var period = time.Length > 1 ? (time[^1] - time[0]) / (time.Length - 1) : 1;
        _times = (time[0] - period, time[0] - 2 * period);
        foreach (var shaft in shafts)
        {
            shaft.StartAt(_rows[shaft.Column][0], period);
        }

        _pending = Break.Skip;
        return _tracking = _trackedBefore = true;
    }

    private void Resume(ShaftCounter shaft, double seconds)
    {
        // The speed may have changed unseen, so wraps are only counted across a hole that is short beside one.
        var unseen = Math.Abs(shaft.Speed) * seconds * Math.Min(1, seconds);
        var wrapsUnknown = !shaft.WrapsOnWholeTurns && unseen > shaft.Range.Modulus / 4;
        if (wrapsUnknown || (_pending.HasFlag(Break.PowerLost) && !shaft.KeepsZero))
        {
            next.End(LostBy(shaft));
        }

        shaft.Range.Steps.Interrupt();
        shaft.Unwrap(Ahead[SourceColumn.Time], Ahead[shaft.Column], _times.Last);
        if (_pending.HasFlag(Break.PowerLost))
        {
            shaft.AwaitIndex(_rows[shaft.Column][0]);
        }
    }

    private static Break LostBy(ShaftCounter shaft) => Break.Hole | Break.OffsetLost | (shaft.IsInput ? Break.InputZeroLost : Break.Hole);
}
