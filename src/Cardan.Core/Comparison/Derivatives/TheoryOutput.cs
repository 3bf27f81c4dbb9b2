using System.Runtime.CompilerServices;
using Cardan.Core.Dynamics;
using Cardan.Core.Kinematics;
using Cardan.Core.Sampling;
using Cardan.Core.Signals;

namespace Cardan.Core.Comparison.Derivatives;

/// <summary>The model's output, driven by the measured input alone: the joints, and then the shaft if it is elastic.</summary>
internal sealed class TheoryOutput
{
    // A mode over this many radians a sample changes nothing that the samples can show, and would take long to integrate.
    private const double FastestMode = 8;

    private readonly Bench _bench;
    private readonly Motion[] _breakAngles;
    private readonly PeriodicTable _joints = new(2048);
    private TwistIntegrator? _twist;
    private (double Time, double Drive) _reached;

    public TheoryOutput(Bench bench)
    {
        _bench = bench;
        _breakAngles = [.. bench.Setup.Driveline.Joints.Select(joint => new Motion(joint.BreakAngle))];
        _joints.Fill(phi => bench.Setup.Driveline.Output(new Motion(phi, 1)) is var output
            ? (output.Angle - phi, output.Omega - 1, output.Epsilon)
            : default);
    }

    /// <summary>The input's reading at φ = 0.</summary>
    public double Zero { get; set; }

    /// <summary>Whether some of the theory must go through a filter, since the input's ω and ε do not give it.</summary>
    public bool HasRemainder => _bench.Map.JointsMove || _bench.Setup.BandwidthHz is not null || _bench.WindsUpBySensor;

    // A fixed filter must cut the model's orders as it cuts the measured ones.
    private bool ByChainRule => _bench.Setup.BandwidthHz is null;

    /// <summary>Writes, for each row, the model's output less the input and less what <see cref="AddJoints"/> adds.</summary>
    public void Remainder(Rows rows, Span<double> into)
    {
        var (driveline, map) = (_bench.Setup.Driveline, _bench.Map);
        for (var i = 0; i < into.Length; i++)
        {
            var phi = rows[BenchColumn.Input][i] - Zero;
            for (var joint = 0; joint < _breakAngles.Length; joint++)
            {
                if (map.AngleColumns[joint] is { } column)
                {
                    _breakAngles[joint] = new Motion(driveline.Turnable(joint, rows[column][i]));
                }
            }

            var fixedJoints = _joints.ValueAt(phi);
            var joints = map.JointsMove ? driveline.Output(new Motion(phi), _breakAngles).Angle - phi : fixedJoints;
            var windUp = _bench.WindsUpBySensor ? rows[map.TorqueColumn!.Value][i] / _bench.Setup.Stiffness!.Value : 0;
            into[i] = joints - (ByChainRule ? fixedJoints : 0) - (double.IsFinite(windUp) ? windUp : 0);
        }
    }

    /// <summary>Adds the input's motion through the joints to the theory's filtered remainder.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddJoints(Rates rates, Range points)
    {
        var angle = rates.Angle[points];
        var omegaIn = rates.OmegaIn[points];
        var epsilonIn = rates.EpsilonIn[points];
        var omega = rates.OmegaTheory[points];
        var epsilon = rates.EpsilonTheory[points];
        var (zero, share) = (Zero, ByChainRule ? 1.0 : 0);
        for (var i = 0; i < angle.Length; i++)
        {
            var (_, slope, curvature) = _joints.At(angle[i] - zero);
            omega[i] += omegaIn[i] * (1 + share * slope);
            epsilon[i] += epsilonIn[i] * (1 + share * slope) + share * curvature * omegaIn[i] * omegaIn[i];
        }
    }

    /// <summary>Turns the joints' output into the elastic shaft's, from one point until before another.</summary>
    /// <param name="ready">The first point at which the joints' output is known.</param>
    public void AddTwist(ElasticShaft shaft, Frame frame, Rates rates, int ready, int first, int end)
    {
        var step = frame.Seconds / rates.Points;
        var drive = rates.EpsilonTheory;
        if (_twist is null || Math.Abs(frame.Start + first * step - _reached.Time) > 4 * frame.Period + step)
        {
            // Fading the drive in sets off no ringing of its own.
            _twist = new(shaft with { Mode = Math.Min(shaft.Mode, FastestMode / frame.Period) });
            _reached = (frame.Start + ready * step, 0);
            for (var i = ready + 1; i < first; i++)
            {
                Advance(frame.Start + i * step, drive[i] * Math.Pow(Math.Sin(Math.PI / 2 * (i - ready) / (first - ready)), 2));
            }
        }

        for (var i = first; i < end; i++)
        {
            Advance(frame.Start + i * step, drive[i]);
            rates.OmegaTheory[i] -= _twist.Rate;
            drive[i] = _twist.Acceleration;
        }

        // A peak is looked for between a point and its neighbours.
        foreach (var (outside, inside) in (ReadOnlySpan<(int, int)>)[(first - 1, first), (end, end - 1)])
        {
            rates.OmegaTheory[outside] = rates.OmegaTheory[inside];
            drive[outside] = drive[inside];
        }
    }

    /// <summary>Sets the zero, within a quarter turn of the last, that best explains a frame which need not hold a whole turn.</summary>
    public void FitZero(Rows rows)
    {
        const int Tries = 16;
        var best = Misfit(rows, Zero);
        for (var reach = Math.PI / 2; reach > 1e-4; reach /= Tries / 2)
        {
            var centre = Zero;
            for (var i = -Tries; i <= Tries; i++)
            {
                var zero = centre + reach * i / Tries;
                if (Misfit(rows, zero) is var misfit && misfit < best)
                {
                    (Zero, best) = (zero, misfit);
                }
            }
        }
    }

    private void Advance(double time, double drive)
    {
        _twist!.Advance(Math.Max(0, time - _reached.Time), _reached.Drive, drive);
        _reached = (time, drive);
    }

    private double Misfit(Rows rows, double zero)
    {
        const int Points = 128;
        var input = rows[BenchColumn.Input];
        var output = rows[BenchColumn.Output];
        var (sum, square) = (0.0, 0.0);
        for (var i = 0; i < rows.Count; i += rows.Count / Points)
        {
            var residual = output[i] - output[0] - (input[i] - input[0]) - _joints.ValueAt(input[i] - zero);
            sum += residual;
            square += residual * residual;
        }

        return square - sum * sum / Points;
    }
}
