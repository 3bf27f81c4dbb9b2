using System.Runtime.CompilerServices;
using Cardan.Core.Sampling;
using Cardan.Core.Signals;

namespace Cardan.Core.Timing;

/// <summary>
/// Turns a source's raw ticks into rising seconds. It undoes the clock's wrap, and finds lost rows, holes, wild stamps and reboots.
/// </summary>
internal sealed class StampReader(Source source, DamageLog damage, IRowStage next)
{
    private const double Second = 1e9;
    private const double HolePeriods = 5.5;
    private const int RowsBetweenChecks = 4096;

    private readonly RowQueue _rows = new(SourceColumn.FirstValue + source.Channels.Count);

    // The column of its first shaft, or none.
    private readonly int? _shaft = source.Channels.Index().Where(each => each.Item.Quantity is Quantity.Input or Quantity.Output)
        .Select(each => (int?)(SourceColumn.FirstValue + each.Index)).FirstOrDefault();

    private bool _rounded;
    private double _meanStep;
    private double _lastValue;
    private long? _firstTick;
    private bool _started;
    private bool _reopened;
    private int _untilCheck;
    private int _dropped;

    // In ns. The offset takes a tick to the unwrapped time.
    private double _last;
    private double _offset;
    private double _period;
    private double _longestRegular;
    private double _shortestHole;
    private double _lastArrival;
    private double _firstTime;
    private long _passed;

    /// <summary>Whether the rows' times must come from their pace, as with no clock or a coarse one.</summary>
    public bool NeedsPacing => SharesStamps || _rounded;

    /// <summary>The usual seconds between rows.</summary>
    public double Period => SharesStamps ? (_last + _offset - _firstTime) / Second / Math.Max(1, _passed) : _period / Second;

    private bool SharesStamps { get; set; } = source.Clock == ClockKind.None;

    // A slow sensor must not be held back for seconds.
    private int Lookahead => _shaft is null ? 4 : 32;

    public void Add(SampleBlock block)
    {
        if (block.FollowsGap)
        {
            End();
            _reopened = _started;
        }

        if (block.Count > 0)
        {
            Copy(block);
            Read(_rows.Count - Lookahead);
        }
    }

