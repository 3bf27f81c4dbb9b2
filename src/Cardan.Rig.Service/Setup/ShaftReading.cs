using Cardan.Core;
using Cardan.Core.Sampling;
using Cardan.Rig.Service.Acquisition;
using Cardan.Rig.Service.Configuration;
using Cardan.Rig.Service.Pages;

namespace Cardan.Rig.Service.Setup;

/// <summary>What a shaft's encoder shows now.</summary>
/// <param name="Value">As the device sent it.</param>
/// <param name="Degrees">Within one turn of the shaft, after any reversal and gear, as <c>InputZeroDeg</c> takes it.</param>
internal sealed record ShaftReading(double Value, double Degrees, string Text)
{
    private const double StaleSeconds = 2;

    /// <summary>By <c>input</c> and <c>output</c>. A silent one is left out, unless it is meant to be silent at rest.</summary>
    public static Dictionary<string, ShaftReading> Of(LiveBench bench)
    {
        var configuration = bench.NextConfiguration;
        bool IsCurrent(ChannelReading reading) =>
            reading.AgeSeconds < StaleSeconds
                || configuration.Devices.Any(device => device.Port == reading.Port && device.SilenceSeconds == 0);

        return bench.Readings().Where(reading => reading.Channel is "input" or "output" && IsCurrent(reading)).ToDictionary(
            reading => reading.Channel,
            reading => Of(reading, reading.Channel == "input" ? configuration.Channels.Input : configuration.Channels.Output));
    }

    /// <exception cref="BadInputException">No such channel has been read.</exception>
    public static ChannelReading ChannelOf(LiveBench bench, string shaft) =>
        bench.Readings().FirstOrDefault(reading => reading.Channel == shaft)
        ?? throw new BadInputException($"The bench has no reading of '{shaft}'.");

    private static ShaftReading Of(ChannelReading reading, EncoderSettings encoder)
    {
        var perTurn = HandTurn.FullTurn(reading.Unit) ?? encoder.CountsPerRev;
        var turns = (encoder.Reverse ? -1 : 1) * reading.Value / (perTurn * encoder.GearRatio);
        var degrees = Math.Round(360 * (turns - Math.Floor(turns)), 3);
        var angle = $"{Wording.Fixed(degrees, 1)}°";
        return new(reading.Value, degrees, reading.Unit == ChannelUnit.Counts ? $"{Wording.Fixed(reading.Value, 0)} · {angle}" : angle);
    }
}
