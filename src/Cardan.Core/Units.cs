namespace Cardan.Core;

/// <summary>Conversions between the bench's everyday units and the radians and seconds used inside.</summary>
public static class Units
{
    /// <summary>Degrees to radians.</summary>
    public static double Radians(double degrees) => degrees * (Math.PI / 180);

    /// <summary>Radians to degrees.</summary>
    public static double Degrees(double radians) => radians * (180 / Math.PI);

    /// <summary>Revolutions per minute to rad/s.</summary>
    public static double Omega(double rpm) => rpm * (Math.PI / 30);

    /// <summary>Rad/s to revolutions per minute.</summary>
    public static double Rpm(double omega) => omega * (30 / Math.PI);

    /// <summary>An angle from 0 up to 2π.</summary>
    internal static double WithinTurn(double radians) => radians - Math.Tau * Math.Floor(radians / Math.Tau);
}
