using Cardan.Core.Comparison;

namespace Cardan.Rig.Service.Runs;

/// <summary>
/// Ever fewer of a run's revolutions, so that a month is plotted as quickly as a minute. Each level keeps, of each full block of the
/// level below, the ends and the revolutions in which a figure is highest or lowest. No peak is lost.
/// </summary>
internal static class Outline
{
    /// <summary>Each level has at most this share of the one below.</summary>
    public const int Thinning = 10;

    private const int LevelShift = 52;

    private static readonly Func<Revolution, double?>[] Figures =
    [
        revolution => revolution.SpeedRpm,
        revolution => revolution.EquivalentAngleDeg,
        revolution => revolution.Peaks?.Measured.OmegaMax - revolution.Peaks?.Measured.OmegaMin,
        revolution => revolution.Peaks?.Theory.OmegaMax - revolution.Peaks?.Theory.OmegaMin,
        revolution => revolution.Peaks?.Measured.EpsilonPeak,
        revolution => revolution.Peaks?.Theory.EpsilonPeak,
        revolution => revolution.Peaks?.EpsilonResidualRms,
        revolution => revolution.Peaks?.Measured.TorqueAmplitudeNm,
        revolution => revolution.Peaks?.Theory.TorqueAmplitudeNm,
        revolution => revolution.Peaks?.SensorTorqueAmplitudeNm,
    ];

    public static long Key(int level, long timeUs) => ((long)level << LevelShift) + timeUs;

    /// <summary>In the order of their times.</summary>
    public static Revolution[] Extremes(IReadOnlyList<Revolution> block) =>
    [
        .. Figures.SelectMany(figure => new[] { block.MinBy(figure)!, block.MaxBy(figure)! })
            .Concat([block[0], block[^1]])
            .DistinctBy(revolution => revolution.Number)
            .OrderBy(revolution => revolution.Number),
    ];

    public static byte[] Encode(ColumnWriter writer, IReadOnlyList<Revolution> block)
    {
        writer.Write(block.Count);
        writer.Write(block.Select(revolution => revolution.Number).ToArray());
        return RevolutionBlock.Encode(writer, block);
    }

    /// <exception cref="InvalidDataException">The blob is damaged.</exception>
    public static Revolution[] Decode(ColumnReader reader, byte[] data)
    {
        reader.Load(data);
        var numbers = new long[reader.Read(1, RevolutionBlock.MaxRevolutions)];
        reader.Read(numbers.AsSpan());
        return [.. RevolutionBlock.Read(reader).Zip(numbers, (revolution, number) => revolution with { Number = number })];
    }
}
