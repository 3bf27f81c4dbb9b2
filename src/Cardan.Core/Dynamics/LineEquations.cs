using Cardan.Core.Kinematics;
using MathNet.Numerics.LinearAlgebra;

namespace Cardan.Core.Dynamics;

/// <summary>
/// A line's equations of motion. Each body, a run of inertias with no shaft between them, has one coordinate: its lead, as an angle
/// of the input. A part that turns K times as fast as the input counts K² times its inertia or stiffness, and the joints drop out.
/// </summary>
internal sealed class LineEquations
{
    /// <summary>The body of whatever turns with a motor of steady speed.</summary>
    public const int Held = -1;

    private readonly Driveline? _driveline;
    private readonly int[] _jointsBefore;
    private readonly List<(int From, int To, List<int> Shafts)> _links = [];

    public LineEquations(IReadOnlyList<LinePart> parts, double dampingRatio, double loadTorque)
    {
        Parts = parts;
        LoadTorque = loadTorque;
        Joint[] joints = [.. parts.OfType<JointPart>().Select(part => part.Joint)];
        _driveline = joints.Length > 0 ? new(joints) : null;
        _jointsBefore = [.. parts.Select((_, n) => parts.Take(n).OfType<JointPart>().Count())];
        Ripple = joints.Sum(joint => Math.Pow(Math.Tan(joint.BreakAngle / 2), 2));
        BaseOrder = Array.TrueForAll(joints, joint => joint is { InputTrunnion: Math.PI / 2, OutputTrunnion: Math.PI / 2 }) ? 2 : 1;
        IsFree = parts[0] is InertiaPart;
        BodyOf = new int[parts.Count];
        var body = IsFree ? 0 : Held;
        List<int> shafts = [];
        foreach (var (n, part) in parts.Index())
        {
            if (part is ShaftPart)
            {
                shafts.Add(n);
            }
            else if (part is InertiaPart && shafts.Count > 0)
            {
                _links.Add((body, ++body, shafts));
                shafts = [];
            }

            BodyOf[n] = body;
        }

        Bodies = body + 1;
        if (Bodies > ShaftLine.MaxBodies)
        {
            throw new BadInputException($"A line has up to {ShaftLine.MaxBodies} inertias with shafts between them.");
        }

        Damping = parts.Any(part => part is ShaftPart { Damping: not null }) ? OfShafts() : OfModes(dampingRatio);
    }

    public IReadOnlyList<LinePart> Parts { get; }

    public double LoadTorque { get; }

    /// <summary>The sum of the joints' order 2, each taken alone.</summary>
    public double Ripple { get; }

    /// <summary>How often the equations repeat in a turn.</summary>
    public int BaseOrder { get; }

    /// <summary>Whether the motor is an inertia of the line, which can then turn as a whole.</summary>
    public bool IsFree { get; }

    public int Bodies { get; }

    /// <summary>For each inertia among the parts.</summary>
    public int[] BodyOf { get; }

    public Matrix<double> Damping { get; }

    /// <summary>Each part's speed over the input's at an input angle, and that ratio's first and second derivative.</summary>
    public (double K, double Slope, double Curvature)[] RatiosAt(double phi)
    {
        const double Step = 1e-4;
        (double, double, double) After(int joints)
        {
            Motion At(double angle) => _driveline!.ShaftAfter(joints, new Motion(angle, 1));
            return joints == 0
                ? (1, 0, 0)
                : (At(phi).Omega, At(phi).Epsilon, (At(phi + Step).Epsilon - At(phi - Step).Epsilon) / (2 * Step));
        }

        return Array.ConvertAll(_jointsBefore, After);
    }

    /// <summary>Shafts in series add their compliances.</summary>
    public Matrix<double> Stiffness((double K, double Slope, double Curvature)[]? ratios) =>
        Between(link => 1 / link.Sum(n => 1 / (((ShaftPart)Parts[n]).Stiffness * Math.Pow(ratios?[n].K ?? 1, 2))));

    /// <summary>For each body, the sum over its inertias of each times a factor.</summary>
    public Vector<double> Inertia(Func<int, double> factor) => CreateVector.Dense(
        Bodies,
        body => Parts.Index()
            .Sum(each => each.Item is InertiaPart part && BodyOf[each.Index] == body ? part.KgM2 * factor(each.Index) : 0));

    /// <summary>Of the straight line, from the eigenvalues of its damped motion.</summary>
    public List<NaturalMode> Modes()
    {
        var (frequencies, shapes) = Undamped();
        var modal = shapes.TransposeThisAndMultiply(Damping * shapes);
        var count = frequencies.Count;

        // Scaling the displacements by the frequencies keeps a stiff line's matrix balanced.
        var state = CreateMatrix.Dense<double>(2 * count, 2 * count);
        state.SetSubMatrix(0, count, CreateMatrix.DenseOfDiagonalVector(frequencies));
        state.SetSubMatrix(count, 0, CreateMatrix.DenseOfDiagonalVector(-frequencies));
        state.SetSubMatrix(count, count, -modal);
        return
        [
            .. state.Evd().EigenValues.Where(value => value.Imaginary > 0).OrderBy(value => value.Magnitude)
                .Select(value => new NaturalMode(value.Magnitude / Math.Tau, Math.Max(0, -value.Real / value.Magnitude))),
        ];
    }

    /// <summary>The elastic modes in rad/s, and their shapes for a modal mass of 1.</summary>
    private (Vector<double> Frequencies, Matrix<double> Shapes) Undamped()
    {
        var scale = CreateMatrix.DenseOfDiagonalVector(Inertia(_ => 1).PointwisePower(-0.5));
        var solved = (scale * Stiffness(null) * scale).Evd(Symmetricity.Symmetric);
        var (first, count) = IsFree ? (1, Bodies - 1) : (0, Bodies);
        return (
            solved.EigenValues.Real().SubVector(first, count).PointwiseAbs().PointwiseSqrt(),
            (scale * solved.EigenVectors).SubMatrix(0, Bodies, first, count));
    }

    private Matrix<double> OfModes(double ratio)
    {
        var (frequencies, shapes) = Undamped();
        var momenta = CreateMatrix.DenseOfDiagonalVector(Inertia(_ => 1)) * shapes;
        return momenta * CreateMatrix.DenseOfDiagonalVector(2 * ratio * frequencies) * momenta.Transpose();
    }

    /// <summary>A light damper acts on its own shaft's share of the twist.</summary>
    private Matrix<double> OfShafts() => Between(link =>
    {
        var shafts = link.ConvertAll(n => (ShaftPart)Parts[n]);
        var stiffness = 1 / shafts.Sum(shaft => 1 / shaft.Stiffness);
        return shafts.Sum(shaft => (shaft.Damping ?? 0) * Math.Pow(stiffness / shaft.Stiffness, 2));
    });

    private Matrix<double> Between(Func<List<int>, double> rate)
    {
        var matrix = CreateMatrix.Dense<double>(Bodies, Bodies);
        foreach (var (from, to, shafts) in _links)
        {
            var value = rate(shafts);
            matrix[to, to] += value;
            if (from != Held)
            {
                matrix[from, from] += value;
                matrix[from, to] = matrix[to, from] = -value;
            }
        }

        return matrix;
    }
}
