using MathNet.Numerics.LinearAlgebra;

namespace Cardan.Core.Dynamics;

/// <summary>A line's periodic motion at a steady speed, from its equations at evenly spaced angles with sines between them.</summary>
internal sealed class SteadyTorque
{
    // They hold eight harmonics, which leaves out a millionth at 45°.
    private const int Points = 17;
    private const int PointsForPeaks = 180;

    private readonly LineEquations _line;
    private readonly (double K, double Slope, double Curvature)[][] _ratios;
    private readonly Matrix<double> _slope;
    private readonly Matrix<double> _between;

    // The terms of the equations that go with the speed's square, with the speed, and with neither.
    private readonly Matrix<double> _inertia;
    private readonly Matrix<double> _damping;
    private readonly Matrix<double> _stiffness;
    private readonly Vector<double> _forcing;
    private readonly Vector<double> _load;

    public SteadyTorque(LineEquations line)
    {
        var size = line.Bodies * Points;
        _line = line;
        _ratios = [.. Enumerable.Range(0, Points).Select(i => line.RatiosAt(Math.Tau / line.BaseOrder * i / Points))];
        _slope = CreateMatrix.Dense(
            Points, Points, (i, j) => i == j ? 0 : line.BaseOrder * 0.5 * double.CosPi(i - j) / double.SinPi((i - j) / (double)Points));
        _between = CreateMatrix.Dense(PointsForPeaks, Points, (i, j) => Kernel((double)i / PointsForPeaks - (double)j / Points));
        _damping = line.Damping.KroneckerProduct(_slope);
        _inertia = CreateMatrix.Dense<double>(size, size);
        _stiffness = CreateMatrix.Dense<double>(size, size);
        _forcing = CreateVector.Dense<double>(size);
        _load = CreateVector.Dense<double>(size);
        var curvature = _slope * _slope;
        for (var i = 0; i < Points; i++)
        {
            var (here, stiffness) = (_ratios[i], line.Stiffness(_ratios[i]));
            var forcing = line.Inertia(n => -here[n].K * here[n].Slope);
            for (var body = 0; body < line.Bodies; body++)
            {
                _forcing[body * Points + i] = forcing[body];
                for (var other = 0; other < line.Bodies; other++)
                {
                    _stiffness[body * Points + i, other * Points + i] = stiffness[body, other];
                }
            }

            for (var j = 0; j < Points; j++)
            {
                foreach (var (body, inertia) in line.Inertia(n => here[n].K * _ratios[j][n].K).Index())
                {
                    _inertia[body * Points + i, body * Points + j] = inertia * curvature[i, j];
                }
            }

            _load[size - Points + i] -= line.LoadTorque * here[^1].K;
            _load[i] += line.IsFree ? line.LoadTorque : 0;
        }

        // The motor holds the mean speed, so a free line cannot drift as a whole.
        var holding = line.IsFree ? _stiffness[0, 0] / Points : 0;
        _stiffness.SetSubMatrix(0, 0, _stiffness.SubMatrix(0, Points, 0, Points) + holding);
    }

    /// <summary>The torque into each part: what the load and the inertias from there on take.</summary>
    public TorqueSwing[] At(double omega, bool rigid)
    {
        var square = omega * omega;
        var leads = rigid
            ? CreateVector.Dense<double>(_load.Count)
            : (square * _inertia + omega * _damping + _stiffness).Solve(square * _forcing + _load);
        var swings = new TorqueSwing[_line.Parts.Count];

        // As a torque on the input, which the joints pass on unchanged.
        var taken = _line.LoadTorque * Along(swings.Length - 1, ratio => ratio.K);
        for (var n = swings.Length - 1; n >= 0; n--)
        {
            var ratios = Along(n, ratio => ratio.K);
            if (_line.Parts[n] is InertiaPart inertia)
            {
                var lead = _line.BodyOf[n] == LineEquations.Held ? 0 * ratios : leads.SubVector(_line.BodyOf[n] * Points, Points);
                var epsilon = square * (Along(n, ratio => ratio.Slope) + _slope * (_slope * lead.PointwiseMultiply(ratios)));
                taken += inertia.KgM2 * epsilon.PointwiseMultiply(ratios);
            }

            var torque = _between * taken.PointwiseDivide(ratios);
            swings[n] = new((torque.Maximum() - torque.Minimum()) / 2, torque.AbsoluteMaximum());
        }

        return swings;
    }

    /// <summary>The sum of harmonics that is 1 at one point and 0 at the others, at a share of the period from it.</summary>
    private static double Kernel(double share) =>
        Math.Abs(double.SinPi(share)) < 1e-12 ? 1 : double.SinPi(Points * share) / (Points * double.SinPi(share));

    private Vector<double> Along(int part, Func<(double K, double Slope, double Curvature), double> value) =>
        CreateVector.Dense(Points, i => value(_ratios[i][part]));
}
