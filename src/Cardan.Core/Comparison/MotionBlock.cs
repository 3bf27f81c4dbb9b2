namespace Cardan.Core.Comparison;

/// <summary>The per-sample results.</summary>
public enum MotionColumn
{
    /// <summary>In s, rising.</summary>
    Time,

    /// <summary>φ: the input's reading less its zero, in rad from 0 to 2π.</summary>
    InputAngle,

    /// <summary>Measured, in rad/s.</summary>
    OmegaIn,

    /// <summary>Measured, in rad/s.</summary>
    OmegaOut,

    /// <summary>The model driven by the measured input, in rad/s.</summary>
    OmegaTheory,

    /// <summary>Measured, in rad/s².</summary>
    EpsilonIn,

    /// <summary>Measured, in rad/s².</summary>
    EpsilonOut,

    /// <summary>The model driven by the measured input, in rad/s².</summary>
    EpsilonTheory,

    /// <summary>Measured minus theoretical ω.</summary>
    OmegaResidual,

    /// <summary>Measured minus theoretical ε.</summary>
    EpsilonResidual,

    /// <summary>The inertial torque I·ε from the measured ε, in N·m.</summary>
    Torque,

    /// <summary>The inertial torque I·ε from the theoretical ε, in N·m.</summary>
    TorqueTheory,

    /// <summary>The load's torque plus the measured inertial torque, in N·m.</summary>
    ShaftTorque,

    /// <summary>The torque sensor's reading, in N·m. NaN where there is none; every other column is finite.</summary>
    SensorTorque,
}

/// <summary>A stretch of evenly spaced results, about one row for each sample, with no hole inside.</summary>
public sealed class MotionBlock
{
    private static readonly string[] Names =
    [
        "time_s", "phi_rad", "omega_in", "omega_out", "omega_theory", "epsilon_in", "epsilon_out", "epsilon_theory",
        "omega_residual", "epsilon_residual", "torque_nm", "torque_theory_nm", "shaft_torque_nm", "sensor_torque_nm",
    ];

    private double[] _values = [];

    /// <summary>The columns' names in tables and in InfluxDB, in the order of <see cref="MotionColumn"/>.</summary>
    public static IReadOnlyList<string> ColumnNames => Names;

    /// <summary>The number of rows.</summary>
    public int Count { get; private set; }

    /// <summary>Whether results are missing between the last block and this one.</summary>
    public bool FollowsGap { get; private set; }

    /// <summary>The filter's cut-off (half amplitude) for these rows.</summary>
    public double BandwidthHz { get; private set; }

    /// <summary>One column's values.</summary>
    public ReadOnlySpan<double> this[MotionColumn column] => Column(column);

    internal Span<double> Column(MotionColumn column) => _values.AsSpan((int)column * Count, Count);

    internal void Reset(int count, bool followsGap, double bandwidthHz)
    {
        if (_values.Length < count * Names.Length)
        {
            _values = new double[(count + count / 4) * Names.Length];
        }

        (Count, FollowsGap, BandwidthHz) = (count, followsGap, bandwidthHz);
    }
}
