using Cardan.Core;
using Cardan.Core.Kinematics;
using Cardan.Core.Statistics.Regression;

namespace Cardan.Rig.Service.Studies;

/// <summary>One setting of a sweep, and the values that it takes.</summary>
internal sealed record SweepAxis(string Name, IReadOnlyList<double> Values)
{
    internal ColumnLabel Label => ColumnLabel.Of(Name);
}

/// <summary>One joint of a sweep.</summary>
/// <param name="Variants">The joint at every combination of its axes, the last axis changing fastest.</param>
internal sealed record SweepJoint(IReadOnlyList<SweepAxis> Axes, IReadOnlyList<(Joint Joint, Motion BreakAngle)> Variants);

/// <summary>The exact model at every point of a full grid.</summary>
internal sealed class Sweep
{
    /// <summary>Combinations of everything but the input angle. Each costs a search over a whole turn for its peaks.</summary>
    public const int MaxCases = 100_000;

    public const int MaxRows = 1_000_000;

    private readonly IReadOnlyList<SweepJoint> _joints;
    private readonly double[] _rpm;
    private readonly double[] _epsilon;
    private readonly double[] _inputDeg;
    private readonly double? _inertia;
    private readonly Dictionary<string, double[]> _results;

    /// <param name="inputDeg">Empty for the figures of a whole turn alone.</param>
    /// <exception cref="BadInputException">The grid is too large, or has an impossible geometry.</exception>
    public Sweep(IReadOnlyList<SweepJoint> joints, double[] rpm, double[] epsilon, double[] inputDeg, double? inertia)
    {
        (_joints, _rpm, _epsilon, _inputDeg, _inertia) = (joints, rpm, epsilon, inputDeg, inertia);
        SweepAxis[] settings =
            [.. joints.SelectMany(joint => joint.Axes), new(StudyColumns.Speed, rpm), new(StudyColumns.InputEpsilon, epsilon)];
        var cases = CheckSize(settings, inputDeg.Length);
        var rows = cases * Math.Max(1, inputDeg.Length);
        Axes = inputDeg is [] ? settings : [.. settings, new(StudyColumns.InputAngle, inputDeg)];

        bool Known(string name) => inertia is not null || name is not (StudyColumns.Torque or StudyColumns.TorqueAmplitude);
        string[] atAngle = inputDeg is [] ? [] : [StudyColumns.OutputAngle, StudyColumns.Omega, StudyColumns.Epsilon, StudyColumns.Torque];
        string[] overTurn =
        [
            StudyColumns.EquivalentAngle, StudyColumns.Order(2), StudyColumns.NonUniformity,
            StudyColumns.OmegaMin, StudyColumns.OmegaMax, StudyColumns.EpsilonPeak, StudyColumns.TorqueAmplitude,
        ];
        (AtAngle, OverTurn) = ([.. atAngle.Where(Known)], [.. overTurn.Where(Known)]);
        _results = AtAngle.Concat(OverTurn).ToDictionary(name => name, _ => new double[rows]);

        var columns = Axes.Select(
            (axis, n) => (axis.Name, Enumerable.Repeat(Stride(n), rows)
                .Select((stride, row) => axis.Values[row / stride % axis.Values.Count])
                .ToArray()));
        Table = new NumberTable([.. columns, .. AtAngle.Concat(OverTurn).Select(name => (name, _results[name]))]);

        // Every geometry is built once beforehand, so that a bad one is refused at once and from this thread.
        for (var index = 0; index < cases; index += rpm.Length * epsilon.Length)
        {
            _ = Geometry(index);
        }

        Parallel.For(0, cases, Compute);
    }

    /// <summary>In the order of the table's columns and rows: the last changes fastest.</summary>
    public IReadOnlyList<SweepAxis> Axes { get; }

    /// <summary>The results that depend on the input angle.</summary>
    public IReadOnlyList<string> AtAngle { get; }

    /// <summary>The results of a whole turn.</summary>
    public IReadOnlyList<string> OverTurn { get; }

    public NumberTable Table { get; }