    public void End()
    {
        Read(_rows.Count);
        next.End(Break.Hole);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Copy(SampleBlock block)
    {
        var rows = _rows.Grow(block.Count);
        var ticks = source.Clock == ClockKind.None ? block.Arrivals : block.Ticks;
        var first = _firstTick ??= source.Clock is ClockKind.Device or ClockKind.Logged ? ticks[0] : 0;
        var arrivals = block.Arrivals;
        var time = rows[SourceColumn.Time];
        var host = rows[SourceColumn.Host];
        for (var i = 0; i < ticks.Length; i++)
        {
            time[i] = ticks[i] - first;
            host[i] = arrivals[i] * (1 / Second);
        }

        for (var channel = 0; channel < source.Channels.Count; channel++)
        {
            block.Values(channel).CopyTo(rows[SourceColumn.FirstValue + channel]);
        }
    }

    private void Read(int available)
    {
        while (available > 0)
        {
            if (_untilCheck <= 0)
            {
                MeasurePace();
            }

            var count = _started && !_reopened ? CountRegular(Math.Min(available, _untilCheck)) : 0;
            if (count > 0 || AcceptIrregular())
            {
                Pass(count = Math.Max(count, 1));
            }
            else
            {
                count = 1;
                _dropped++;
                damage.WildSamples++;
            }

            _rows.Drop(count);
            available -= count;
            _untilCheck -= count;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int CountRegular(int most)
    {
        var ticks = _rows[SourceColumn.Time][..most];
        var (last, shortest, longest) = (_last, SharesStamps ? 0 : 1, _longestRegular);
        var count = 0;
        while (count < ticks.Length && ticks[count] - last >= shortest && ticks[count] - last <= longest)
        {
            last = ticks[count++];
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pass(int count)
    {
        var rows = _rows.All.Slice(0, count);
        var time = rows[SourceColumn.Time];
        var offset = _offset;
        (_last, _dropped, _firstTime, _passed) = (time[^1], 0, _passed == 0 ? time[0] : _firstTime, _passed + count);
        for (var i = 0; i < time.Length; i++)
        {
            time[i] = (time[i] + offset) * (1 / Second);
        }

        if (source.Clock == ClockKind.Logged)
        {
            time.CopyTo(rows[SourceColumn.Host]);
        }

        (_lastArrival, _lastValue) = (rows[SourceColumn.Host][^1], rows[_shaft ?? SourceColumn.Time][^1]);
        next.Add(rows);
    }

    private void MeasurePace()
    {
        var ticks = _rows[SourceColumn.Time];
        Span<double> steps = stackalloc double[Math.Min(Lookahead, ticks.Length - 1)];
        _untilCheck = RowsBetweenChecks;
        if (_started && steps.Length < Lookahead)
        {
            return;
        }

        var shared = 0;
        for (var i = 0; i < steps.Length; i++)
        {
            steps[i] = ticks[i + 1] - ticks[i];
            shared += steps[i] == 0 ? 1 : 0;
        }

        SharesStamps |= !_started && shared >= 3;
        _period = Math.Max(Robust.Median(steps), 1);
        if (SharesStamps)
        {
            // A stamp steps by a burst or by the clock's resolution, which may be a whole second.
            _longestRegular = _shortestHole = Math.Max(HolePeriods * _period, source.Clock == ClockKind.None ? 0.5 * Second : Second);
            return;
        }

        if (_shaft is { } shaft && StampRounding.IsPossible(ticks[..(steps.Length + 1)]))
        {
            _meanStep = (ticks[steps.Length] - ticks[0]) / steps.Length;
            if (!_rounded)
            {
                // Only a turning shaft can tell, so it is asked again soon.
                (_rounded, _untilCheck) = (StampRounding.Shows(ticks[..(steps.Length + 1)], _rows[shaft]), Lookahead);
            }
        }

        _shortestHole = Math.Max(HolePeriods * _period, _shaft is null ? Second : source.Clock == ClockKind.Polled ? 0.02 * Second : 0);
        _longestRegular = Math.Min(_shortestHole, _period + Math.Max(0.5 * _period, 7 * Robust.Deviation(steps, _period)));
    }

    /// <summary>Decides on a first row whose step is not the usual one. False drops it.</summary>
    private bool AcceptIrregular()
    {
        var ticks = _rows[SourceColumn.Time];
        if (!_started)
        {
            return _started = ticks.Length < 3 || Follows(ticks[0], ticks[1]) || !Follows(ticks[1], ticks[2]);
        }

        var step = Forward(ticks[0] - _last);
        for (var ahead = 1; ahead <= 3 && ahead < ticks.Length; ahead++)
        {
            if (Follows(_last, ticks[ahead]) && (!Follows(_last, ticks[0]) || step > Forward(ticks[ahead] - _last)))
            {
                return false;
            }
        }

        if (step == 0 && !SharesStamps)
        {
            return false;
        }

        if (ticks.Length > 3 && Math.Min(ticks[1] - ticks[0], Math.Min(ticks[2] - ticks[1], ticks[3] - ticks[2])) > _longestRegular)
        {
            MeasurePace();
        }

        if (_reopened || step < 0 || step > _shortestHole)
        {
            step = Interrupt(step, ticks[0] < _last);
        }
        else if (step > _longestRegular && IsRoundedUp(ticks))
        {
            _rounded = true;
        }
        else if (step > _longestRegular)
        {
            CountLost(step);
            if (_rounded)
            {
                next.End(Break.Skip);
            }
        }

        _offset += _last + step - ticks[0];
        return true;
    }

    // Just under the clock's own rate, a stamp now and then steps by two while the shaft steps by one.
    private bool IsRoundedUp(ReadOnlySpan<double> ticks)
    {
        if (_shaft is not { } shaft || ticks.Length < 3 || _dropped > 0 || !StampRounding.IsPossible([_last, ticks[0], ticks[1], ticks[2]]))
        {
            return _rounded && ticks.Length < 3;
        }

        var values = _rows[shaft];
        var across = Math.Abs(values[0] - _lastValue);
        var after = Math.Min(Math.Abs(values[1] - values[0]), Math.Abs(values[2] - values[1]));
        var coarse = source.Channels[shaft - SourceColumn.FirstValue].Unit == ChannelUnit.Counts && after < 8;
        return _rounded
            ? coarse || !(across > 1.5 * after && across < 3 * after)
            : !coarse && ticks[0] - _last >= 1e5 && Math.Abs(across - after) < 0.2 * after;
    }

    /// <summary>Ends the stretch at a hole or a reboot, and returns the time that passed.</summary>
    private double Interrupt(double step, bool wentBack)
    {
        var waited = (_rows[SourceColumn.Host][0] - _lastArrival) * Second;
        var (rebooted, stale) = (step < 0, false);
        if (source.Clock == ClockKind.Device)
        {
            step += source.ClockWrapNs > 0 ? source.ClockWrapNs * Math.Max(0, Math.Round((waited - step) / source.ClockWrapNs)) : 0;

            // A clock that runs ahead has not started again: the rows before it had waited in a buffer.
            var astray = Math.Abs(step - waited) > 0.5 * Second + 0.02 * waited;
            stale = astray && step > waited && !wentBack;
            rebooted |= astray && !stale;
        }
        else if (source.Clock == ClockKind.Logged)
        {
            // With no second clock to ask, a wrap that hides a long hole is less likely than a reboot.
            rebooted |= wentBack && step > Math.Min(60 * Second, source.ClockWrapNs / 4.0);
        }

        var unwatched = _reopened && source.Clock != ClockKind.Device;
        _reopened = false;
        MeasurePace();
        next.End(Break.Hole | (rebooted || stale ? Break.ClockLost : Break.Hole) | (rebooted || unwatched ? Break.PowerLost : Break.Hole));
        if (rebooted)
        {
            damage.Reboot(_lastArrival, source.Name);
            return Math.Max(waited, _period);
        }

        damage.Hole(_lastArrival, step / Second, source.Name);
        CountLost(step);
        return step;
    }

    private void CountLost(double step)
    {
        if (!SharesStamps && _period > 1)
        {
            var period = _rounded && _meanStep > 0 ? _meanStep : _period;
            damage.LostSamples += Math.Max(0, (long)Math.Round(step / period) - 1 - _dropped);
        }
    }

    private bool Follows(double earlier, double later) =>
        Forward(later - earlier) is var step && step >= (SharesStamps ? 0 : 1) && step <= _shortestHole;

    private double Forward(double step) => step < 0 ? step + source.ClockWrapNs : step;
}
