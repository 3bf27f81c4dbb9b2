using Cardan.Core.Sampling;
using Cardan.Core.Signals;

namespace Cardan.Core.Timing;

/// <summary>
/// Brings an input angle from another device to the output's sampling instants, as one more column of the output's rows.
/// The input is the one interpolated because it is the smooth one.
/// </summary>
internal sealed class ShaftAligner
{
    private const double ShortestWindow = 0.25;
    private const double LongestWindow = 2;

    // The first rows wait for a measure of the skew, unless the shaft is slow.
    private const double LongestStart = 4;

    // More than the turns may move the shift away from the arrival times.
    private const double Slack = 0.05;

    private readonly (int Input, int Output, int Added) _column;
    private readonly ClockKind? _clock;
    private readonly double _delay;
    private readonly DamageLog _damage;
    private readonly Func<bool> _paced;
    private readonly IRowStage _next;
    private readonly RowQueue _aligned;
    private readonly Queue<int> _windows = new();
    private ClockLock? _lock;
    private bool _trustTurns;
    private int _observed;
    private double _lockedAt;
    private double? _settledLead;
    private (double Sum, double Rows) _skewErrors;
    private (double Time, double Shift, double Correction)? _knot;

    /// <param name="delay">How much older the output's reading is than its stamp, less the same of the input's.</param>
    public ShaftAligner(IReadOnlyList<Source> sources, ChannelMap map, double delay, DamageLog damage, Func<bool> paced, IRowStage next)
    {
        _column = (map.Input.Column, map.Output.Column, SourceColumn.FirstValue + sources[map.Output.Source].Channels.Count);
        _clock = sources[map.Input.Source].Clock == sources[map.Output.Source].Clock ? sources[map.Input.Source].Clock : null;
        _delay = delay;
        _damage = damage;
        _paced = paced;
        _next = next;
        _aligned = new RowQueue(_column.Added + 1);
        Input = new(SourceColumn.FirstValue + sources[map.Input.Source].Channels.Count, Align);
        Output = new(_column.Added, Align);
    }

    public StretchQueue Input { get; }

    public StretchQueue Output { get; }

    /// <summary>How far out of step the shafts' samples may be, as a standard error in s, averaged over the rows so far.</summary>
    public double SkewError => (OneClock && _clock == ClockKind.Logged) || _skewErrors.Rows == 0 ? 0 : _skewErrors.Sum / _skewErrors.Rows;

    /// <summary>Whether both are stamped by one clock, so that there is no shift to follow: two logs, or two polled devices.</summary>
    public bool OneClock => _clock is (ClockKind.Logged or ClockKind.Polled) && !_paced();

    private void Align()
    {
        while (Step())
        {
        }

        foreach (var queue in (ReadOnlySpan<StretchQueue>)[Input, Output])
        {
            while (queue.Overdue)
            {
                Finish();
                var oldest = queue.Oldest!;
                oldest.Rows.Drop(oldest.Rows.CountBelow(SourceColumn.Host, oldest.Rows[SourceColumn.Host][0] + 1));
                if (oldest is { Ended: true, Rows.Count: 0 })
                {
                    queue.DropOldest();
                }
            }
        }
    }

    private bool Step()
    {
        if (Input.Oldest is not { } input || Output.Oldest is not { } output)
        {
            return false;
        }

        if (_lock is null)
        {
            return Begin(input, output);
        }

        var (end, wholeTurns) = NextWindow(output.Rows);
        if (end < output.Rows.Count && Covered(input.Rows, output.Rows, Slack) > end)
        {
            Observe(input.Rows, output.Rows, end, wholeTurns);
            return true;
        }

        var outputUsedUp = output.Ended && Covered(input.Rows, output.Rows, Slack) == output.Rows.Count;
        var inputUsedUp = input.Ended && (output.Ended || Covered(input.Rows, output.Rows, -Slack) < output.Rows.Count);
        if (outputUsedUp || inputUsedUp)
        {
            Finish();
            (output.Ended && output.Rows.Count == 0 ? Output : Input).DropOldest();
        }

        return outputUsedUp || inputUsedUp;
    }

