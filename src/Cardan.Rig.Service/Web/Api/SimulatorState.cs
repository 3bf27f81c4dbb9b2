using Cardan.Core;
using Cardan.Core.Kinematics;
using Cardan.Rig.Drivers.Simulation;

namespace Cardan.Rig.Service.Web.Api;

/// <summary>What the simulated bench is heading for. In a change, what is left out stays as it is.</summary>
/// <param name="AnglesDeg">Each joint's true break angle, motor side first.</param>
/// <param name="ModeHz">Of its elastic shaft. 0 is rigid.</param>
/// <param name="RunUpToRpm">In a change: slow down, and then run up slowly to this speed.</param>
internal sealed record SimulatorState(
    double? SpeedRpm = null, IReadOnlyList<double>? AnglesDeg = null, double? ModeHz = null, double? RunUpToRpm = null)
{
    public static SimulatorState Of(SimulatedBench bench) =>
        new(bench.SpeedRpm, [.. bench.Geometry.Joints.Select(joint => Math.Round(Units.Degrees(joint.BreakAngle), 9))], bench.ModeHz);

    /// <summary>Changes nothing unless all of it is possible.</summary>
    public SimulatorState ApplyTo(SimulatedBench bench)
    {
        Joint Bent(double degrees, int n) =>
            (bench.Geometry.Joints.ElementAtOrDefault(n) ?? new(0)) with { BreakAngle = Units.Radians(degrees) };

        var geometry = AnglesDeg is null ? null : new Driveline(AnglesDeg.Select(Bent));
        if (ModeHz is not (null or (>= 0 and <= SimulatorSettings.MaxModeHz)))
        {
            throw new BadInputException($"The simulated shaft's mode is from 0, for a rigid one, to {SimulatorSettings.MaxModeHz} Hz.");
        }

        if (RunUpToRpm is { } top)
        {
            bench.RunUp(top);
        }
        else if (SpeedRpm is { } speed)
        {
            bench.SpeedRpm = speed;
        }

        bench.ModeHz = ModeHz ?? bench.ModeHz;
        if (geometry is not null)
        {
            bench.Geometry = geometry;
        }

        return Of(bench);
    }
}
