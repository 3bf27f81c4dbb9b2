using System.Runtime.CompilerServices;
using Cardan.Core.Comparison.Derivatives;

namespace Cardan.Core.Comparison.Revolutions;

/// <summary>Gathers the extremes of ω and ε over a turn, which may span several frames.</summary>
internal sealed class TurnPeaks
{
    private Extremes _omega = new();
    private Extremes _epsilon = new();
    private Extremes _omegaTheory = new();
    private Extremes _epsilonTheory = new();
    private (double Omega, double Epsilon) _squares;
    private double _points;
    private double _seconds;
    private double _bandwidthHz;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Frame frame, Rates rates, double from, double until, double bandwidthHz)
    {
        var (first, end) = (frame.IndexOf(from, rates.Points), frame.IndexOf(until, rates.Points));
        (_seconds, _bandwidthHz) = (_seconds + until - from, _bandwidthHz + bandwidthHz * (until - from));
        _omega.Add(rates.Omega, first, end);
        _epsilon.Add(rates.Epsilon, first, end);
        _omegaTheory.Add(rates.OmegaTheory, first, end);
        _epsilonTheory.Add(rates.EpsilonTheory, first, end);
        var omega = rates.OmegaResidual[first..end];
        var epsilon = rates.EpsilonResidual[first..end];
        var (omegaSum, epsilonSum, weight) = (0.0, 0.0, frame.Seconds / rates.Points);
        for (var i = 0; i < omega.Length; i++)
        {
            (omegaSum, epsilonSum) = (omegaSum + omega[i] * omega[i], epsilonSum + epsilon[i] * epsilon[i]);
        }

        _squares = (_squares.Omega + weight * omegaSum, _squares.Epsilon + weight * epsilonSum);
        _points += weight * omega.Length;
    }

    /// <summary>Null unless the frames covered all of the turn.</summary>
    public MotionPeaks? Result(Turn turn, BenchSetup setup, bool sensorShowsRipple)
    {
        ShaftPeaks Shaft(Extremes omega, Extremes epsilon) => new(
            omega.Least,
            omega.Most,
            Math.Max(-epsilon.Least, epsilon.Most),
            setup.OutputInertia * (epsilon.Most - epsilon.Least) / 2,
            Math.Max(-(setup.LoadTorque + setup.OutputInertia * epsilon.Least), setup.LoadTorque + setup.OutputInertia * epsilon.Most));

        return _seconds < 0.999 * turn.Duration || _points == 0 ? null : new(
            Shaft(_omega, _epsilon),
            Shaft(_omegaTheory, _epsilonTheory),
            Math.Sqrt(_squares.Omega / _points),
            Math.Sqrt(_squares.Epsilon / _points),
            _bandwidthHz / _seconds,
            turn.Torque?.Mean,
            sensorShowsRipple ? (turn.Torque?.Most - turn.Torque?.Least) / 2 : null);
    }

    private struct Extremes()
    {
        public double Least { get; private set; } = double.MaxValue;

        public double Most { get; private set; } = double.MinValue;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Add(ReadOnlySpan<double> values, int first, int end)
        {
            if (first == end)
            {
                return;
            }

            var (lowest, highest, least, most) = (first, first, values[first], values[first]);
            for (var i = first + 1; i < end; i++)
            {
                var value = values[i];
                if (value < least)
                {
                    (lowest, least) = (i, value);
                }
                else if (value > most)
                {
                    (highest, most) = (i, value);
                }
            }

            (Least, Most) = (Math.Min(Least, Vertex(values, lowest)), Math.Max(Most, Vertex(values, highest)));
        }

        /// <summary>The tip of the parabola through a point and its neighbours, if the point is a peak.</summary>
        private static double Vertex(ReadOnlySpan<double> values, int i)
        {
            var (before, after) = (values[i - 1] - values[i], values[i + 1] - values[i]);
            return before * after > 0 ? values[i] - (after - before) * (after - before) / (8 * (after + before)) : values[i];
        }
    }
}