    /// <summary>Finds where two stretches first overlap, and starts a lock there.</summary>
    private bool Begin(StretchQueue.Stretch input, StretchQueue.Stretch output)
    {
        var (a, b) = (input.Rows, output.Rows);
        if (a.Count > 0)
        {
            b.Drop(b.CountBelow(SourceColumn.Host, a[SourceColumn.Host][0] + 0.01));
        }

        if (b.Count == 0 || a.Count < 4 || a[SourceColumn.Host][^1] < b[SourceColumn.Host][0] + ShortestWindow)
        {
            var spent = b.Count == 0 && output.Ended ? Output : input.Ended && (b.Count > 0 || a.Count == 0) ? Input : null;
            spent?.DropOldest();
            return spent is not null;
        }

        _next.End(Break.Hole | (OneClock ? Break.Hole : Break.OffsetLost) | input.Before | output.Before);
        input.Before = output.Before = Break.Skip;
        StartLock(a, b, trustTurns: !OneClock);
        return true;
    }

    private void StartLock(RowQueue input, RowQueue output, bool trustTurns)
    {
        _lockedAt = output[SourceColumn.Time][0];
        _lock = new ClockLock(_lockedAt, ShiftByArrivals(input, output, 0), _paced());
        _trustTurns = trustTurns;
        _observed = 0;
        _knot = null;
        _settledLead = null;
        _windows.Clear();
    }

    /// <summary>The row after the next window, which holds whole turns unless the shaft is too slow.</summary>
    private (int End, bool WholeTurns) NextWindow(RowQueue output)
    {
        var time = output[SourceColumn.Time];
        var angle = output[_column.Output];
        var end = _observed < output.Count ? output.CountBelow(SourceColumn.Time, time[_observed] + ShortestWindow) : output.Count;
        var turned = end < output.Count ? Math.Abs(angle[end] - angle[_observed]) : 0;
        if (turned < Math.Tau * ShortestWindow / LongestWindow)
        {
            return (end, false);
        }

        var whole = Math.Tau * Math.Ceiling(turned / Math.Tau);
        while (end < output.Count && Math.Abs(angle[end] - angle[_observed]) < whole && time[end] - time[_observed] < LongestWindow)
        {
            end++;
        }

        return (end, end < output.Count && time[end] - time[_observed] < LongestWindow);
    }

    private void Observe(RowQueue input, RowQueue output, int end, bool wholeTurns)
    {
        var time = output[SourceColumn.Time];
        var angle = output[_column.Output];
        var middle = (time[_observed] + time[end]) / 2;
        var omega = (angle[end] - angle[_observed]) / (time[end] - time[_observed]);
        if (wholeTurns && _trustTurns)
        {
            var curve = new Curve(input[SourceColumn.Time], input[_column.Input]);
            double Twist(int row, ref Curve inputAngle) =>
                output[_column.Output][row]
                    - inputAngle.At(output[SourceColumn.Time][row] + _lock!.ShiftAt(output[SourceColumn.Time][row]));

            // The window runs a part of a sample past the whole turns, which would bring in a part of the ripple.
            var over = (angle[end] - angle[_observed]) % Math.Tau;
            var excess = over == 0 ? 0 : Math.Clamp(over / (angle[end] - angle[end - 1]), 0, 1) * (time[end] - time[end - 1]);
            var seconds = time[end] - time[_observed] - excess;
            var (area, before) = (0.0, Twist(_observed, ref curve));
            for (var i = _observed + 1; i <= end; i++)
            {
                var twist = Twist(i, ref curve);
                (area, before) = (area + (before + twist) / 2 * (time[i] - time[i - 1]), twist);
            }

            _lock!.ObserveTurns(middle - excess / 2, (angle[end] - angle[_observed] - over) / seconds, (area - excess * before) / seconds);
        }
        else
        {
            _lock!.ObserveArrivals(time[end], ShiftByArrivals(input, output, end));
        }

        _windows.Enqueue(end - _observed);
        _observed = end;
        if (!HoldsAgainstArrivals(input, output, omega))
        {
            return;
        }

        var waited = time[end] - _lockedAt;
        while (_windows.Count > 1 && (_knot is not null || _windows.Count >= SkewFit.Windows || waited > LongestStart))
        {
            Emit(input, output, _windows.Dequeue());
        }
    }

