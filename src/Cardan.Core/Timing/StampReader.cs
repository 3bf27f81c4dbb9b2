using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Cardan.Core.Sampling;

namespace Cardan.Core.Timing;

/// <summary>
/// Turns a source's raw ticks into rising seconds. It undoes the clock's wraps and steps, and finds lost rows, holes, stray stamps
/// and reboots. Ticks stay 64-bit integers while they wait in the time column, and only their differences are ever used.
/// </summary>
/// <param name="origin">The tick at time 0, which logs of one run share.</param>
internal sealed class StampReader(Source source, RowSpacing spacing, StrongBox<long?> origin, DamageLog damage, IRowStage next)
{
    private const double Second = 1e9;

    // No bench pauses for longer in mid-run, so the clock was set.
    private const double MaxHole = 86400 * Second;

    // After three years a double would no longer tell two samples apart, so holes stop adding time.
    private const double MaxTime = 1e8;

    private const int RowsBetweenChecks = 4096;

    // The first look at the stamps takes in several bursts or pauses.
    private const double WarmUp = 0.6 * Second;
    private const int MaxWarmUpRows = 8192;

    private readonly RowQueue _rows = new(SourceColumn.FirstValue + source.Channels.Count);
    private readonly ClockWrap _wrap = new(source.ClockWrapNs);
    private readonly int[] _shafts =
    [
        .. source.Channels.Index().Where(each => each.Item.Quantity is Quantity.Input or Quantity.Output)
            .Select(each => SourceColumn.FirstValue + each.Index),
    ];

    private readonly double[] _lastValues = new double[2];
    private (int Rows, double Span) _warmedUp;
    private bool _started;
    private bool _reopened;
    private int _untilCheck;
    private int _dropped;
    private long _last;
    private (long Tick, double Time) _anchor;
    private double _lastArrival;
    private (long Rows, double FirstTime) _passed;

    public RowSpacing Spacing => spacing;

    /// <summary>The usual seconds between rows.</summary>
    public double Period => spacing.Paced ? (TimeOf(_last) - _passed.FirstTime) / Math.Max(1, _passed.Rows) : spacing.Period / Second;

    // A slow sensor must not be held back for seconds.
    private int LookAhead => _shafts.Length == 0 ? 4 : 32;

    private Span<long> Ticks => MemoryMarshal.Cast<double, long>(_rows[SourceColumn.Time]);

    public void Add(SampleBlock block)
    {
        if (block.FollowsGap)
        {
            End();
            _reopened = _started;
        }

        Copy(block);
        if (_started || WarmsUp())
        {
            Read(_rows.Count - LookAhead);
        }
    }

