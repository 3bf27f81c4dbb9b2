namespace Cardan.Core.Comparison;

/// <summary>Whether the bench behaves as the model says.</summary>
public enum Verdict
{
    /// <summary>The data cannot tell.</summary>
    Inconclusive,

    /// <summary>The difference is within noise, the geometry's tolerance and the encoders' accuracy.</summary>
    Agrees,

    /// <summary>The difference is beyond all three.</summary>
    Disagrees,
}

/// <summary>What ties the two shafts' samples together in time.</summary>
public enum TimingBasis
{
    /// <summary>One device stamps both angles.</summary>
    SharedClock,

    /// <summary>Each shaft's device has its own clock.</summary>
    DeviceClocks,

    /// <summary>At least one shaft is timed by the host.</summary>
    HostClock,
}

/// <summary>The result of a comparison. Every number is finite; what is not known is null.</summary>
public sealed record AnalysisSummary
{
    /// <summary>Rows received from the source of the output angle, good or damaged.</summary>
    public long Samples { get; init; }

    /// <summary>Whole revolutions analysed.</summary>
    public long Revolutions { get; init; }

    /// <summary>Seconds of usable data.</summary>
    public double Duration { get; init; }

    /// <summary>The mean rate of usable samples.</summary>
    public double SampleRateHz { get; init; }

    /// <summary>The mean speed over whole revolutions; negative where most were in reverse.</summary>
    public double MeanSpeedRpm { get; init; }

    /// <summary>The orders of output minus input angle. Empty before the first revolution.</summary>
    public IReadOnlyList<OrderComparison> Orders { get; init; } = [];

    /// <summary>The one ideal joint that would give the measured order 2.</summary>
    public EquivalentAngle? EquivalentAngleDeg { get; init; }

    /// <summary>The input encoder's reading at φ = 0.</summary>
    public InputZero? InputZeroDeg { get; init; }

    /// <summary>The largest false order that the encoders were allowed, in rad.</summary>
    public double EncoderAccuracyRad { get; init; }

    /// <summary>The mean of each figure over the revolutions.</summary>
    public MotionPeaks? Typical { get; init; }

    /// <summary>The largest measured |ε| at any time, in rad/s².</summary>
    public double? HighestEpsilon { get; init; }

    /// <summary>How far noise and the encoders' own error may have moved <see cref="HighestEpsilon"/>.</summary>
    public double? HighestEpsilonUncertainty { get; init; }

    /// <summary>The largest torque on the shaft at any time: the sensor's, or else |M_load + I·ε|.</summary>
    public double? HighestTorqueNm { get; init; }

    /// <summary>The part of <see cref="HighestTorqueNm"/>'s uncertainty that comes from ε. Null where a sensor gave the torque.</summary>
    public double? HighestTorqueUncertaintyNm { get; init; }

    /// <summary>What the data show of the shaft's elasticity, whatever is configured.</summary>
    public IdentifiedDynamics Dynamics { get; init; } = new(null, null, null, null);

    /// <summary>How much later than the input the output is read, beyond what is configured. Null unless the data show it.</summary>
    public Estimate? OutputDelayUs { get; init; }

    /// <summary>Orders and spectra against speed. Null unless the speed changed.</summary>
    public OrderTracking? OrderTracking { get; init; }

    /// <summary>Present where the shaft has a stiffness.</summary>
    public Elasticity? Elasticity { get; init; }

    /// <summary>The judgement.</summary>
    public Verdict Verdict { get; init; }

    /// <summary>Why, with the numbers, in a sentence or two.</summary>
    public string Reason { get; init; } = "";

    /// <summary>Likely causes of a disagreement, likeliest first.</summary>
    public IReadOnlyList<Cause> Causes { get; init; } = [];

    /// <summary>Motion that is not locked to the shaft, strongest first.</summary>
    public IReadOnlyList<Vibration> Vibrations { get; init; } = [];

    /// <summary>The timing that the result rests on.</summary>
    public Timing Timing { get; init; } = new(TimingBasis.SharedClock, "", []);

    /// <summary>Damage that was found and kept out.</summary>
    public DataQuality Quality { get; init; } = new(0, 0, 0, 0, 0, 0);

    /// <summary>Whether a calibration was removed from the results.</summary>
    public bool Calibrated { get; init; }

    /// <summary>How many times an alarm was raised.</summary>
    public int AlarmsRaised { get; init; }

    /// <summary>What else a reader should know before quoting these numbers. Damage, vibrations and poor timing are among them.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The same as <see cref="Warnings"/>, each with a code.</summary>
    public IReadOnlyList<AnalysisFinding> Findings { get; init; } = [];

    /// <summary>Adds to both <see cref="Findings"/> and <see cref="Warnings"/>.</summary>
    public AnalysisSummary With(params IReadOnlyList<AnalysisFinding> findings) => this with
    {
        Findings = [.. Findings, .. findings],
        Warnings = [.. Warnings, .. findings.Select(finding => finding.Text)],
    };
}

