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

    // The orders of the time are those of the input's own ripple.
    private const int Time = 2;
    private const int Torque = 3;

    private readonly HarmonicFit _fit = new(SeriesFor(setup, map));
    private readonly int _series = SeriesFor(setup, map);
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
        if (_series > Time)
        {
            var time = new Complex[orders];
            _fit.Solve(Time, time);
            turn.InputRipple = [.. time.Select((order, i) => ramp[i] - turn.Omega * order)];
        }

        if (setup.Stiffness is not { } stiffness)
        {
            return new(turn, ramp, 0);
        }

        if (_series > Torque)
        {
            var torque = new Complex[orders];
            _fit.Solve(Torque, torque);
            turn.WindUp = Array.ConvertAll(torque, order => -order / stiffness);
            return new(turn, ramp, 0);
        }

        turn.WindUp = new Complex[orders];
        return new(turn, ramp, setup.OutputInertia * turn.Omega * turn.Omega / stiffness);
    }

    private static int SeriesFor(BenchSetup setup, ChannelMap map) =>
        1 + (setup.Stiffness is not null && map.TorqueIsFast
            ? Torque
            : setup.Stiffness is not null || !map.ShaftsShareSource ? Time : Ramp);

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

        if (_series > Time)
        {
            var time = rows[BenchColumn.Time];
            var since = _fit.Values(Time)[_filled..];
            for (var i = 0; i < time.Length; i++)
            {
                since[i] = time[i] - _origin.Time;
            }
        }

        if (_series > Torque)
        {
            rows[map.TorqueColumn!.Value].CopyTo(_fit.Values(Torque)[_filled..]);
        }
    }
}
