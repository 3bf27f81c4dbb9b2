using System.Runtime.CompilerServices;

namespace Cardan.Core.Comparison.Derivatives;

/// <summary>Gathers the extremes of ω and ε over a time, which may span several frames.</summary>
internal sealed class Extremes
{
    private Bounds _omega = new();
    private Bounds _epsilon = new();
    private Bounds _omegaTheory = new();
    private Bounds _epsilonTheory = new();
    private (double Omega, double Epsilon) _squares;
    private double _weight;
    private double _bandwidthHz;

    /// <summary>The time that the frames covered.</summary>
    public double Seconds { get; private set; }

    /// <summary>The input's highest |ω|.</summary>
    public double Speed { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(FilteredFrame filtered, double from, double until)
    {
        var (frame, rates) = (filtered.Frame, filtered.Rates);
        var (first, end) = (frame.IndexOf(from, rates.Points), frame.IndexOf(until, rates.Points));
        Seconds += until - from;
        _bandwidthHz += filtered.BandwidthHz * (until - from);
        _omega.Add(rates.Omega, first, end);
        _epsilon.Add(rates.Epsilon, first, end);
        _omegaTheory.Add(rates.OmegaTheory, first, end);
        _epsilonTheory.Add(rates.EpsilonTheory, first, end);
        var weight = frame.Seconds / rates.Points;
        _squares.Omega += weight * SquaredDistance(rates.Omega[first..end], rates.OmegaTheory[first..end]);
        _squares.Epsilon += weight * SquaredDistance(rates.Epsilon[first..end], rates.EpsilonTheory[first..end]);
        _weight += weight * (end - first);
        foreach (var omega in rates.OmegaIn[first..end])
        {
            Speed = Math.Abs(omega) > Speed ? Math.Abs(omega) : Speed;
        }
    }

    /// <summary>Null where no point fell in the time.</summary>
    public MotionPeaks? Result(BenchSetup setup, double? sensorMean, double? sensorAmplitude)
    {
        ShaftPeaks Shaft(Bounds omega, Bounds epsilon) => new(
            omega.Min,
            omega.Max,
            Math.Max(-epsilon.Min, epsilon.Max),
            setup.OutputInertia * (epsilon.Max - epsilon.Min) / 2,
            Math.Max(-(setup.LoadTorque + setup.OutputInertia * epsilon.Min), setup.LoadTorque + setup.OutputInertia * epsilon.Max));

        return _weight == 0 ? null : new(
            Shaft(_omega, _epsilon),
            Shaft(_omegaTheory, _epsilonTheory),
            Math.Sqrt(_squares.Omega / _weight),
            Math.Sqrt(_squares.Epsilon / _weight),
            _bandwidthHz / Seconds,
            sensorMean,
            sensorAmplitude);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double SquaredDistance(ReadOnlySpan<double> one, ReadOnlySpan<double> other)
    {
        var sum = 0.0;
        for (var i = 0; i < one.Length; i++)
        {
            sum += (one[i] - other[i]) * (one[i] - other[i]);
        }

        return sum;
    }

    private struct Bounds()
    {
        public double Min { get; private set; } = double.MaxValue;

        public double Max { get; private set; } = double.MinValue;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Add(ReadOnlySpan<double> values, int first, int end)
        {
            if (first == end)
            {
                return;
            }

            var (lowest, highest) = (first, first);
            var (min, max) = (values[first], values[first]);
            for (var i = first + 1; i < end; i++)
            {
                var value = values[i];
                if (value < min)
                {
                    (lowest, min) = (i, value);
                }
                else if (value > max)
                {
                    (highest, max) = (i, value);
                }
            }

            Min = Math.Min(Min, Vertex(values, lowest));
            Max = Math.Max(Max, Vertex(values, highest));
        }

        /// <summary>The tip of the parabola through a point and its neighbours, if the point is a peak.</summary>
        private static double Vertex(ReadOnlySpan<double> values, int i)
        {
            var (before, after) = (values[i - 1] - values[i], values[i + 1] - values[i]);
            return before * after > 0 ? values[i] - (after - before) * (after - before) / (8 * (after + before)) : values[i];
        }
    }
}