    public void End()
    {
        _ = _started || WarmsUp();
        Read(_rows.Count);
        _warmedUp = default;
        next.End(Break.Hole);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Copy(SampleBlock block)
    {
        var rows = _rows.Grow(block.Count);
        var arrivals = block.Arrivals;
        var host = rows[SourceColumn.Host];
        (source.Clock == ClockKind.None ? arrivals : block.Ticks).CopyTo(MemoryMarshal.Cast<double, long>(rows[SourceColumn.Time]));
        for (var i = 0; i < host.Length; i++)
        {
            host[i] = arrivals[i] * (1 / Second);
        }

        for (var channel = 0; channel < source.Channels.Count; channel++)
        {
            block.Values(channel).CopyTo(rows[SourceColumn.FirstValue + channel]);
        }
    }

    private bool WarmsUp()
    {
        var ticks = Ticks;
        var needed = _shafts.Length > 0 && source.Clock is (ClockKind.Device or ClockKind.Logged) ? WarmUp : 0;
        while (_warmedUp.Span < needed && _warmedUp.Rows < MaxWarmUpRows)
        {
            if (_warmedUp.Rows + 1 >= ticks.Length)
            {
                return false;
            }

            var step = unchecked(ticks[_warmedUp.Rows + 1] - ticks[_warmedUp.Rows]);
            _warmedUp = (_warmedUp.Rows + 1, _warmedUp.Span + Math.Max(0, step));
        }

        return true;
    }

    private void Read(int available)
    {
        while (available > 0)
        {
            if (_untilCheck <= 0)
            {
                MeasureSpacing();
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
                damage.Outliers++;
            }

            _rows.Drop(count);
            available -= count;
            _untilCheck -= count;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int CountRegular(int max)
    {
        var ticks = Ticks[..max];
        var (shortest, longest) = ((long)spacing.MinStep, (long)spacing.MaxRegular);
        var (last, count) = (_last, 0);
        while (count < ticks.Length && unchecked(ticks[count] - last) is var step && step >= shortest && step <= longest)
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
        var ticks = Ticks[..count];
        _last = ticks[^1];
        _dropped = 0;
        for (var i = 0; i < time.Length; i++)
        {
            time[i] = TimeOf(ticks[i]);
        }

        if (source.Clock == ClockKind.Logged)
        {
            time.CopyTo(rows[SourceColumn.Host]);
        }

        for (var n = 0; n < _shafts.Length; n++)
        {
            _lastValues[n] = rows[_shafts[n]][^1];
        }

        _lastArrival = rows[SourceColumn.Host][^1];
        _passed = (_passed.Rows + count, _passed.Rows == 0 ? time[0] : _passed.FirstTime);
        next.Add(rows);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double TimeOf(long tick) => _anchor.Time + unchecked(tick - _anchor.Tick) * (1 / Second);

    private void MeasureSpacing()
    {
        var ticks = Ticks;
        var steps = new double[Math.Min(ticks.Length - 1, Math.Max(LookAhead, _started ? 0 : _warmedUp.Rows))];
        if (!_started || steps.Length == LookAhead)
        {
            for (var i = 0; i < steps.Length; i++)
            {
                // No pace is slower than a row in a quarter of an hour.
                steps[i] = unchecked(ticks[i + 1] - ticks[i]) is var step && step <= MaxHole / 100 ? step : -1;
            }

            spacing.Measure(steps, _shafts.Length > 0 ? _rows[_shafts[0]][..(steps.Length + 1)] : []);
        }

        _untilCheck = spacing.Undecided ? 4 * LookAhead : RowsBetweenChecks;
    }

    /// <summary>Decides on a first row whose step is not the usual one. False drops it.</summary>
    private bool AcceptIrregular()
    {
        var ticks = Ticks;
        if (!_started)
        {
            _started = ticks.Length < 3 || Follows(ticks[0], ticks[1]) || !Follows(ticks[1], ticks[2]);
            _anchor = _started ? (ticks[0], FirstTime(ticks[0])) : default;
            return _started;
        }

        if (IsStray(ticks))
        {
            return false;
        }

        if (ticks.Length > 3 && !IsRegular(ticks[0], ticks[1]) && !IsRegular(ticks[1], ticks[2]) && !IsRegular(ticks[2], ticks[3]))
        {
            MeasureSpacing();
        }

        var since = TimeOf(_last);
        var step = StepTo(ticks[0]);
        _anchor = (ticks[0], since + (since < MaxTime ? step : spacing.Period) / Second);
        return true;
    }

    private double FirstTime(long tick)
    {
        var (time, near) = source.Clock switch
        {
            ClockKind.Device => (0, 0),
            ClockKind.Logged => (unchecked(tick - (origin.Value ??= tick)) / Second, 0),
            _ => (tick / Second, _rows[SourceColumn.Host][0]),
        };
        return Math.Abs(time - near) < MaxHole / Second ? time : near;
    }

    /// <summary>Whether it repeats the last stamp, or one of the next rows follows the last one better.</summary>
    private bool IsStray(ReadOnlySpan<long> ticks)
    {
        var step = _wrap.Between(_last, ticks[0]);
        for (var ahead = 1; ahead <= 3 && ahead < ticks.Length; ahead++)
        {
            if (Follows(_last, ticks[ahead]) && (!Follows(_last, ticks[0]) || step > _wrap.Between(_last, ticks[ahead])))
            {
                return true;
            }
        }

        return step >= 0 && step < spacing.MinStep;
    }

    /// <summary>The time that passed until the first row. The shafts' readings and the arrivals tell what the clock cannot.</summary>
    private double StepTo(long tick)
    {
        var step = _wrap.Between(_last, tick);
        if (_reopened)
        {
            return Interrupt(step, tick < _last);
        }

        if (IsRegular(_last, tick))
        {
            return step;
        }

        var carriesOn = ShaftsCarryOn();
        if (Follows(_last, tick))
        {
            return Bridge(step, carriesOn is true);
        }

        if (tick < _last && carriesOn is not false && _wrap.TryLearn((double)_last - tick + spacing.Period, spacing.MaxRegular))
        {
            return Math.Clamp(_wrap.Between(_last, tick), spacing.MinStep, 2 * spacing.MaxRegular);
        }

        // Across a shorter hole, a wrapping count may carry on by chance.
        var farOff = step is < 0 or > Second && (source.Clock != ClockKind.Device || IsAstray(step, Waited()));
        if (carriesOn is true && farOff)
        {
            next.End(Break.Skip);
            return ClockSet(tick, spacing.Period);
        }

        return Interrupt(step, tick < _last);
    }

    private double Bridge(double step, bool carriesOn)
    {
        if (carriesOn && step < 2.5 * spacing.Period && source.Clock != ClockKind.Polled)
        {
            spacing.TakeAsRounded();
        }
        else
        {
            CountLost(step);
        }

        return step;
    }

    /// <summary>Ends the stretch at a hole or a reboot, and returns the time that passed.</summary>
    private double Interrupt(double step, bool wentBack)
    {
        var waited = Waited();
        var (rebooted, ranAhead) = (step < 0, step > MaxHole);
        if (source.Clock == ClockKind.Device)
        {
            step += _wrap.Modulus > 0 ? _wrap.Modulus * Math.Max(0, Math.Round((waited - step) / _wrap.Modulus)) : 0;
            ranAhead |= IsAstray(step, waited) && step > waited && !wentBack;
            rebooted |= IsAstray(step, waited) && !ranAhead;
        }
        else if (source.Clock == ClockKind.Logged)
        {
            // With no second clock to ask, a wrap that hides a long hole is less likely than a reboot.
            rebooted |= wentBack && step > Math.Min(60 * Second, _wrap.Modulus / 4);
        }

        var cause = Break.Hole;
        cause |= rebooted || ranAhead ? Break.ClockLost : cause;
        cause |= rebooted || (_reopened && source.Clock != ClockKind.Device) ? Break.PowerLost : cause;
        _reopened = false;
        MeasureSpacing();
        next.End(cause);
        if (rebooted)
        {
            damage.Reboot(_lastArrival, source.Name);
            return Math.Max(waited, spacing.Period);
        }

        // A device's clock also runs ahead where the rows before had waited in a buffer, but not by minutes.
        if (step > MaxHole || (ranAhead && step - waited > 60 * Second))
        {
            step = ClockSet(Ticks[0], Math.Max(waited, spacing.Period));
        }

        damage.Hole(_lastArrival, step / Second, source.Name);
        CountLost(step);
        return Math.Max(step, spacing.MinStep);
    }

    private double ClockSet(long tick, double step)
    {
        var seconds = ((double)tick - _last - step) / Second;
        damage.WrongClock(
            _lastArrival, source.Name, $"The clock of {source.Name} jumped by {seconds:0.###} s. Times carry on as if it had not.");
        return step;
    }

    private void CountLost(double step) =>
        damage.LostSamples += spacing.CountsRows ? Math.Max(0, (long)Math.Round(step / spacing.Period) - 1 - _dropped) : 0;

    private bool? ShaftsCarryOn()
    {
        bool? any = null;
        for (var n = 0; n < _shafts.Length && any is not true; n++)
        {
            any = RowSpacing.CarriesOn(_lastValues[n], _rows[_shafts[n]]) ?? any;
        }

        return any;
    }

    /// <summary>By the host's clock. A log has none.</summary>
    private double Waited() =>
        source.Clock == ClockKind.Logged ? 0 : Math.Clamp((_rows[SourceColumn.Host][0] - _lastArrival) * Second, 0, MaxHole);

    // Beyond any latency, and beyond the error of a ceramic resonator.
    private static bool IsAstray(double step, double waited) => Math.Abs(step - waited) > 0.5 * Second + 0.02 * waited;

    private bool IsRegular(long earlier, long later) => Follows(earlier, later) && _wrap.Between(earlier, later) <= spacing.MaxRegular;

    private bool Follows(long earlier, long later) =>
        _wrap.Between(earlier, later) is var step && step >= spacing.MinStep && step <= spacing.MaxBridge;
}