    /// <summary>The number of cases that these axes make.</summary>
    /// <exception cref="BadInputException">The grid is too large.</exception>
    public static int CheckSize(IEnumerable<SweepAxis> settings, int inputAngles = 0)
    {
        var cases = settings.Aggregate(1.0, (product, axis) => product * axis.Values.Count);
        return cases <= MaxCases && cases * inputAngles <= MaxRows
            ? (int)cases
            : throw new BadInputException(
                $"The grid is too large: {cases:N0} cases and {cases * Math.Max(1, inputAngles):N0} rows. " +
                $"The limits are {MaxCases:N0} cases, and {MaxRows:N0} rows with the input angles. Take larger steps.");
    }

    /// <summary>How many rows lie between two neighbouring values of an axis.</summary>
    public int Stride(int axis) => Axes.Skip(axis + 1).Aggregate(1, (product, each) => product * each.Values.Count);

    /// <summary>A row's place on the axes that vary.</summary>
    public string Place(int row, IEnumerable<SweepAxis> axes) =>
        string.Join(", ", axes.Where(axis => axis.Values.Count > 1).Select(axis => axis.Label.At(Table[axis.Name][row])));

    private (Driveline Driveline, Motion[] BreakAngles) Geometry(int index)
    {
        var chosen = new (Joint Joint, Motion BreakAngle)[_joints.Count];
        for (int n = _joints.Count - 1, rest = index / (_rpm.Length * _epsilon.Length); n >= 0; rest /= _joints[n--].Variants.Count)
        {
            chosen[n] = _joints[n].Variants[rest % _joints[n].Variants.Count];
        }

        try
        {
            return (new Driveline(chosen.Select(each => each.Joint)), [.. chosen.Select(each => each.BreakAngle)]);
        }
        catch (BadInputException error)
            when (Place(index * Math.Max(1, _inputDeg.Length), _joints.SelectMany(joint => joint.Axes)) is { Length: > 0 } place)
        {
            throw new BadInputException($"At {place}: {error.Message}", error);
        }
    }

    private void Compute(int index)
    {
        var (driveline, breakAngles) = Geometry(index);
        var input = new Motion(0, Units.Omega(_rpm[index / _epsilon.Length % _rpm.Length]), _epsilon[index % _epsilon.Length]);
        var peaks = CyclePeaks.Of(phi => driveline.Output(input with { Angle = phi }, breakAngles));
        var order2 = driveline.Orders(2)[1].Magnitude;
        // Non-uniformity belongs to the geometry, so it leaves out what a moving joint adds to ω.
        var nonUniformity = input.Omega != 0 && breakAngles.All(angle => angle.Omega == 0)
            ? peaks.NonUniformity(input.Omega)
            : CyclePeaks.Of(driveline, 1).NonUniformity(1);

        var rows = Math.Max(1, _inputDeg.Length);
        void Set(string name, double value, int first, int count = 1) =>
            _results.GetValueOrDefault(name)?.AsSpan(index * rows + first, count).Fill(value);
        Set(StudyColumns.EquivalentAngle, Units.Degrees(Driveline.EquivalentAngleOf(order2)), 0, rows);
        Set(StudyColumns.Order(2), order2, 0, rows);
        Set(StudyColumns.NonUniformity, nonUniformity, 0, rows);
        Set(StudyColumns.OmegaMin, peaks.MinOmega, 0, rows);
        Set(StudyColumns.OmegaMax, peaks.MaxOmega, 0, rows);
        Set(StudyColumns.EpsilonPeak, peaks.PeakEpsilon, 0, rows);
        Set(StudyColumns.TorqueAmplitude, (_inertia ?? 0) * (peaks.MaxEpsilon - peaks.MinEpsilon) / 2, 0, rows);
        for (var i = 0; i < _inputDeg.Length; i++)
        {
            var output = driveline.Output(input with { Angle = Units.Radians(_inputDeg[i]) }, breakAngles);
            Set(StudyColumns.OutputAngle, Units.Degrees(output.Angle), i);
            Set(StudyColumns.Omega, output.Omega, i);
            Set(StudyColumns.Epsilon, output.Epsilon, i);
            Set(StudyColumns.Torque, (_inertia ?? 0) * output.Epsilon, i);
        }
    }
}
