using System.Globalization;
using Cardan.Core.Kinematics;

namespace Cardan.Core.Comparison.Judgement;

/// <summary>Numbers for sentences: a few digits, no exponent, and the same in every locale.</summary>
internal static class NumberText
{
    public static string Of(double value, int digits = 3)
    {
        var decimals = value == 0 ? 0 : Math.Clamp(digits - 1 - (int)Math.Floor(Math.Log10(Math.Abs(value))), 0, 6);
        return (Math.Round(value, decimals) + 0.0).ToString("0.######", CultureInfo.InvariantCulture);
    }

    public static string Mrad(double radians) => $"{Of(Math.Round(1e3 * radians, 4))} mrad";

    public static string Hz(double omega) => $"{Of(omega / Math.Tau)} Hz";

    /// <summary>The equivalent angle of an order 2.</summary>
    public static string Angle(double second, int decimals = 2) => Deg(Driveline.EquivalentAngleOf(Math.Max(0, second)), decimals);

    public static string Rpm(double omega) => $"{Of(Units.Rpm(omega))} rpm";

    public static string Deg(double radians, int decimals = 2) =>
        (Math.Round(Units.Degrees(radians), decimals) + 0.0).ToString(CultureInfo.InvariantCulture) + "°";

    public static string Count(double count, string noun) =>
        count.ToString("0", CultureInfo.InvariantCulture) + $" {noun}{(count == 1 ? "" : "s")}";
}
