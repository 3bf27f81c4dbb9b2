using Cardan.Core.Comparison;

namespace Cardan.Rig.Service.Export;

/// <summary>A revolution's figures under the names that tables and InfluxDB share. A figure that it lacks is null.</summary>
internal static class RevolutionColumns
{
    private const int Orders = 8;

    public static IReadOnlyList<(Column Column, Func<Revolution, double?> Value)> All { get; } =
    [
        (new("number", CellKind.Whole), revolution => revolution.Number),
        Figure("duration_s", revolution => revolution.Duration),
        Figure("speed_rpm", revolution => revolution.SpeedRpm),
        Figure("equivalent_angle_deg", revolution => revolution.EquivalentAngleDeg),
        Figure("equivalent_angle_theory_deg", revolution => revolution.TheoryEquivalentAngleDeg),
        .. Enumerable.Range(1, Orders).SelectMany(order => new[]
        {
            Figure($"order{order}_rad", revolution => Order(revolution.MeasuredOrders, order)),
            Figure($"order{order}_theory_rad", revolution => Order(revolution.TheoryOrders, order)),
        }),
        .. BesideTheory("omega_min", "", peaks => peaks.OmegaMin),
        .. BesideTheory("omega_max", "", peaks => peaks.OmegaMax),
        .. BesideTheory("epsilon_peak", "", peaks => peaks.EpsilonPeak),
        .. Torques("torque_amplitude", peaks => peaks.TorqueAmplitudeNm),
        .. Torques("torque_peak", peaks => peaks.TorquePeakNm),
        Figure("omega_residual_rms", revolution => revolution.Peaks?.OmegaResidualRms),
        Figure("epsilon_residual_rms", revolution => revolution.Peaks?.EpsilonResidualRms),
        Figure("bandwidth_hz", revolution => revolution.Peaks?.BandwidthHz),
        Figure("sensor_torque_mean_nm", revolution => revolution.Peaks?.SensorTorqueMeanNm),
        Figure("sensor_torque_amplitude_nm", revolution => revolution.Peaks?.SensorTorqueAmplitudeNm),
    ];

    public static bool IsOfSensor(Column column) => column.Name.StartsWith("sensor_", StringComparison.Ordinal);

    private static (Column, Func<Revolution, double?>) Figure(string name, Func<Revolution, double?> value) =>
        (new(name, CellKind.Measured), value);

    private static double? Order(IReadOnlyList<double> amplitudes, int order) => order <= amplitudes.Count ? amplitudes[order - 1] : null;

    // Only a bench with no inertia gives an amplitude of exactly 0, and its torque is not known.
    private static IEnumerable<(Column, Func<Revolution, double?>)> Torques(string name, Func<ShaftPeaks, double> value) =>
        BesideTheory(name, "_nm", value).Select(figure =>
            Figure(figure.Column.Name, revolution => revolution.Peaks?.Measured.TorqueAmplitudeNm > 0 ? figure.Value(revolution) : null));

    private static (Column Column, Func<Revolution, double?> Value)[] BesideTheory(
        string name, string unit, Func<ShaftPeaks, double> value) =>
    [
        Figure($"{name}{unit}", revolution => revolution.Peaks is { } peaks ? value(peaks.Measured) : null),
        Figure($"{name}_theory{unit}", revolution => revolution.Peaks is { } peaks ? value(peaks.Theory) : null),
    ];
}
