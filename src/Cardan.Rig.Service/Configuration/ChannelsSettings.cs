using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Cardan.Core.Comparison;

namespace Cardan.Rig.Service.Configuration;

internal sealed record ChannelsSettings
{
    [Description("The encoder on the motor's shaft.")]
    public EncoderSettings Input { get; init; } = new();

    [Description("The encoder on the driven shaft.")]
    public EncoderSettings Output { get; init; } = new();
}

internal sealed record EncoderSettings : IValidatableObject
{
    [Description("Counts in one turn, after quadrature: four times the encoder's lines. For a column in degrees it gives the resolution.")]
    [Range(4, 1e12)]
    public long CountsPerRev { get; init; } = 16384;

    [Description("The counter's modulus, such as 65536 for a 16-bit counter. Left out, it is the protocol's, or else 2³².")]
    [Range(4, 1e15)]
    public long? Wrap { get; init; }

    [Description("Whether it counts down when the shaft turns forward.")]
    public bool Reverse { get; init; }

    [Description("Whether its zero survives a power cycle, as an absolute encoder's does. A calibration carries over only then.")]
    public bool KeepsZero { get; init; }

    [Description("The encoder's turns for one turn of its shaft, where a gear or a belt drives it.")]
    [Range(1e-3, 1e4)]
    public double GearRatio { get; init; } = 1;

    [Description("How much older a reading is than its time stamp, in µs, as when two sensors are read in turn.")]
    [Range(-1e5, 1e5)]
    public double DelayUs { get; init; }

    public ShaftEncoder ToEncoder() =>
        new(CountsPerRev) { Wrap = Wrap, Reverse = Reverse, KeepsZero = KeepsZero, GearRatio = GearRatio, Delay = DelayUs * 1e-6 };

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        // The highest count in place of the modulus would lose one count at each wrap, and nothing else would show it.
        if (Wrap is { } wrap and (255 or 65535 or uint.MaxValue) && wrap != CountsPerRev)
        {
            yield return new($"This is the highest count, not the number of counts: write {wrap + 1}.", [nameof(Wrap)]);
        }
    }
}
