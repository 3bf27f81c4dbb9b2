namespace Cardan.Core.Timing;

/// <summary>What became of a reading that missed its prediction, as the rows after it tell.</summary>
internal enum Departure
{
    /// <summary>It is near the prediction once unwrapped, or the shaft itself changed its speed.</summary>
    Motion,

    /// <summary>It repeats the last reading, and a later one catches up.</summary>
    Stale,

    /// <summary>Later readings come back to the prediction.</summary>
    Outlier,

    /// <summary>Later readings stay off by as much.</summary>
    Step,
}

/// <summary>One shaft's next rows, the first of which is in question.</summary>
/// <param name="since">When the last good row was read.</param>
/// <param name="period">The time between the last two good rows.</param>
internal readonly ref struct LookAhead(
    ShaftCounter shaft, ReadOnlySpan<double> time, ReadOnlySpan<double> readings, double since, double period)
{
    // Outliers may come in a run of up to this many rows.
    private const int Rows = 4;

    private readonly ReadOnlySpan<double> _time = time;
    private readonly ReadOnlySpan<double> _readings = readings;

    public double Miss => MissAt(0);

    /// <summary>How far the shaft should have gone.</summary>
    public double Due => shaft.Speed * (_time[0] - since);

    /// <summary>Acceleration takes the shaft from its prediction as the square of the time.</summary>
    public double Tolerance
    {
        get
        {
            var pace = _time.Length > Rows ? (_time[Rows] - _time[0]) / Rows : 0;
            var stretch = Math.Max(1, (_time[0] - since) / Math.Max(period, pace));
            return shaft.Tolerance * stretch * (stretch + 1) / 2;
        }
    }

    /// <summary>Whether the next row is off as well.</summary>
    public bool Lasts => _time.Length > 1 && Math.Abs(MissAt(1)) > 3 * Tolerance;

    /// <summary>Whether it or the last reading is within one row's travel of where a count starts: 0, or minus its end.</summary>
    public bool TouchesStart
    {
        get
        {
            var near = Math.Abs(Due) + Tolerance;
            var (last, now) = (shaft.LastReading, _readings[0]);
            return Math.Min(Math.Abs(now), Math.Abs(last)) <= near || Math.Abs(now + last) <= near;
        }
    }

    /// <summary>By how much the reading fell against the shaft's motion, with no unwrapping.</summary>
    public double Fall
    {
        get
        {
            var fall = shaft.LastReading + Due - _readings[0];
            return shaft.Speed == 0 ? Math.Abs(fall) : Math.CopySign(1, shaft.Speed) * fall;
        }
    }

    public Departure Classify()
    {
        if (IsStale() || StillLags())
        {
            return Departure.Stale;
        }

        var (miss, tolerance) = (Miss, Tolerance);
        if (Math.Abs(miss) <= shaft.Tolerance)
        {
            return Departure.Motion;
        }

        if (_time.Length <= Rows)
        {
            return Math.Abs(miss) <= tolerance ? Departure.Motion : Departure.Outlier;
        }

        var stays = true;
        for (var i = 1; i <= Rows; i++)
        {
            // Just after a gap, curving motion may also cross the prediction a few rows on.
            var comesBack = i == 1 || Math.Abs(miss) > tolerance;
            if (comesBack && Math.Abs(MissAt(i)) < Math.Min(Math.Abs(miss) / 2, tolerance * (i + 1) * (i + 2) / 2))
            {
                return Departure.Outlier;
            }

            stays &= i > 2 || Math.Abs(shaft.Range.Shortest(MissAt(i) - miss)) < Math.Abs(miss) / 2;
        }

        if (stays && Math.Abs(miss) > tolerance && StepsFromEarlierRow(miss))
        {
            return Departure.Step;
        }

        // A shaft can stop dead within a sample, but it cannot change its speed by much more than that.
        return Math.Abs(miss) > 20 * tolerance + Math.Abs(Due) ? Departure.Outlier : Departure.Motion;
    }

    /// <summary>Holds the rows ahead against the last row but one, since the last one may have been the wrong one.</summary>
    private bool StepsFromEarlierRow(double miss)
    {
        var speed = shaft.Range.Shortest(_readings[2] - _readings[0]) / (_time[2] - _time[0]);
        var earlier = shaft.Values.Before - shaft.Offset + speed * (_time[0] - since + period);
        return Math.Abs(shaft.Range.Shortest(_readings[0] - earlier)) > Math.Abs(miss) / 2;
    }

    /// <summary>A sensor that missed one renewal may stay a row behind, until a double step.</summary>
    private bool StillLags()
    {
        var step = shaft.Speed * (_time.Length > 1 ? _time[1] - _time[0] : period);
        var lags = shaft.WasStale && Math.Abs(step) > shaft.StaleTolerance && Miss / step is < -0.5 and > -1.5;
        for (var i = 1; lags && i <= Rows && i < _time.Length; i++)
        {
            if ((MissAt(i) - MissAt(i - 1)) / step > 0.5)
            {
                return true;
            }
        }

        return false;
    }

    private bool IsStale()
    {
        var fresh = _readings.IndexOfAnyExcept(_readings[0]);
        var catchesUp = fresh > 0 ? Math.Abs(MissAt(fresh)) < 0.6 * Math.Abs(shaft.Speed) * (_time[fresh] - since) : _time.Length <= Rows;
        return _readings[0] + shaft.Offset == shaft.Values.Last && Math.Abs(Due) > shaft.StaleTolerance && catchesUp;
    }

    private double MissAt(int row) => shaft.Miss(_readings[row], _time[row] - since);
}
