using System.Globalization;
using System.Text;
using Cardan.Core.Kinematics;
using Cardan.Core.Sampling;

namespace Cardan.Rig.Drivers.Text;

/// <summary>What one field of a line holds: a time, a channel's value, or nothing of use.</summary>
/// <param name="Name">The name in its standard spelling.</param>
/// <param name="Channel">The channel, if it is one.</param>
/// <param name="TimeExponent">For a time, the power of ten that turns its unit into ns.</param>
internal sealed record Column(string Name, Channel? Channel = null, int? TimeExponent = null)
{
    public const string Choices =
        "time_s, time_ms, time_us, time_100ns, time_ns; time and date, for a clock's text; " +
        "input and output (counts), or with _deg, _rad or _rev; " +
        "angle1_deg, angle2_deg, …; torque_nm; skip";

    public static Column Skip { get; } = new("skip");

    /// <summary>A time of day as text, with or without its date.</summary>
    public static Column Clock { get; } = new("time");

    /// <summary>The date of a <see cref="Clock"/>, where that has a field of its own.</summary>
    public static Column Date { get; } = new("date");

    public bool IsTime => TimeExponent is not null || ReferenceEquals(this, Clock);

    public bool IsUsed => Channel is not null || TimeExponent is not null || IsText;

    public bool IsText => ReferenceEquals(this, Clock) || ReferenceEquals(this, Date);

    public bool IsCount => Channel is { Unit: ChannelUnit.Counts };

    /// <summary>The name without its unit. No two columns of a line may share it.</summary>
    public string Subject => IsTime ? "time" : Channel?.Name ?? Name;

    /// <summary>The column that a name stands for, in any case and with its unit in any brackets: <c>Time (µs)</c>. Null if none.</summary>
    public static Column? Named(string name)
    {
        var word = Squeeze(name);
        return word switch
        {
            "skip" => Skip,
            "time" or "timestamp" or "datetime" => Clock,
            "date" => Date,
            "micros" => Time("us"),
            "millis" => Time("ms"),
            _ when name.Trim().Equals("times", StringComparison.OrdinalIgnoreCase) => null,
            _ when (Unit(word, "time") ?? Unit(word, "timestamp")) is { } unit => Time(unit),
            _ when (Unit(word, "input") ?? Unit(word, "in")) is { } unit => Shaft(Quantity.Input, unit),
            _ when (Unit(word, "output") ?? Unit(word, "out")) is { } unit => Shaft(Quantity.Output, unit),
            _ when Unit(word, "torque") is "nm" => new("torque_nm", new(Quantity.Torque, ChannelUnit.NewtonMetres)),
            ['a', 'n', 'g', 'l', 'e', var digit, .. var unit] when digit - '0' is >= 1 and <= Driveline.MaxJoints
                && UnitNamed(unit) is "deg" =>
                new($"angle{digit}_deg", new(Quantity.BreakAngle, ChannelUnit.Degrees, digit - '0')),
            _ => null,
        };
    }

    /// <summary>The standard spelling of a unit: empty for counts or no unit, null if it is not one of ours.</summary>
    public static string? UnitNamed(string text) => Squeeze(text) switch
    {
        "" or "count" or "counts" or "ticks" or "pulses" => "",
        "s" or "sec" or "seconds" => "s",
        "ms" or "msec" or "milliseconds" => "ms",
        "us" or "usec" or "microseconds" => "us",
        "100ns" => "100ns",
        "ns" or "nsec" or "nanoseconds" => "ns",
        "deg" or "degree" or "degrees" or "°" => "deg",
        "rad" or "radians" => "rad",
        "rev" or "revs" or "revolutions" => "rev",
        "nm" => "nm",
        _ => null,
    };

    /// <summary>Whether a label in a line stands for this column.</summary>
    public bool IsNamedBy(ReadOnlySpan<byte> label) =>
        Ascii.EqualsIgnoreCase(label, Name)
        || (Name is "input" && Ascii.EqualsIgnoreCase(label, "in"u8))
        || (Name is "output" && Ascii.EqualsIgnoreCase(label, "out"u8));

    private static string? Unit(string word, string subject) =>
        word.StartsWith(subject, StringComparison.Ordinal) ? UnitNamed(word[subject.Length..]) : null;

    private static Column? Time(string unit) => unit switch
    {
        "s" => new("time_s", TimeExponent: 9),
        "ms" => new("time_ms", TimeExponent: 6),
        "us" => new("time_us", TimeExponent: 3),
        "100ns" => new("time_100ns", TimeExponent: 2),
        "ns" => new("time_ns", TimeExponent: 0),
        _ => null,
    };

    private static Column? Shaft(Quantity shaft, string unit)
    {
        Channel? channel = unit switch
        {
            "" => new(shaft, ChannelUnit.Counts),
            "deg" => new(shaft, ChannelUnit.Degrees),
            "rad" => new(shaft, ChannelUnit.Radians),
            "rev" => new(shaft, ChannelUnit.Revolutions),
            _ => null,
        };
        return channel is null ? null : new(unit == "" ? channel.Name : $"{channel.Name}_{unit}", channel);
    }

    private static string Squeeze(string name)
    {
        var kept = new char[name.Length];
        var count = 0;
        foreach (var letter in name)
        {
            var isFiller = char.IsWhiteSpace(letter) || char.GetUnicodeCategory(letter) == UnicodeCategory.Format
                || "_-()[]{}（）/,.·*#>'\"".Contains(letter, StringComparison.Ordinal);
            if (!isFiller)
            {
                // The micro sign and the Greek mu, small and capital.
                kept[count++] = letter is '\u00b5' or '\u03bc' or '\u039c' ? 'u' : char.ToLowerInvariant(letter);
            }
        }

        return new(kept, 0, count);
    }
}
