namespace Cardan.Rig.Drivers.Text;

/// <summary>A date as days from 1970. One such as <c>01/02/2026</c> has two readings, and either is null where it makes no date.</summary>
/// <param name="DayFirst">The only reading, for most forms.</param>
/// <param name="DayLater">As month, day and year between slashes; as year, month and day between dashes.</param>
internal readonly record struct WrittenDate(int? DayFirst, int? DayLater)
{
    private const int FirstYear = 1900, LastYear = 2200;

    /// <summary>Stands in for a year that is not written. It has a 29 February.</summary>
    private const int AnyYear = 2000;

    private static readonly int UnixEpoch = DateOnly.FromDateTime(DateTime.UnixEpoch).DayNumber;

    private static ReadOnlySpan<byte> Months => "janfebmaraprmayjunjulaugsepoctnovdec"u8;

    public static bool TryParse(ReadOnlySpan<byte> cell, out WrittenDate date)
    {
        var text = new TextCursor(cell);
        return TryTake(ref text, out date) && text.Rest.IsEmpty;
    }

    /// <summary>Leaves the text as it was if no date comes next.</summary>
    public static bool TryTake(ref TextCursor text, out WrittenDate date)
    {
        var trial = text;
        date = trial.Digits == 0 ? AfterMonthName(ref trial) : AfterNumber(ref trial);
        var found = date != default;
        text = found ? trial : text;
        return found;
    }

    /// <summary>The days to another date, by the reading that puts the two closer. Null if no reading fits both.</summary>
    public int? DaysTo(WrittenDate next)
    {
        var one = next.DayFirst - DayFirst;
        var other = next.DayLater - DayLater;
        return one is null || (other is not null && Math.Abs(other.Value) < Math.Abs(one.Value)) ? other : one;
    }

    private static WrittenDate Only(int? day) => new(day, day);

    private static int? Day(int year, int month, int day)
    {
        year += year < 100 ? 2000 : 0;
        return year is >= FirstYear and <= LastYear && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateOnly(year, month, day).DayNumber - UnixEpoch
            : null;
    }

    private static bool TakeMonthName(ref TextCursor text, out int month)
    {
        for (month = 1; month <= 12; month++)
        {
            if (text.Take(Months.Slice(3 * (month - 1), 3)))
            {
                text.Skip(text.Rest.IndexOfAnyExceptInRange((byte)'a', (byte)'z') is >= 0 and var rest ? rest : text.Rest.Length);
                return true;
            }
        }

        return false;
    }

    /// <summary><c>Jan 31, 2026</c>, or a system log's <c>Jan 31</c>.</summary>
    private static WrittenDate AfterMonthName(ref TextCursor text)
    {
        if (!TakeMonthName(ref text, out var month) || !text.Take(" "u8))
        {
            return default;
        }

        text.Take(" "u8);
        if (!text.TakeNumber(1, 2, out var day))
        {
            return default;
        }

        var further = text;
        further.Take(","u8);
        if (further.Take(" "u8) && further.TakeNumber(4, 4, out var year))
        {
            text = further;
            return Only(Day(year, month, day));
        }

        return Only(Day(AnyYear, month, day));
    }

    private static WrittenDate AfterNumber(ref TextCursor text)
    {
        var digits = text.Digits;
        if (digits == "20260131".Length)
        {
            return Only(Day(text.TakeDigits(4), text.TakeDigits(2), text.TakeDigits(2)));
        }

        if (!text.TakeNumber(1, 4, out var first))
        {
            return default;
        }

        // pandas writes an elapsed time so.
        if (text.Take(" days"u8))
        {
            return Only(first);
        }

        if (text.Rest is not [(byte)'-' or (byte)'/' or (byte)'.' or (byte)' ', ..])
        {
            return default;
        }

        var mark = text.Rest[..1];
        text.Skip(1);
        var isNamed = TakeMonthName(ref text, out var second);
        var hasSecond = isNamed || (mark[0] != ' ' && text.TakeNumber(1, 2, out second));
        var lastDigits = hasSecond && text.Take(mark) ? text.Digits : 0;
        if (lastDigits == 0 || !text.TakeNumber(1, 4, out var third))
        {
            return default;
        }

        return (digits, (char)mark[0], lastDigits) switch
        {
            (4, _, _) => Only(Day(first, second, third)),
            (_, _, not (2 or 4)) => default,
            _ when isNamed || mark[0] == '.' => Only(Day(third, second, first)),
            (_, '-', 2) => new(Day(third, second, first), Day(first, second, third)),
            _ => new(Day(third, second, first), Day(third, first, second)),
        };
    }
}
