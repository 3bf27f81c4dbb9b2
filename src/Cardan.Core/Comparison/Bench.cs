using Cardan.Core.Dynamics;
using Cardan.Core.Sampling;
using Cardan.Core.Timing;

namespace Cardan.Core.Comparison;

/// <summary>What every stage of the comparison knows of the bench: its set-up, its channels, and what was learned of them.</summary>
internal sealed class Bench(BenchSetup setup, ChannelMap map, Func<TimeBase> timeBase)
{
    // A sensor shows the torque's oscillation if it reads this often in a revolution.
    private const double TorqueReadingsInTurn = 16;

    public BenchSetup Setup => setup;

    public ChannelMap Map => map;

    public TimeBase TimeBase => timeBase();

    public bool AlignedByTurns => TimeBase.AlignedByTurns;

    public Resolution InputResolution { get; } = new(setup.Input.Count);

    public Resolution OutputResolution { get; } = new(setup.Output.Count);

    /// <summary>The configured shaft. Null is rigid.</summary>
    public ElasticShaft? Shaft { get; } = setup is { Stiffness: { } stiffness, OutputInertia: > 0 and var inertia }
        ? new(Math.Sqrt(stiffness / inertia), setup.DampingRatio, setup.Backlash, setup.LoadTorque / inertia)
        : null;

    /// <summary>With a stiffness but no inertia, a torque sensor that is read with the angles still gives the wind-up.</summary>
    public bool WindsUpBySensor => Shaft is null && setup.Stiffness is not null && map.TorqueIsFast;

    /// <summary>Whether a break turns the orders against the input's reading. Two devices are aligned anew after a hole.</summary>
    public bool ShiftsOrders(Break cause) =>
        cause.HasFlag(Break.InputZeroLost) || cause.HasFlag(Break.InputIndexed) || (cause.HasFlag(Break.OffsetLost) && AlignedByTurns);

    public bool SensorShowsRipple(double revolutionSeconds) => TimeBase.TorquePeriod * TorqueReadingsInTurn <= revolutionSeconds;
}