    /// <summary>Lost counts look to the lock like a slow clock. The arrival times know better, so they have the last word.</summary>
    private bool HoldsAgainstArrivals(RowQueue input, RowQueue output, double omega)
    {
        var time = output[SourceColumn.Time][_observed];
        var lead = _lock!.ShiftAt(time) - ShiftByArrivals(input, output, _observed);
        _settledLead ??= time - _lockedAt > 8 ? lead : null;

        // The arrivals' envelope is good to a USB bridge's latency at first, and to a few ms once it has settled.
        if (!_trustTurns || Math.Abs(lead - (_settledLead ?? 0)) <= (_settledLead is null ? 0.015 : 0.004))
        {
            return true;
        }

        if (_knot is not null)
        {
            var gained = omega * (lead - (_settledLead ?? 0));
            _damage.Jump(
                output[SourceColumn.Host][0],
                gained,
                $"By the arrival times, the output has gained {Units.Degrees(gained):0.#}° on the input.");
            _next.End(Break.Hole | Break.OffsetLost);
        }

        // A lock that fails at once has shafts that do not turn alike, and the comparison must see that as it is.
        StartLock(input, output, trustTurns: _knot is not null);
        return false;
    }

    private void Emit(RowQueue input, RowQueue output, int count)
    {
        var rows = _aligned.Grow(count);
        for (var column = 0; column < _column.Added; column++)
        {
            output[column][..count].CopyTo(rows[column]);
        }

        var time = rows[SourceColumn.Time];
        var angle = rows[_column.Added];
        if (_knot is null)
        {
            _lock!.Anchor();
        }

        var from = _knot ?? (time[0], _lock!.ShiftAt(time[0]), 0);
        var to = (Time: time[^1], Shift: _lock!.ShiftAt(time[^1]), _lock.Correction);
        var curve = new Curve(input[SourceColumn.Time], input[_column.Input]);
        for (var i = 0; i < count; i++)
        {
            var part = to.Time > from.Time ? (time[i] - from.Time) / (to.Time - from.Time) : 1;
            angle[i] = curve.At(time[i] + double.Lerp(from.Shift, to.Shift, part)) + double.Lerp(from.Correction, to.Correction, part);
        }

        _knot = to;
        _skewErrors = (_skewErrors.Sum + count * _lock.ShiftError, _skewErrors.Rows + count);
        _observed -= count;
        output.Drop(count);
        input.Drop(Math.Max(0, input.CountBelow(SourceColumn.Time, to.Time + to.Shift - Slack) - 4));
        _next.Add(rows);
        _aligned.Drop(count);
    }

    /// <summary>Gives out what the input covers, and ends the lock.</summary>
    private void Finish()
    {
        if (_lock is not null)
        {
            var (input, output) = (Input.Oldest!.Rows, Output.Oldest!.Rows);
            if (Covered(input, output, 0) is > 0 and var count)
            {
                Emit(input, output, count);
            }

            _lock = null;
            _next.End(Break.Hole);
        }
    }

    private int Covered(RowQueue input, RowQueue output, double margin)
    {
        var last = input[SourceColumn.Time][^1] - margin;
        return output.CountBelow(SourceColumn.Time, last - _lock!.ShiftAt(last - _lock.ShiftAt(_lockedAt)));
    }

    private double ShiftByArrivals(RowQueue input, RowQueue output, int row)
    {
        var host = output[SourceColumn.Host][row];
        var near = Math.Min(input.CountBelow(SourceColumn.Host, host), input.Count - 1);
        return input[SourceColumn.Time][near] + host - input[SourceColumn.Host][near] - output[SourceColumn.Time][row] - _delay;
    }
}
