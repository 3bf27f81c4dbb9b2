using System.Runtime.CompilerServices;
using Cardan.Core.Kinematics;
using Cardan.Core.Sampling;

namespace Cardan.Core.Comparison.Derivatives;

/// <summary>The model's output angle for every point of a frame, driven by the measured input and break angles.</summary>
internal sealed class RigidOutput
{
    private const int Steps = 4096;

    private readonly Driveline _driveline;
    private readonly ChannelMap _map;
    private readonly Motion[] _breakAngles;

    // Output minus input over a turn. Reading between its steps errs by under a microradian up to 60°.
    private readonly double[] _error = new double[Steps + 1];

    public RigidOutput(Driveline driveline, ChannelMap map)
    {
        (_driveline, _map, _breakAngles) = (driveline, map, [.. driveline.Joints.Select(joint => new Motion(joint.BreakAngle))]);
        for (var i = 0; i <= Steps; i++)
        {
            var phi = Math.Tau * i / Steps;
            _error[i] = driveline.Output(new Motion(phi)).Angle - phi;
        }
    }

    /// <summary>Writes the measured output angle less the model's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Residual(Frame frame, double zero, Span<double> into)
    {
        var input = frame[BenchColumn.Input];
        var output = frame[BenchColumn.Output];
        if (!_map.JointsMove)
        {
            for (var i = 0; i < into.Length; i++)
            {
                into[i] = output[i] - input[i] - ErrorAt(input[i] - zero);
            }

            return;
        }

        for (var i = 0; i < into.Length; i++)
        {
            for (var joint = 0; joint < _breakAngles.Length; joint++)
            {
                if (_map.AngleColumns[joint] is { } column)
                {
                    _breakAngles[joint] = new Motion(_driveline.Turnable(joint, frame[column][i]));
                }
            }

            into[i] = output[i] - _driveline.Output(new Motion(input[i] - zero), _breakAngles).Angle;
        }
    }

    /// <summary>The zero, within a quarter turn of another, that best explains a frame which need not hold a whole turn.</summary>
    public double FitZero(Frame frame, double near)
    {
        const int Tries = 16;
        var (best, least) = (near, Misfit(frame, near));
        for (var reach = Math.PI / 2; reach > 1e-4; reach /= Tries / 2)
        {
            var centre = best;
            for (var i = -Tries; i <= Tries; i++)
            {
                var zero = centre + reach * i / Tries;
                (best, least) = Misfit(frame, zero) is var misfit && misfit < least ? (zero, misfit) : (best, least);
            }
        }

        return best;
    }

    private double Misfit(Frame frame, double zero)
    {
        const int Points = 128;
        var input = frame[BenchColumn.Input];
        var output = frame[BenchColumn.Output];
        var (sum, square) = (0.0, 0.0);
        for (var i = 0; i < frame.Size; i += frame.Size / Points)
        {
            var residual = output[i] - output[0] - (input[i] - input[0]) - ErrorAt(input[i] - zero);
            (sum, square) = (sum + residual, square + residual * residual);
        }

        return square - sum * sum / Points;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double ErrorAt(double phi)
    {
        var position = phi * (Steps / Math.Tau);
        var whole = Math.Floor(position);
        var step = (int)(double.ConvertToIntegerNative<long>(whole) & (Steps - 1));
        return _error[step] + (_error[step + 1] - _error[step]) * (position - whole);
    }
}
