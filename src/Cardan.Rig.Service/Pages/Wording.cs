using Cardan.Core.Comparison;

namespace Cardan.Rig.Service.Pages;

/// <summary>Results in words, with no more digits than they deserve.</summary>
internal static class Wording
{
    public const string Unknown = "—";

    private const int MostDecimals = 9;

    /// <summary>To so many significant digits, or to the unit where it has more, never with an exponent.</summary>
    public static string Digits(double? value, int digits = 4) => value is { } known ? Fixed(known, DecimalsFor(known, digits)) : Unknown;

    public static string Fixed(double value, int decimals) =>
        (Math.Round(value, decimals) + 0.0).ToString($"F{decimals}", System.Globalization.CultureInfo.InvariantCulture).Replace('-', '−');

    /// <summary>The decimals that show two digits of a standard error, which the value beside it is rounded to as well.</summary>
    public static int DecimalsFor(double number, int digits = 2) =>
        number == 0 ? digits - 1 : Math.Clamp(digits - 1 - (int)Math.Floor(Math.Log10(Math.Abs(number)) + 1e-12), 0, MostDecimals);

    public static (string Value, string Error) WithError(double value, double stdError) =>
        (Fixed(value, DecimalsFor(stdError)), Fixed(stdError, DecimalsFor(stdError)));

    /// <summary>An uncertainty is rounded up to one digit, or to two where it begins with 1 or 2, and its value to suit it.</summary>
    public static (string Value, string Uncertainty) WithUncertainty(double value, double uncertainty)
    {
        var decimals = DecimalsFor(uncertainty / 3, 1);
        var unit = uncertainty >= 30 ? Math.Pow(10, Math.Floor(Math.Log10(uncertainty / 3))) : Math.Pow(10, -decimals);
        return (Fixed(Math.Round(value / unit) * unit, decimals), Fixed(Math.Ceiling(uncertainty / unit - 1e-9) * unit, decimals));
    }

    /// <summary>Null where the value is not known.</summary>
    public static string? Uncertain(double? value, double? uncertainty, string unit) => (value, uncertainty) switch
    {
        (null, _) => null,
        ({ } known, > 0 and { } bound) when WithUncertainty(known, bound) is var both => $"{both.Value} ± {both.Uncertainty}{unit}",
        _ => $"{Digits(value)}{unit}",
    };

    /// <summary>With its whole uncertainty. An angle that the encoders' own error could have made is only a bound, rounded up.</summary>
    public static (string Value, string Error) AngleParts(EquivalentAngle? angle)
    {
        if (angle is not { Detected: true })
        {
            return (angle is null ? Unknown : $"under {Fixed(Math.Ceiling(angle.High * 100 - 1e-9) / 100, 2)}°", "");
        }

        var (value, uncertainty) = WithUncertainty(angle.Value, angle.Uncertainty);
        return ($"{value}°", $"± {uncertainty}°");
    }

    public static string Angle(EquivalentAngle? angle)
    {
        var (value, error) = AngleParts(angle);
        return $"{value} {error}".TrimEnd();
    }

    /// <summary>What stands beside an angle: the part of its uncertainty that a longer run would narrow, and the model's value.</summary>
    public static string BesideAngle(EquivalentAngle angle) =>
        (angle.Detected ? $"noise ± {WithUncertainty(0, angle.Budget?.Noise ?? 1.96 * angle.StdError).Uncertainty}° · " : "") +
        $"theory {Fixed(angle.Theory, 2)}°";

    public static string Duration(double seconds) =>
        seconds < 60 ? $"{Fixed(seconds, 1)} s" : $"{(long)seconds / 3600}:{(long)seconds / 60 % 60:00}:{(long)seconds % 60:00}";

    public static string Timing(TimingBasis basis) => basis switch
    {
        TimingBasis.SharedClock => "One shared clock",
        TimingBasis.DeviceClocks => "Each device's own clock",
        _ => "The host's clock",
    };

    public static Finding Verdict(Verdict? verdict) => verdict switch
    {
        Core.Comparison.Verdict.Agrees => new(Tone.Good, "Agrees"),
        Core.Comparison.Verdict.Disagrees => new(Tone.Bad, "Disagrees"),
        null => new(Tone.Neutral, Unknown),
        _ => new(Tone.Warning, "Inconclusive"),
    };

    public static string Bytes(long bytes) => bytes < 1e9 ? $"{Digits(bytes / 1e6, 2)} MB" : $"{Digits(bytes / 1e9, 2)} GB";

    public static string Count(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";
}
