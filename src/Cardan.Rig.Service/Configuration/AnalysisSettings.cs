using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Cardan.Core.Comparison;

namespace Cardan.Rig.Service.Configuration;

internal sealed record AnalysisSettings
{
    [Description("A fixed cut-off for ω and ε, in Hz. Left out, it follows the signal.")]
    [Range(0.01, 1e6)]
    public double? BandwidthHz { get; init; }

    [Description("How far each true break angle and yoke phase may be from the configured one, in degrees.")]
    [Range(0.0, 45)]
    public double GeometryToleranceDeg { get; init; } = 0.25;

    [Description("The largest false order that the two encoders together can make, in degrees. Left out, the data set it.")]
    [Range(0.0, 45)]
    public double? EncoderAccuracyDeg { get; init; }

    [Description("The highest speed that the bench can reach. It rules out a reading that wraps unseen between two samples.")]
    [Range(0, 1e7, MinimumIsExclusive = true)]
    public double? HighestSpeedRpm { get; init; }

    [Description("A file written by 'cardan calibrate', relative to this file. Its content is stored with each run.")]
    [StringLength(1000, MinimumLength = 1)]
    public string? Calibration { get; init; }
}

internal sealed record AlarmSettings : IValidatableObject
{
    private static readonly AlarmLimits Defaults = new();

    [Description("The measured peak |ε| of the output shaft, in rad/s².")]
    [Range(0, 1e12, MinimumIsExclusive = true)]
    public double? OutputEpsilon { get; init; } = Defaults.OutputEpsilon;

    [Description("The model's peak |ε| of a shaft between two joints, in rad/s².")]
    [Range(0, 1e12, MinimumIsExclusive = true)]
    public double? IntermediateEpsilon { get; init; } = Defaults.IntermediateEpsilon;

    [Description("Half the peak-to-peak inertial torque in a revolution, in N·m.")]
    [Range(0, 1e12, MinimumIsExclusive = true)]
    public double? TorqueAmplitudeNm { get; init; }

    [Description("The RMS of measured minus theoretical ε in a revolution, in rad/s².")]
    [Range(0, 1e12, MinimumIsExclusive = true)]
    public double? EpsilonResidual { get; init; }

    [Description("The input's speed in either direction.")]
    [Range(0, 1e12, MinimumIsExclusive = true)]
    public double? SpeedRpm { get; init; }

    [Description("The fraction by which a value must fall below its limit before the alarm clears.")]
    [Range(0.0, 1, MaximumIsExclusive = true)]
    public double Hysteresis { get; init; } = Defaults.Hysteresis;

    [Description("An address that gets a POST for each alarm and fault. It is a secret: better given as CARDAN_Alarms__WebhookUrl.")]
    [PasswordPropertyText]
    public string? WebhookUrl { get; init; }

    /// <summary>Null where the key is left out or empty.</summary>
    internal string? Webhook => string.IsNullOrEmpty(WebhookUrl) ? null : WebhookUrl;

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext) =>
        Webhook is null || (Uri.TryCreate(Webhook, UriKind.Absolute, out var url) && url.Scheme is "http" or "https")
            ? []
            : [new("Write the whole address, with http:// or https:// before it.", [nameof(WebhookUrl)])];

    // A record would print the address.
    public override string ToString() => ToLimits().ToString();

    public AlarmLimits ToLimits() => new()
    {
        OutputEpsilon = OutputEpsilon,
        IntermediateEpsilon = IntermediateEpsilon,
        TorqueAmplitude = TorqueAmplitudeNm,
        EpsilonResidual = EpsilonResidual,
        SpeedRpm = SpeedRpm,
        Hysteresis = Hysteresis,
    };
}
