using Cardan.Core;
using Cardan.Core.Kinematics;
using Cardan.Rig.Drivers.Simulation;

namespace Cardan.Rig.Service.Web.Api;

/// <summary>What the simulated bench is heading for. In a change, what is left out stays as it is.</summary>
/// <param name="AnglesDeg">Each joint's true break angle, motor side first.</param>
internal sealed record SimulatorState(double? SpeedRpm = null, IReadOnlyList<double>? AnglesDeg = null)
{
    public static SimulatorState Of(SimulatedBench bench) =>
        new(bench.SpeedRpm, [.. bench.Geometry.Joints.Select(joint => Math.Round(Units.Degrees(joint.BreakAngle), 9))]);

    /// <summary>Changes nothing unless all of it is possible.</summary>
    public SimulatorState ApplyTo(SimulatedBench bench)
    {
        Joint Bent(double degrees, int n) =>
            (bench.Geometry.Joints.ElementAtOrDefault(n) ?? new(0)) with { BreakAngle = Units.Radians(degrees) };

        var geometry = AnglesDeg is null ? null : new Driveline(AnglesDeg.Select(Bent));
        if (SpeedRpm is { } speed)
        {
            bench.SpeedRpm = speed;
        }

        if (geometry is not null)
        {
            bench.Geometry = geometry;
        }

        return Of(bench);
    }
}
