namespace Cardan.Core.Comparison;

/// <summary>The comparison over one whole turn of the input shaft.</summary>
/// <param name="Number">Counts the analysed revolutions, from 1.</param>
/// <param name="Time">When it began, in s. No two are the same.</param>
/// <param name="Duration">In s.</param>
/// <param name="SpeedRpm">The mean speed; negative in reverse.</param>
/// <param name="MeasuredOrders">Amplitudes in rad of orders 1, 2, …: eight, or as many as its samples resolve, and at least two.</param>
/// <param name="TheoryOrders">The model's amplitudes of the same orders.</param>
/// <param name="EquivalentAngleDeg">From the measured order 2.</param>
/// <param name="TheoryEquivalentAngleDeg">From the model's order 2.</param>
/// <param name="Peaks">Null next to a hole or an end of the data, where ω and ε are not computed.</param>
public sealed record Revolution(
    long Number,
    double Time,
    double Duration,
    double SpeedRpm,
    IReadOnlyList<double> MeasuredOrders,
    IReadOnlyList<double> TheoryOrders,
    double EquivalentAngleDeg,
    double TheoryEquivalentAngleDeg,
    MotionPeaks? Peaks);

/// <summary>The output shaft's ω, ε and torque over a revolution, measured beside theory.</summary>
/// <param name="Measured">From the output encoder.</param>
/// <param name="Theory">From the model, driven by the input encoder.</param>
/// <param name="OmegaResidualRms">Of measured minus theoretical ω, in rad/s.</param>
/// <param name="EpsilonResidualRms">Of measured minus theoretical ε, in rad/s².</param>
/// <param name="BandwidthHz">The filter's cut-off.</param>
/// <param name="SensorTorqueMeanNm">The torque sensor's mean, where there is one.</param>
/// <param name="SensorTorqueAmplitudeNm">Half the torque sensor's peak-to-peak value.</param>
public sealed record MotionPeaks(
    ShaftPeaks Measured,
    ShaftPeaks Theory,
    double OmegaResidualRms,
    double EpsilonResidualRms,
    double BandwidthHz,
    double? SensorTorqueMeanNm,
    double? SensorTorqueAmplitudeNm);

/// <summary>The extremes of the output shaft's motion.</summary>
/// <param name="OmegaMin">In rad/s.</param>
/// <param name="OmegaMax">In rad/s.</param>
/// <param name="EpsilonPeak">The largest |ε|, in rad/s².</param>
/// <param name="TorqueAmplitudeNm">Half the peak-to-peak inertial torque.</param>
/// <param name="TorquePeakNm">The largest |M_load + I·ε|.</param>
public sealed record ShaftPeaks(double OmegaMin, double OmegaMax, double EpsilonPeak, double TorqueAmplitudeNm, double TorquePeakNm);
