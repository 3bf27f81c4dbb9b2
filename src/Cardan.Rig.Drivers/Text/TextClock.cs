namespace Cardan.Rig.Drivers.Text;

/// <summary>Turns the dates and times of day of successive rows into ticks that go on through midnight.</summary>
/// <param name="hasDateColumn">Whether each row gives its date in a field of its own.</param>
internal sealed class TextClock(bool hasDateColumn)
{
    private WrittenDate? _date;
    private long _day;
    private long? _time;

    /// <summary>In ns from 1970, or with no date from the midnight before the first row.</summary>
    public long Tick => _day * ClockText.DayNs + (_time ?? 0);

    public bool TryTakeDate(ReadOnlySpan<byte> cell) => WrittenDate.TryParse(cell, out var date) && TryMoveTo(date);

    public bool TryTakeTime(ReadOnlySpan<byte> cell)
    {
        if (!ClockText.TryParse(cell, out var clock) || (clock.Date is { } date && !TryMoveTo(date)))
        {
            return false;
        }

        // With no date, the day is the one that puts this row nearest to the last. So a wild stamp leaves no trace in the next.
        var isDated = hasDateColumn || clock.Date is not null;
        var periods = isDated || _time is null ? 0 : (long)Math.Round((double)(_time.Value - clock.TimeNs) / clock.PeriodNs);
        _time = clock.TimeNs + periods * clock.PeriodNs;
        return true;
    }

    // Only the days between rows matter, so 01/02/2026 need not be settled: where it changes, one reading moves by a day.
    private bool TryMoveTo(WrittenDate date)
    {
        if ((_date is { } last ? _day + last.DaysTo(date) : date.DayFirst ?? date.DayLater) is not { } day)
        {
            return false;
        }

        _day = day;
        _date = date;
        return true;
    }
}
