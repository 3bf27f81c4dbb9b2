using Cardan.Core.Kinematics;

namespace Cardan.Core.Studies;

/// <summary>Answers to a designer's questions from the exact model, for a steady input and fixed joints.</summary>
public static class DesignAdvice
{
    // A peak |ε| over ω² below this is rounding: the shaft turns uniformly.
    private const double Uniform = 1e-12;
    private const double SteepestAdvice = 80 * Math.PI / 180;

    /// <summary>The driveline with the yoke phase before one joint set for the least peak output acceleration.</summary>
    /// <param name="joint">The joint's index; 1 is the second joint.</param>
    public static Driveline WithBestPhase(Driveline driveline, int joint)
    {
        var original = Adjustable(driveline, joint);
        // Ideal joints repeat every half turn of the phase, and a trunnion error only every whole turn.
        var reach = driveline.Joints.All(each => each is { InputTrunnion: Math.PI / 2, OutputTrunnion: Math.PI / 2 })
            ? Math.PI / 2
            : Math.PI;
        return Best(driveline, -reach, reach, periodic: true, phase => Replace(driveline, joint, original with { Phase = phase }));
    }

    /// <summary>The driveline with one joint's break angle set for the least peak output acceleration.</summary>
    /// <param name="joint">The joint's index; 1 is the second joint.</param>
    /// <param name="withPhase">Whether the yoke phase before that joint is free too.</param>
    public static Driveline WithBestAngle(Driveline driveline, int joint, bool withPhase)
    {
        var original = Adjustable(driveline, joint);
        // A joint steeper than all the others together has nothing left to cancel.
        var steepest = Math.Min(SteepestAdvice, 1.1 * driveline.Joints.Where((_, n) => n != joint).Sum(each => each.BreakAngle) + 0.02);
        return Best(driveline, 0, steepest, periodic: false, angle =>
            Replace(driveline, joint, original with { BreakAngle = angle }) is { } bent
                ? withPhase ? WithBestPhase(bent, joint) : bent
                : null);
    }

    /// <summary>The input speed in rad/s at which a shaft's peak |ε| reaches a limit; null where it turns uniformly.</summary>
    /// <param name="joints">The shaft is the one that follows this many joints.</param>
    /// <param name="limit">In rad/s².</param>
    public static double? HighestOmega(Driveline driveline, int joints, double limit)
    {
        var peak = CyclePeaks.Of(phi => driveline.ShaftAfter(joints, new Motion(phi, 1))).PeakEpsilon;
        return peak > Uniform ? Math.Sqrt(limit / peak) : null;
    }

    private static Joint Adjustable(Driveline driveline, int joint)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(joint, 1);
        return driveline.Joints[joint];
    }

    private static Driveline? Replace(Driveline driveline, int index, Joint joint) =>
        JointMechanism.CanTurn(joint) ? new(driveline.Joints.Select((each, n) => n == index ? joint : each)) : null;

    // A coarse scan finds the right valley, and golden sections its floor, which is a sharp point where the joints cancel.
    private static Driveline Best(Driveline current, double from, double to, bool periodic, Func<double, Driveline?> design)
    {
        const int Steps = 12;
        const double Golden = 0.6180339887498949;
        static double Peak(Driveline? driveline) => driveline is null ? double.PositiveInfinity : CyclePeaks.Of(driveline, 1).PeakEpsilon;

        var step = (to - from) / Steps;
        var centre = Enumerable.Range(0, Steps + 1).Select(i => from + i * step).MinBy(value => Peak(design(value)));
        var (low, high) = periodic ? (centre - step, centre + step) : (Math.Max(from, centre - step), Math.Min(to, centre + step));
        var inner = low + Golden * (high - low);
        var innerPeak = Peak(design(inner));
        while (Math.Abs(high - low) > 2e-6)
        {
            var probe = high + Golden * (low - high);
            var probePeak = Peak(design(probe));
            (low, high, inner, innerPeak) = probePeak < innerPeak ? (low, inner, probe, probePeak) : (high, probe, inner, innerPeak);
        }

        // A thousandth of a degree is finer than any bench is set, and lands on the exact answer where that is a round one.
        var best = design(Units.Radians(Math.Round(Units.Degrees(periodic ? Math.IEEERemainder(inner, to - from) : inner), 3) + 0.0));
        return Peak(best) < Peak(current) - Uniform ? best! : current;
    }
}
