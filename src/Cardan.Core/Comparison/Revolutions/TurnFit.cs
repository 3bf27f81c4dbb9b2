using System.Numerics;
using System.Runtime.CompilerServices;
using Cardan.Core.Sampling;
using Cardan.Core.Signals;

namespace Cardan.Core.Comparison.Revolutions;

/// <summary>A turn whose orders still hold its trend.</summary>
/// <param name="Ramp">The orders that a trend of one radian per radian would make on the same samples.</param>
/// <param name="WindUpPerRad">Inertial wind-up at order 1 for each radian of the output's ripple.</param>
internal sealed record FittedTurn(Turn Turn, Complex[] Ramp, double WindUpPerRad);

/// <summary>Fits the orders of output minus input over one turn, as its rows come.</summary>
internal sealed class TurnFit(BenchSetup setup, ChannelMap map)
{
    private const int Error = 0;
    private const int Ramp = 1;

    // What twists an elastic shaft: the sensor's torque, or else the time, whose orders are the input's own ripple.
    private const int Load = 2;

    private readonly HarmonicFit _fit = new(setup.Stiffness is null ? 2 : 3);
    private readonly TurnSensors _sensors = new(setup.Driveline, map);
    private (double Time, double Angle, double Phase) _origin;
    private double? _firstError;
    private int _filled;

    public void Begin(double time, double angle)
    {
        (_origin, _firstError, _filled) = ((time, angle, Units.WithinTurn(angle)), null, 0);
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
    public FittedTurn? Solve(Turn turn, double longestStep)
    {
        _fit.Add(_filled);
        turn.Samples = (int)_fit.Count;
        var sparse = turn.Samples < RevolutionCutter.FewestSamples;
        var wanted = sparse ? 0 : (int)Math.Min(Math.Min(HarmonicFit.HighestOrder, (turn.Samples - 3) / 2), 1.5 * Math.PI / longestStep);
        var orders = turn.Samples == 0 ? 0 : _fit.Prepare(wanted);
        if (turn.Samples == 0 || (!sparse && orders < Math.Clamp(wanted, 2, 4)))
        {
            return null;
        }

        var ramp = new Complex[orders];
        turn.Measured = new Complex[orders];
        turn.Mean = (_origin.Angle + _fit.Solve(Ramp, ramp), _firstError!.Value + _fit.Solve(Error, turn.Measured));
        _sensors.Describe(turn);
        if (setup.Stiffness is not { } stiffness)
        {
            return new(turn, ramp, 0);
        }

        var perRad = map.TorqueIsFast ? 0 : setup.OutputInertia * turn.Omega * turn.Omega / stiffness;
        _fit.Solve(Load, turn.WindUp = new Complex[orders]);
        for (var i = 0; i < orders; i++)
        {
            turn.WindUp[i] = map.TorqueIsFast ? -turn.WindUp[i] / stiffness : perRad * (i + 1) * (i + 1) * (ramp[i] - turn.Omega * turn.WindUp[i]);
        }

        return new(turn, ramp, perRad);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(Rows rows)
    {
        var input = rows[BenchColumn.Input];
        var output = rows[BenchColumn.Output];
        var angles = _fit.Angles.Slice(_filled, input.Length);
        var errors = _fit.Values(Error).Slice(_filled, input.Length);
        var ramp = _fit.Values(Ramp).Slice(_filled, input.Length);
        var (origin, phase, firstError) = (_origin.Angle, _origin.Phase, _firstError!.Value);
        for (var i = 0; i < input.Length; i++)
        {
            var turned = input[i] - origin;
            (angles[i], ramp[i], errors[i]) = (turned + phase, turned, output[i] - input[i] - firstError);
        }

        if (setup.Stiffness is not null)
        {
            var from = rows[map.TorqueIsFast ? map.TorqueColumn!.Value : BenchColumn.Time];
            var load = _fit.Values(Load)[_filled..];
            for (var i = 0; i < from.Length; i++)
            {
                load[i] = from[i] - (map.TorqueIsFast ? 0 : _origin.Time);
            }
        }
    }
}