/// <summary>One order of the transmission error, <c>A·sin(kφ + p)</c>.</summary>
/// <param name="Order">k, cycles per revolution.</param>
/// <param name="MeasuredRad">The measured A.</param>
/// <param name="TheoryRad">The model's A.</param>
/// <param name="StdErrorRad">The standard error of the measured A.</param>
/// <param name="MeasuredPhaseDeg">The measured p.</param>
/// <param name="TheoryPhaseDeg">The model's p.</param>
public sealed record OrderComparison(
    int Order, double MeasuredRad, double TheoryRad, double StdErrorRad, double MeasuredPhaseDeg, double TheoryPhaseDeg);

/// <summary>The equivalent angle, in degrees.</summary>
/// <param name="Value">The estimate.</param>
/// <param name="StdError">From noise alone: ±1.96 of these is a 95 % interval.</param>
/// <param name="Theory">The model's value.</param>
/// <param name="Low">The least that the whole <see cref="Budget"/> allows.</param>
/// <param name="High">The most that it allows.</param>
public sealed record EquivalentAngle(double Value, double StdError, double Theory, double Low, double High)
{
    /// <summary>False where the encoders' own error could make all of it. Then say only "under <see cref="High"/>".</summary>
    public bool Detected => Low > 0;

    /// <summary>The whole uncertainty: the farther of <see cref="Low"/> and <see cref="High"/> from the value.</summary>
    public double Uncertainty => Math.Max(High - Value, Value - Low);

    /// <summary>What makes up the uncertainty. Null in results stored by version 1.0.</summary>
    public UncertaintyBudget? Budget { get; init; }
}

/// <summary>The parts of an angle's uncertainty, in degrees. They are bounds, so they add up.</summary>
/// <param name="Noise">At 95 %. It alone falls with a longer run.</param>
/// <param name="Encoders">The encoders' own error at order 2.</param>
/// <param name="Timing">What a delay between the two readings can add.</param>
/// <param name="Model">Twist that the data cannot tell from the angle, and any change of the angle during the run.</param>
public sealed record UncertaintyBudget(double Noise, double Encoders, double Timing, double Model);

/// <summary>Something that a reader should know before quoting a result.</summary>
/// <param name="Code">For programs, and for looking it up. Causes use the same codes.</param>
/// <param name="Text">What was seen and what to do, in plain words.</param>
public sealed record AnalysisFinding(string Code, string Text);

/// <summary>The input's zero, in degrees.</summary>
/// <param name="Value">The reading at φ = 0. A fitted one may be half a turn off, which ideal joints cannot show.</param>
/// <param name="Fitted">Whether it was fitted rather than configured.</param>
/// <param name="StdError">Of a fitted zero.</param>
public sealed record InputZero(double Value, bool Fitted, double? StdError);

/// <summary>A likely cause of a disagreement.</summary>
/// <param name="Code">As in <see cref="AnalysisFinding"/>, such as <c>angle</c>, <c>counts-per-rev</c> or <c>elastic</c>.</param>
/// <param name="Text">The cause and its remedy in plain words.</param>
public sealed record Cause(string Code, string Text);

/// <summary>A steady oscillation of the output that is not an order of the shaft.</summary>
/// <param name="FrequencyHz">Its frequency.</param>
/// <param name="AmplitudeRad">Its peak angle.</param>
/// <param name="Share">The fraction of the time for which it was seen.</param>
public sealed record Vibration(double FrequencyHz, double AmplitudeRad, double Share);

/// <summary>The timing in use.</summary>
/// <param name="Basis">What ties the shafts together.</param>
/// <param name="Note">What that rules out.</param>
/// <param name="Clocks">Each device clock's rate against the host's.</param>
public sealed record Timing(TimingBasis Basis, string Note, IReadOnlyList<ClockRate> Clocks);

/// <summary>A device clock's error, which the results are corrected for.</summary>
/// <param name="Source">The source's name.</param>
/// <param name="FastPpm">Positive where it runs fast.</param>
public sealed record ClockRate(string Source, double FastPpm);

/// <summary>Damage in the data, over all sources.</summary>
/// <param name="LostSamples">Rows that the time stamps show to be missing, in holes or singly.</param>
/// <param name="Holes">Gaps too long to bridge.</param>
/// <param name="HoleSeconds">Their total length.</param>
/// <param name="WildSamples">Rows dropped for one impossible count or time.</param>
/// <param name="Jumps">Lasting steps in a count.</param>
/// <param name="Reboots">Restarts of a device's clock.</param>
public sealed record DataQuality(long LostSamples, long Holes, double HoleSeconds, long WildSamples, long Jumps, long Reboots);

/// <summary>What a shaft's stiffness means for this run.</summary>
/// <param name="StiffnessNmPerRad">c.</param>
/// <param name="FirstModeHz">√(c/I) / 2π; null with no inertia.</param>
/// <param name="CriticalSpeedRpm">The speed at which order 2 meets that mode.</param>
/// <param name="PeakWindUpRad">The highest torque over c.</param>
/// <param name="SleeveStressMpa">The sleeve's stress at the highest torque.</param>
public sealed record Elasticity(
    double StiffnessNmPerRad, double? FirstModeHz, double? CriticalSpeedRpm, double? PeakWindUpRad, double? SleeveStressMpa);
