using Cardan.Core.Sampling;

namespace Cardan.Rig.Drivers;

/// <summary>An inclinometer's axis or an absolute encoder, read as a joint's break angle.</summary>
/// <param name="countsPerTurn">The raw value starts again after this many.</param>
internal sealed class AngleSensor(int countsPerTurn, Channel channel, UnitSettings settings)
{
    private readonly double _straight = (settings.OffsetDeg ?? 0) * countsPerTurn / 360;

    public Channel Channel { get; } = channel with
    {
        Unit = ChannelUnit.Degrees,
        Scale = Sign(settings) * 360.0 / countsPerTurn,
        Offset = -Sign(settings) * (settings.OffsetDeg ?? 0),
    };

    /// <summary>
    /// The reading within half a turn of the straight joint's, so that a sensor mounted upside down does not jump at ±180°.
    /// </summary>
    public double NearStraight(double raw) => raw - countsPerTurn * Math.Round((raw - _straight) / countsPerTurn);

    private static int Sign(UnitSettings settings) => settings.Reverse == true ? -1 : 1;
}
