using Cardan.Core.Kinematics;

namespace Cardan.Core.Dynamics;

/// <summary>One part of a <see cref="ShaftLine"/>.</summary>
public abstract record LinePart;

/// <summary>A rigid mass that turns with the line.</summary>
/// <param name="KgM2">Its moment of inertia.</param>
public sealed record InertiaPart(double KgM2) : LinePart;

/// <summary>A massless shaft, coupling or sleeve.</summary>
/// <param name="Stiffness">In N·m/rad.</param>
/// <param name="Damping">In N·m·s/rad. Where no shaft has any, every mode gets the line's damping ratio.</param>
public sealed record ShaftPart(double Stiffness, double? Damping = null) : LinePart;

/// <summary>A cardan joint.</summary>
/// <param name="Joint">Its geometry, as in a <see cref="Driveline"/>.</param>
public sealed record JointPart(Joint Joint) : LinePart;

/// <summary>A torsional mode of the straight line.</summary>
/// <param name="Hz">Its natural frequency.</param>
/// <param name="DampingRatio">ζ.</param>
public sealed record NaturalMode(double Hz, double DampingRatio);

/// <summary>Speeds at which the joints' changing ratio pumps a mode, so that it grows unless it is damped enough.</summary>
/// <param name="FromRpm">With no damping.</param>
/// <param name="ToRpm">With no damping.</param>
/// <param name="ClosingRatio">The damping ratio that closes it.</param>
/// <param name="Open">Whether the line has less.</param>
public sealed record UnstableBand(double FromRpm, double ToRpm, double ClosingRatio, bool Open);

/// <summary>The torque that goes into one part over a turn, in N·m.</summary>
/// <param name="Amplitude">Half the peak-to-peak value.</param>
/// <param name="Peak">The largest of either sign, with the load.</param>
public readonly record struct TorqueSwing(double Amplitude, double Peak);

/// <summary>
/// A line of inertias, shafts and joints, from the motor to the load, for small twists about a steady rotation. A line that begins with
/// an inertia is driven by a steady torque. One that begins with a shaft or a joint is driven at a steady speed.
/// </summary>
public sealed class ShaftLine
{
    /// <summary>The most parts in a line.</summary>
    public const int MaxParts = 24;

    /// <summary>The most inertias that shafts may part from each other.</summary>
    public const int MaxBodies = 8;

    private readonly LineEquations _equations;
    private SteadyTorque? _steady;

    /// <summary>Checks the line and finds its modes.</summary>
    /// <param name="parts">Motor side first.</param>
    /// <param name="dampingRatio">Of every mode, where no shaft has a damping of its own.</param>
    /// <param name="loadTorque">The steady torque at the far end, in N·m.</param>
    /// <exception cref="BadInputException">A value is impossible, or the line does not end in an inertia on a shaft.</exception>
    public ShaftLine(IEnumerable<LinePart> parts, double dampingRatio = 0.02, double loadTorque = 0)
    {
        Parts = [.. parts.Take(MaxParts + 1)];
        Validate();
        _equations = new(Parts, dampingRatio, loadTorque);
        Modes = _equations.Modes();
    }

    /// <summary>Motor side first.</summary>
    public IReadOnlyList<LinePart> Parts { get; }

    /// <summary>Lowest first.</summary>
    public IReadOnlyList<NaturalMode> Modes { get; }

    /// <summary>The orders that the joints excite most: 2 and 4, and 1 where a yoke is out of square. None on a straight line.</summary>
    public IReadOnlyList<int> Orders => _equations.Ripple == 0 ? [] : _equations.BaseOrder == 1 ? [1, 2, 4] : [2, 4];

    /// <summary>The torque into each part at a steady speed in rad/s, once it has settled.</summary>
    /// <param name="rigid">Whether to take every shaft as rigid, for comparison.</param>
    public IReadOnlyList<TorqueSwing> Torques(double omega, bool rigid = false) => (_steady ??= new(_equations)).At(omega, rigid);

    /// <summary>The bands of parametric instability that begin under a speed in rad/s, lowest first.</summary>
    public IReadOnlyList<UnstableBand> UnstableBands(double highestOmega) => Floquet.Bands(_equations, Modes, highestOmega);

    private void Validate()
    {
        foreach (var (n, part) in Parts.Index())
        {
            var fault = part switch
            {
                InertiaPart { KgM2: not (>= 1e-9 and <= 1e6) } => "an inertia must be from 1e-9 to 1e6 kg·m²",
                ShaftPart { Stiffness: not (>= 1e-3 and <= 1e12) } => "a stiffness must be from 0.001 to 1e12 N·m/rad",
                ShaftPart { Damping: not (null or (>= 0 and <= 1e9)) } => "a damping must be from 0 to 1e9 N·m·s/rad",
                _ => null,
            };
            if (fault is not null)
            {
                throw new BadInputException($"Part {n + 1}: {fault}.");
            }
        }

        if (Parts.Count > MaxParts)
        {
            throw new BadInputException($"A line has up to {MaxParts} parts.");
        }

        if (Parts is not [.., InertiaPart] || !Parts.OfType<ShaftPart>().Any())
        {
            throw new BadInputException("A line needs a shaft, and must end in the load's inertia.");
        }
    }
}
