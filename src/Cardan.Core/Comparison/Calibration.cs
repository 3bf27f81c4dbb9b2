namespace Cardan.Core.Comparison;

/// <summary>The two encoders' own error, as seen with the shaft straight, against the input encoder's reading.</summary>
/// <param name="Orders">Each order of the error.</param>
/// <param name="OffsetRad">Output minus input reading during that run.
/// A different offset later shows that an encoder lost its zero.</param>
public sealed record Calibration(IReadOnlyList<CalibratedOrder> Orders, double OffsetRad);

/// <summary>One term of the encoders' error: <c>AmplitudeRad · sin(Order · reading + PhaseRad)</c>.</summary>
/// <param name="Order">Cycles per revolution.</param>
/// <param name="AmplitudeRad">The peak value.</param>
/// <param name="PhaseRad">The phase at a reading of 0.</param>
/// <param name="StdErrorRad">The standard error of the amplitude.</param>
public sealed record CalibratedOrder(int Order, double AmplitudeRad, double PhaseRad, double StdErrorRad);
