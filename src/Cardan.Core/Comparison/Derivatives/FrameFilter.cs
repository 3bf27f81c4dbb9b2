using System.Numerics;
using Cardan.Core.Comparison.Revolutions;
using Cardan.Core.Sampling;
using Cardan.Core.Signals;

namespace Cardan.Core.Comparison.Derivatives;

/// <summary>Differentiates a frame's measured and theoretical angles through one filter, in the frequency domain.</summary>
internal sealed class FrameFilter(BenchSetup setup, ChannelMap map, ZeroTracker zeros, TurnLedger ledger, IAnalysisSink? sink)
{
    /// <summary>A fixed filter's fall has this fraction of its cut-off as standard deviation, so it is flat to 70 % of it.</summary>
    public const double EdgesInFixedBand = 10;

    // Enough points to a cycle that a parabola through three of them finds a peak.
    private const int PeakPointsPerCycle = 10;
    private const int MostPeakPoints = 1 << 16;

    private readonly Frame _frame = new(map.Width);
    private readonly RigidOutput _rigid = new(setup.Driveline, map);
    private readonly PowerSpectra _spectra = new();
    private readonly LowPass _lowPass = new();
    private readonly (Band Input, Band Output, Band Residual) _bands = (new(), new(), new());
    private readonly Rates _rates = new();
    private readonly MotionWriter _writer = new(setup, map);
    private readonly Fft?[] _transforms = new Fft?[32];
    private readonly RowQueue _pair = new(2);
    private double _zero;

    /// <summary>Gives the results from one time until another.</summary>
    public void Filter(Rows rows, double from, double until)
    {
        _frame.Load(rows, 1e-3 * setup.Output.Count, setup.Input.Count);
        if (_frame.Turns.Most * RevolutionCutter.FewestSamples > _frame.Size)
        {
            return;
        }

        // Where the sampling rate changes, a quarter of the rows is not a quarter of the time.
        (from, until) = (Math.Max(from, _frame.Start + 0.2 * _frame.Seconds), Math.Min(until, _frame.Start + 0.8 * _frame.Seconds));
        if (from >= until)
        {
            return;
        }

        _zero = zeros.At(rows[BenchColumn.Time][^1]) ?? (_frame.Turns.Most > 1e-3 ? _rigid.FitZero(_frame, _zero) : _zero);
        _pair.Drop(_pair.Count);
        _pair.Grow(_frame.Size);
        var gains = Transform(_pair[0], _pair[1], out var bandwidthHz);
        ledger.Add(
            new FrameTones(
                until - from, 1 / _frame.Seconds, ToneFinder.Find(_spectra, _frame, setup.CoarserCount), _frame.Noise.Roughness));

        var points = (int)BitOperations.RoundUpToPowerOf2((uint)(PeakPointsPerCycle * gains.Length));
        DifferentiateOutput(Math.Min(points, Math.Max(_frame.Size, MostPeakPoints)));
        ledger.Add(_frame, _rates, from, until, bandwidthHz);
        if (sink is { WantsMotion: true })
        {
            DifferentiateOutput(_frame.Size);
            DifferentiateInput(_pair[0], _pair[1], gains);
            if (_writer.Write(_frame, _rates, _pair.All, (from, until), _zero, bandwidthHz) is { Count: > 0 } motion)
            {
                sink.OnMotion(motion);
            }
        }
    }

    /// <summary>Fills the bands of the output and the residual, and returns the filter that suits them.</summary>
    private ReadOnlySpan<double> Transform(Span<double> output, Span<double> residual, out double bandwidthHz)
    {
        _frame[BenchColumn.Output].CopyTo(output);
        _rigid.Residual(_frame, _zero, residual);
        if (setup.Stiffness is { } stiffness && map.TorqueIsFast)
        {
            var torque = _frame[map.TorqueColumn!.Value];
            for (var i = 0; i < residual.Length; i++)
            {
                residual[i] += torque[i] / stiffness;
            }
        }

        _bands.Output.Detrend(output, _frame.Period);
        _bands.Residual.Detrend(residual, _frame.Period);
        TransformOf(_frame.Size).Forward(output, residual);
        _spectra.Compute(output, residual);

        var cutOff = setup.BandwidthHz * _frame.Seconds ?? BandwidthChoice.CutOff(_spectra, _frame, setup.Output.Count);
        var edge = setup.BandwidthHz is null
            ? LowPass.Edge
            : Math.Max(LowPass.Edge, Math.Min(cutOff, 0.35 * _frame.Size) / EdgesInFixedBand);
        cutOff = Math.Clamp(cutOff, LowPass.Lowest, LowPass.Highest(_frame.Size, edge));
        bandwidthHz = cutOff / _frame.Seconds;
        var gains = _lowPass.Gains(_frame.Size, cutOff, edge);
        _bands.Output.Take(output, residual, imaginary: false, gains);
        _bands.Residual.Take(output, residual, imaginary: true, gains);
        if (setup.Stiffness is not null && !map.TorqueIsFast)
        {
            _bands.Residual.AddAcceleration(_bands.Output, setup.OutputInertia / setup.Stiffness.Value);
        }

        return gains;
    }

    private void DifferentiateOutput(int points)
    {
        _rates.Resize(points);
        Band.Differentiate(TransformOf(points), (_bands.Output, 1), (_bands.Residual, 1), _rates.Omega, _rates.OmegaResidual);
        Band.Differentiate(TransformOf(points), (_bands.Output, 2), (_bands.Residual, 2), _rates.Epsilon, _rates.EpsilonResidual);
        _rates.DeriveTheory();
    }

    private void DifferentiateInput(Span<double> omega, Span<double> epsilon, ReadOnlySpan<double> gains)
    {
        _frame[BenchColumn.Input].CopyTo(omega);
        epsilon.Clear();
        _bands.Input.Detrend(omega, _frame.Period);
        TransformOf(_frame.Size).Forward(omega, epsilon);
        _bands.Input.Take(omega, epsilon, imaginary: false, gains);
        Band.Differentiate(TransformOf(_frame.Size), (_bands.Input, 1), (_bands.Input, 2), omega, epsilon);
    }

    private Fft TransformOf(int size) => _transforms[BitOperations.Log2((uint)size)] ??= new Fft(size);
}
