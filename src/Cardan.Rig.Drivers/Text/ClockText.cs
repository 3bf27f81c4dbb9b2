namespace Cardan.Rig.Drivers.Text;

/// <summary>A time as people write it, with or without its date: <c>2026-01-31T10:30:00.125Z</c>, <c>9:15:00,5 PM</c>.</summary>
/// <param name="TimeNs">From midnight; from midnight in UTC where a zone is given.</param>
/// <param name="PeriodNs">After which such a text starts again if it has no date: a day, or an hour for minutes and seconds alone.</param>
internal readonly record struct ClockText(WrittenDate? Date, long TimeNs, long PeriodNs)
{
    public const long DayNs = 24 * HourNs;

    private const long SecondNs = 1_000_000_000;
    private const long MinuteNs = 60 * SecondNs;
    private const long HourNs = 60 * MinuteNs;
    private const int NsDigits = 9;

    public static bool TryParse(ReadOnlySpan<byte> cell, out ClockText clock)
    {
        var text = new TextCursor(cell);
        return TryTake(ref text, isCell: true, out clock) && text.Rest.IsEmpty;
    }

    /// <summary>The length of the time of day that a line starts with, or 0. It takes nothing that could be the next field.</summary>
    public static int LengthAtStart(ReadOnlySpan<byte> line)
    {
        var text = new TextCursor(line);
        return line.Contains((byte)':') && TryTake(ref text, isCell: false, out var clock) && clock.PeriodNs == DayNs
            ? line.Length - text.Rest.Length
            : 0;
    }

    private static bool TryTake(ref TextCursor text, bool isCell, out ClockText clock)
    {
        clock = default;
        WrittenDate? date = WrittenDate.TryTake(ref text, out var written) ? written : null;
        if (date is not null && !(text.TakeAny("T_ "u8) || (isCell && text.Take(", "u8))))
        {
            return false;
        }

        if (!text.TakeNumber(1, 3, out var first) || !text.Take(":"u8) || !text.TakeNumber(2, 2, out var second) || second >= 60)
        {
            return false;
        }

        // Without decimals, 13:58 may as well be hours and minutes.
        if (!text.Take(":"u8))
        {
            var fraction = TakeFraction(ref text, isCell);
            clock = new(null, first * MinuteNs + second * SecondNs + fraction ?? 0, HourNs);
            return date is null && fraction is not null;
        }

        // 60 is a leap second, or 59.9996 rounded.
        if (!text.TakeNumber(2, 2, out var seconds) || seconds > 60)
        {
            return false;
        }

        var withinHour = second * MinuteNs + seconds * SecondNs + (TakeFraction(ref text, isCell) ?? 0);
        var hour = TakeHalfOfDay(ref text) is { } noon ? first % 12 + noon : first;
        clock = new(date, hour * HourNs + withinHour - TakeZone(ref text, isCell), DayNs);
        return true;
    }

    private static long? TakeFraction(ref TextCursor text, bool isCell)
    {
        var trial = text;
        var hasMark = trial.TakeAny(isCell ? ".,"u8 : "."u8) || (trial.Take(":"u8) && trial.Digits == 3);
        var digits = trial.Digits;
        if (!hasMark || digits == 0)
        {
            return null;
        }

        var kept = Math.Min(digits, NsDigits);
        var fraction = trial.TakeDigits(kept) * (long)Numeral.PowersOfTen[NsDigits - kept];
        trial.Skip(digits - kept);
        text = trial;
        return fraction;
    }

    /// <summary>The hour at which the named half of the day begins.</summary>
    private static int? TakeHalfOfDay(ref TextCursor text)
    {
        var trial = text;

        // Newer locale data put a narrow no-break space here.
        _ = trial.Take(" "u8);
        trial.Skip(trial.Rest.StartsWith("\u202F"u8) ? 3 : 0);
        var isAfternoon = trial.Take("PM"u8);
        if (!(isAfternoon || trial.Take("AM"u8)) || (trial.Rest is [var next, ..] && char.IsAsciiLetter((char)next)))
        {
            return null;
        }

        text = trial;
        return isAfternoon ? 12 : 0;
    }

    /// <summary>How far the zone is ahead of UTC, in ns.</summary>
    private static long TakeZone(ref TextCursor text, bool isCell)
    {
        if (text.Take("Z"u8) || text.Take(" UTC"u8))
        {
            return 0;
        }

        var trial = text;
        _ = isCell && trial.Take(" "u8);
        var sign = trial.Rest.StartsWith((byte)'-') ? -1 : 1;
        if (!trial.TakeAny("+-"u8) || trial.Digits is not (2 or 4))
        {
            return 0;
        }

        var offset = trial.TakeDigits(2) * HourNs;
        trial.Skip(trial.Rest is [(byte)':', >= (byte)'0' and <= (byte)'9', ..] ? 1 : 0);
        offset += trial.TakeNumber(2, 2, out var minutes) ? minutes * MinuteNs : 0;
        text = trial;
        return sign * offset;
    }
}
