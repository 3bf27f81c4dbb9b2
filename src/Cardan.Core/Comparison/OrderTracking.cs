namespace Cardan.Core.Comparison;

/// <summary>Output minus input angle against speed. Its size does not depend on the run's length.</summary>
/// <param name="BandRpm">The width of a band of speed.</param>
/// <param name="CellHz">Cell n of <see cref="SpeedBand.ByHz"/> is centred on n times this.</param>
/// <param name="CellOrders">Cell n of <see cref="SpeedBand.ByOrder"/> is centred on n times this.</param>
/// <param name="Bands">The run-up's bands by rising speed, then the coast-down's.</param>
public sealed record OrderTracking(double BandRpm, double CellHz, double CellOrders, IReadOnlyList<SpeedBand> Bands);

/// <summary>All that was seen in one band of speed, on the way up or on the way down.</summary>
/// <param name="SpeedRpm">The mean speed of its revolutions, in either direction of turning.</param>
/// <param name="Rising">True in a run-up, false in a coast-down. A steady speed counts to the change before it.</param>
/// <param name="Revolutions">How many it holds.</param>
/// <param name="Orders">Orders 1, 2, …, measured beside theory.</param>
/// <param name="ByHz">The amplitude in each cell of frequency, in rad. Empty where no spectrum was taken.</param>
/// <param name="ByOrder">The same in cells of order.</param>
public sealed record SpeedBand(
    double SpeedRpm,
    bool Rising,
    long Revolutions,
    IReadOnlyList<OrderCut> Orders,
    IReadOnlyList<float> ByHz,
    IReadOnlyList<float> ByOrder);

/// <summary>One order at one speed.</summary>
/// <param name="Order">Cycles per revolution.</param>
/// <param name="MeasuredRad">Its amplitude.</param>
/// <param name="TheoryRad">The model's, at a steady speed.</param>
/// <param name="PhaseDeg">How far in time the measured order leads the rigid joints', as an angle of its own cycle.</param>
/// <param name="TheoryPhaseDeg">The same of the model's.</param>
public sealed record OrderCut(int Order, float MeasuredRad, float TheoryRad, float PhaseDeg, float TheoryPhaseDeg);
