using System.Runtime.CompilerServices;
using Cardan.Core.Sampling;

namespace Cardan.Core.Comparison.Derivatives;

/// <summary>Lays a frame's results out as a <see cref="MotionBlock"/>.</summary>
internal sealed class MotionWriter(BenchSetup setup, ChannelMap map)
{
    private readonly MotionBlock _block = new();
    private double? _until;

    /// <param name="inputRates">The input's ω and ε.</param>
    public MotionBlock Write(Frame frame, Rates rates, Rows inputRates, (double From, double Until) span, double zero, double bandwidthHz)
    {
        var first = frame.IndexOf(span.From, frame.Size);
        var rows = first..frame.IndexOf(span.Until, frame.Size);
        _block.Reset(rows.End.Value - first, followsGap: _until < span.From, bandwidthHz);
        _until = span.Until;
        inputRates[0][rows].CopyTo(_block.Column(MotionColumn.OmegaIn));
        inputRates[1][rows].CopyTo(_block.Column(MotionColumn.EpsilonIn));
        rates.Omega[rows].CopyTo(_block.Column(MotionColumn.OmegaOut));
        rates.OmegaTheory[rows].CopyTo(_block.Column(MotionColumn.OmegaTheory));
        rates.OmegaResidual[rows].CopyTo(_block.Column(MotionColumn.OmegaResidual));
        rates.Epsilon[rows].CopyTo(_block.Column(MotionColumn.EpsilonOut));
        rates.EpsilonTheory[rows].CopyTo(_block.Column(MotionColumn.EpsilonTheory));
        rates.EpsilonResidual[rows].CopyTo(_block.Column(MotionColumn.EpsilonResidual));
        if (map.TorqueColumn is { } torque)
        {
            frame[torque][rows].CopyTo(_block.Column(MotionColumn.SensorTorque));
        }
        else
        {
            _block.Column(MotionColumn.SensorTorque).Fill(double.NaN);
        }

        Derive(frame, first, zero);
        return _block;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Derive(Frame frame, int first, double zero)
    {
        var input = frame[BenchColumn.Input][first..];
        var measured = _block[MotionColumn.EpsilonOut];
        var theory = _block[MotionColumn.EpsilonTheory];
        var time = _block.Column(MotionColumn.Time);
        var phi = _block.Column(MotionColumn.InputAngle);
        var torque = _block.Column(MotionColumn.Torque);
        var torqueTheory = _block.Column(MotionColumn.TorqueTheory);
        var shaftTorque = _block.Column(MotionColumn.ShaftTorque);
        for (var i = 0; i < time.Length; i++)
        {
            time[i] = frame.Start + (first + i) * frame.Period;
            phi[i] = Units.WithinTurn(input[i] - zero);
            (torque[i], torqueTheory[i]) = (setup.OutputInertia * measured[i], setup.OutputInertia * theory[i]);
            shaftTorque[i] = setup.LoadTorque + torque[i];
        }
    }
}
