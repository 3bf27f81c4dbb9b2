using System.Numerics;
using System.Runtime.CompilerServices;
using Cardan.Core.Sampling;
using Cardan.Core.Signals;

namespace Cardan.Core.Comparison.Revolutions;

/// <summary>A revolution whose orders still hold its trend.</summary>
/// <param name="Ramp">The orders that a trend of one radian per radian would make on the same samples.</param>
/// <param name="Phase">The input's reading at its start.</param>
internal sealed record FittedRevolution(MeasuredRevolution Revolution, Complex[] Ramp, double Phase);

/// <summary>Fits the orders of output minus input over one revolution, as its rows come.</summary>
internal sealed class RevolutionFit(Bench bench)
{
    private const int Error = 0;
    private const int Ramp = 1;

    // The orders of the time are those of the input's own ripple.
    private const int Time = 2;
    private const int Torque = 3;

    private readonly HarmonicFit _fit = new(1 + (bench.WindsUpBySensor ? Torque : Time));
    private readonly RevolutionSensors _sensors = new(bench.Setup.Driveline, bench.Map);
    private (double Time, double Angle, double Phase) _origin;
    private double? _firstError;
    private int _filled;

    public void Begin(double time, double angle)
    {
        _origin = (time, angle, Units.WithinTurn(angle));
        _firstError = null;
        _filled = 0;
        _fit.Clear();
        _sensors.Clear();
    }

    public void Add(Rows rows)
    {
        _sensors.Add(rows);
        _firstError ??= rows[BenchColumn.Output][0] - rows[BenchColumn.Input][0];
        while (rows.Count > 0)
        {
            var count = Math.Min(rows.Count, HarmonicFit.Batch - _filled);
            Fill(rows.Slice(0, count));
            rows = rows.Slice(count, rows.Count - count);
            if ((_filled += count) == HarmonicFit.Batch)
            {
                _fit.Add(_filled);
                _filled = 0;
            }
        }
    }

    /// <summary>Null where the samples are many, but too bunched to tell the orders apart.</summary>
    public FittedRevolution? Solve(MeasuredRevolution revolution, double longestStep)
    {
        _fit.Add(_filled);
        var samples = revolution.Samples = (int)_fit.Count;
        var sparse = samples < RevolutionCutter.MinSamples;

        // An order needs its samples no more than three quarters of a cycle apart.
        var wanted = sparse ? 0 : (int)Math.Min(Math.Min(HarmonicFit.HighestOrder, (samples - 3) / 2), 1.5 * Math.PI / longestStep);
        var orders = samples == 0 ? 0 : _fit.Prepare(wanted);
        if (samples == 0 || (!sparse && orders < Math.Clamp(wanted, 2, 4)))
        {
            return null;
        }

        var ramp = new Complex[orders];
        revolution.Measured = new Complex[orders];
        revolution.Mean = (_origin.Angle + _fit.Solve(Ramp, ramp), _firstError!.Value + _fit.Solve(Error, revolution.Measured));
        revolution.Resolution = (
            bench.InputResolution.During(revolution.Start, revolution.End),
            bench.OutputResolution.During(revolution.Start, revolution.End));
        _sensors.Describe(revolution);
        var ripple = revolution.InputRipple = new Complex[orders];
        _fit.Solve(Time, ripple);
        for (var i = 0; i < orders; i++)
        {
            ripple[i] = ramp[i] - revolution.Omega * ripple[i];
        }

        revolution.Shaft = bench.Shaft is null ? [] : new (Complex, Complex)[orders];
        if (bench.WindsUpBySensor && revolution.Torque is not null)
        {
            var torque = new Complex[orders];
            _fit.Solve(Torque, torque);
            revolution.Shaft = Array.ConvertAll(torque, order => (Complex.One, -order / bench.Setup.Stiffness!.Value));
        }

        return new(revolution, ramp, _origin.Phase);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(Rows rows)
    {
        var time = rows[BenchColumn.Time];
        var input = rows[BenchColumn.Input];
        var output = rows[BenchColumn.Output];
        var angles = _fit.Angles.Slice(_filled, input.Length);
        var errors = _fit.Values(Error).Slice(_filled, input.Length);
        var ramp = _fit.Values(Ramp).Slice(_filled, input.Length);
        var since = _fit.Values(Time).Slice(_filled, input.Length);
        var (start, origin, phase) = _origin;
        var firstError = _firstError!.Value;
        for (var i = 0; i < input.Length; i++)
        {
            ramp[i] = input[i] - origin;
            angles[i] = ramp[i] + phase;
            errors[i] = output[i] - input[i] - firstError;
            since[i] = time[i] - start;
        }

        if (bench.WindsUpBySensor)
        {
            rows[bench.Map.TorqueColumn!.Value].CopyTo(_fit.Values(Torque)[_filled..]);
        }
    }
}
