using System.Runtime.CompilerServices;
using Cardan.Core.Sampling;
using Cardan.Core.Signals;

namespace Cardan.Core.Timing;

/// <summary>
/// Turns a source's one or two shaft channels into continuous radians. Each value is held against a prediction: one that
/// strays and comes back is wild and dropped, one that strays and stays is a jump, and anything else is real motion.
/// </summary>
internal sealed class CountTracker(int width, ShaftCounter[] shafts, DamageLog damage, IRowStage next) : IRowStage
{
    private const int Lookahead = 16;
    private const int Witnesses = 4;

    private readonly RowQueue _rows = new(width);
    private (double Last, double Before) _times;
    private bool _tracking;
    private bool _trackedBefore;
    private Break _pending;
    private int _wildInARow;

    private enum Stray
    {
        No,
        Motion,
        Jump,
        Wild,
    }

    public void Add(Rows rows)
    {
        _rows.Append(rows);
        Track(_rows.Count - Lookahead);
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
            var count = _tracking ? Follow(available, trustFirst: false) : 0;
            if (count == 0 && (_tracking ? Judge() : Start()))
            {
                count = Follow(available, trustFirst: true);
            }

            // Whatever keeps missing a prediction that no longer holds is the new truth.
            _wildInARow = count > 0 ? 0 : _wildInARow + 1;
            if (_wildInARow > Lookahead / 2 && _tracking)
            {
                _tracking = false;
                next.End(Break.Hole | Break.InputZeroLost | Break.OffsetLost);
            }

            if (count > 0)
            {
                next.Add(_rows.All.Slice(0, count));
            }
            else
            {
                count = 1;
                damage.WildSamples++;
            }

            _rows.Drop(count);
            available -= count;
        }
    }

    /// <summary>Converts rows in place until one misses its prediction. A lone shaft plays both parts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Follow(int most, bool trustFirst)
    {
        var (a, b) = (shafts[0], shafts[^1]);
        var time = _rows[SourceColumn.Time][..most];
        var valuesA = _rows[a.Column];
        var valuesB = _rows[b.Column];
        var ((t1, t2), (a1, a2), (b1, b2)) = (_times, a.Values, b.Values);
        var (speedA, speedB, surpriseA, surpriseB) = (a.Speed, b.Speed, a.Surprise, b.Surprise);
        var i = 0;
        for (; i < time.Length; i++)
        {
            var (t0, a0, b0) = (time[i], valuesA[i] + a.Offset, valuesB[i] + b.Offset);
            var missA = Math.Abs(a0 - a1 - speedA * (t0 - t1));
            var missB = Math.Abs(b0 - b1 - speedB * (t0 - t1));
            var expected = missA <= ShaftCounter.ToleranceOf(a.Resolution, surpriseA)
                && missB <= ShaftCounter.ToleranceOf(b.Resolution, surpriseB);
            if (!expected && !(trustFirst && i == 0))
            {
                break;
            }

            surpriseA = surpriseA * (63.0 / 64) + missA / 64;
            surpriseB = surpriseB * (63.0 / 64) + missB / 64;
            var perSecond = 1 / (t0 - t2);
            (speedA, speedB) = ((a0 - a2) * perSecond, (b0 - b2) * perSecond);
            (t2, t1, a2, a1, b2, b1) = (t1, t0, a1, a0, b1, b0);
            valuesA[i] = a0 * a.Radians + a.RadiansAtZero;
            valuesB[i] = b0 * b.Radians + b.RadiansAtZero;
        }

        (_times, a.Values, b.Values) = ((t1, t2), (a1, a2), (b1, b2));
        (a.Speed, b.Speed, a.Surprise, b.Surprise) = (speedA, speedB, surpriseA, surpriseB);
        return i;
    }

    /// <summary>Learns speed and noise from the rows ahead. False drops a wild first row.</summary>
    private bool Start()
    {
        var time = _rows[SourceColumn.Time];
        var steps = Math.Min(Lookahead, time.Length - 1);
        Span<double> speeds = stackalloc double[Lookahead];
        Span<double> changes = stackalloc double[Math.Max(0, steps - 1)];
        foreach (var shaft in shafts)
        {
            if (_trackedBefore)
            {
                Resume(shaft, time[0] - _times.Last);
            }

            var values = _rows[shaft.Column];
            for (var i = 0; i < steps; i++)
            {
                speeds[i] = shaft.Shortest(values[i + 1] - values[i]) / (time[i + 1] - time[i]);
            }

            var (first, second) = (speeds[0], speeds[1]);
            for (var i = 0; i < changes.Length; i++)
            {
                changes[i] = (speeds[i + 1] - speeds[i]) * (time[i + 2] - time[i + 1]);
            }

            shaft.Surprise = 2 * Robust.Deviation(changes, 0);
            shaft.Speed = Robust.Median(speeds[..Math.Min(steps, 7)]);
            if (steps > 4 && Math.Abs(first - shaft.Speed) * (time[1] - time[0]) > shaft.Tolerance
                && Math.Abs(second - shaft.Speed) * (time[2] - time[1]) <= shaft.Tolerance)
            {
                return false;
            }
        }

        // A made-up past on the same line lets the first row be followed like any other.
        var period = steps > 0 ? (time[steps] - time[0]) / steps : 1;
        _times = (time[0] - period, time[0] - 2 * period);
        foreach (var shaft in shafts)
        {
            var value = _rows[shaft.Column][0] + shaft.Offset;
            shaft.Values = (value - shaft.Speed * period, value - 2 * shaft.Speed * period);
        }

        _pending = Break.Skip;
        return _tracking = _trackedBefore = true;
    }

    private void Resume(ShaftCounter shaft, double seconds)
    {
        // The speed may have changed unseen, so wraps are only counted across a hole that is short beside one.
        var wrapsUnknown = !shaft.WrapsOnWholeTurns && Math.Abs(shaft.Speed) * seconds * Math.Min(1, seconds) > shaft.Modulus / 4;
        if (wrapsUnknown || (_pending.HasFlag(Break.PowerLost) && !shaft.KeepsZero))
        {
            next.End(LostBy(shaft));
        }

        shaft.Unwrap(_rows[shaft.Column][0], seconds);
    }

    /// <summary>Decides on a first row that missed its prediction. False drops it.</summary>
    private bool Judge()
    {
        var (a, b) = (shafts[0], shafts[^1]);
        var (strayA, strayB) = (Classify(a), Classify(b));
        if (strayA == Stray.Wild || strayB == Stray.Wild)
        {
            return false;
        }

        var seconds = _rows[SourceColumn.Time][0] - _times.Last;
        var (jumpA, jumpB) = (a.Miss(_rows[a.Column][0], seconds) * a.Radians, b.Miss(_rows[b.Column][0], seconds) * b.Radians);
        if (strayA != Stray.Jump && strayB != Stray.Jump)
        {
            foreach (var shaft in shafts)
            {
                shaft.Unwrap(_rows[shaft.Column][0], seconds);
            }

            return true;
        }

        if (a != b && Math.Abs(jumpA - jumpB) < 0.5 * Math.Abs(jumpA) && Math.Abs(jumpA) < 8 * Math.Abs(a.Speed * a.Radians) * seconds)
        {
            // Both shafts moved on together: lines were lost that the times do not show.
            damage.LostSamples += Math.Max(0, (long)Math.Round(jumpA / (a.Speed * a.Radians * seconds)));
            next.End(Break.Skip);
        }
        else if (a != b && strayA == strayB)
        {
            damage.Jump(_rows[SourceColumn.Host][0], 0, $"Both counts jumped at once, as when the counters are zeroed.");
            next.End(Break.Hole | Break.InputZeroLost | Break.OffsetLost);
        }
        else
        {
            var (shaft, jump) = strayA == Stray.Jump ? (a, jumpA) : (b, jumpB);
            var counts = jump / shaft.Radians / shaft.Resolution;
            damage.Jump(
                _rows[SourceColumn.Host][0],
                shaft.IsInput ? -jump : jump,
                $"The {shaft.Name} count jumped by {counts:0} and stayed there.");
            next.End(LostBy(shaft));
        }

        _tracking = false;
        return Start();
    }

    private Stray Classify(ShaftCounter shaft)
    {
        var time = _rows[SourceColumn.Time];
        var values = _rows[shaft.Column];
        var seconds = time[0] - _times.Last;
        var miss = shaft.Miss(values[0], seconds);

        // Acceleration takes the shaft from its prediction as the square of the time.
        var stretch = Math.Max(1, seconds / Math.Max(_times.Last - _times.Before, Pace(time)));
        var tolerance = shaft.Tolerance * stretch * (stretch + 1) / 2;
        if (Math.Abs(miss) <= tolerance)
        {
            return Stray.No;
        }

        if (time.Length <= Witnesses)
        {
            return Stray.Wild;
        }

        var stays = true;
        for (var i = 1; i <= Witnesses; i++)
        {
            var later = shaft.Miss(values[i], time[i] - _times.Last);
            if (Math.Abs(later) < Math.Min(Math.Abs(miss) / 2, tolerance * (i + 1) * (i + 2) / 2))
            {
                return Stray.Wild;
            }

            stays &= i > 2 || Math.Abs(shaft.Shortest(later - miss)) < Math.Abs(miss) / 2;
        }

        if (stays && shaft.TryLearnModulus(miss, tolerance))
        {
            damage.Notice(
                FormattableString.Invariant(
                    $"The {shaft.Name} count wraps at {shaft.Modulus}, and was unwrapped so. Set its Wrap to confirm it."));
            return Stray.No;
        }

        // No shaft changes its speed by so much from one sample to the next.
        return stays ? Stray.Jump : Math.Abs(miss) > 20 * tolerance + Math.Abs(shaft.Speed) * seconds ? Stray.Wild : Stray.Motion;
    }

    private static double Pace(ReadOnlySpan<double> time) => time.Length > Witnesses ? (time[Witnesses] - time[0]) / Witnesses : 0;

    private static Break LostBy(ShaftCounter shaft) => Break.Hole | Break.OffsetLost | (shaft.IsInput ? Break.InputZeroLost : Break.Hole);
}
