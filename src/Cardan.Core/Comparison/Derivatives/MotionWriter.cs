using System.Runtime.CompilerServices;
using Cardan.Core.Sampling;

namespace Cardan.Core.Comparison.Derivatives;

/// <summary>Lays a frame's results out as a <see cref="MotionBlock"/>.</summary>
internal sealed class MotionWriter(Bench bench)
{
    private readonly MotionBlock _block = new();
    private readonly RowQueue _sensor = new(1);
    private double? _until;

    /// <param name="filtered">With at least a point for each row.</param>
    public MotionBlock Write(FilteredFrame filtered, double zero)
    {
        var (frame, rates) = (filtered.Frame, filtered.Rates);
        var first = frame.IndexOf(filtered.From, frame.Size);
        _block.Reset(frame.IndexOf(filtered.Until, frame.Size) - first, followsGap: _until < filtered.From, filtered.BandwidthHz);
        _until = filtered.Until;
        var stride = rates.Points / frame.Size;
        Copy(rates.Angle, first, stride, MotionColumn.InputAngle);
        Copy(rates.OmegaIn, first, stride, MotionColumn.OmegaIn);
        Copy(rates.EpsilonIn, first, stride, MotionColumn.EpsilonIn);
        Copy(rates.Omega, first, stride, MotionColumn.OmegaOut);
        Copy(rates.Epsilon, first, stride, MotionColumn.EpsilonOut);
        Copy(rates.OmegaTheory, first, stride, MotionColumn.OmegaTheory);
        Copy(rates.EpsilonTheory, first, stride, MotionColumn.EpsilonTheory);
        if (bench.Map.TorqueColumn is { } torque)
        {
            frame.ToGrid(frame.Rows[torque], _sensor.Resize(frame.Size)[0]);
            Copy(_sensor[0], first, 1, MotionColumn.SensorTorque);
        }
        else
        {
            _block.Column(MotionColumn.SensorTorque).Fill(double.NaN);
        }

        Subtract(MotionColumn.OmegaOut, MotionColumn.OmegaTheory, MotionColumn.OmegaResidual);
        Subtract(MotionColumn.EpsilonOut, MotionColumn.EpsilonTheory, MotionColumn.EpsilonResidual);
        Derive(frame, first, zero);
        return _block;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Copy(ReadOnlySpan<double> points, int first, int stride, MotionColumn column)
    {
        var into = _block.Column(column);
        if (stride == 1)
        {
            points.Slice(first, into.Length).CopyTo(into);
            return;
        }

        for (var i = 0; i < into.Length; i++)
        {
            into[i] = points[(first + i) * stride];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Subtract(MotionColumn measured, MotionColumn theory, MotionColumn residual)
    {
        var from = _block[measured];
        var taken = _block[theory];
        var into = _block.Column(residual);
        for (var i = 0; i < into.Length; i++)
        {
            into[i] = from[i] - taken[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Derive(Frame frame, int first, double zero)
    {
        var measured = _block[MotionColumn.EpsilonOut];
        var theory = _block[MotionColumn.EpsilonTheory];
        var time = _block.Column(MotionColumn.Time);
        var phi = _block.Column(MotionColumn.InputAngle);
        var torque = _block.Column(MotionColumn.Torque);
        var torqueTheory = _block.Column(MotionColumn.TorqueTheory);
        var shaftTorque = _block.Column(MotionColumn.ShaftTorque);
        var (inertia, load) = (bench.Setup.OutputInertia, bench.Setup.LoadTorque);
        var (start, period) = (frame.Start, frame.Period);
        for (var i = 0; i < time.Length; i++)
        {
            time[i] = start + (first + i) * period;
            phi[i] = Units.WithinTurn(phi[i] - zero);
            torque[i] = inertia * measured[i];
            torqueTheory[i] = inertia * theory[i];
            shaftTorque[i] = load + torque[i];
        }
    }
}
