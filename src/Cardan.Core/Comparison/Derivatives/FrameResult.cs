using Cardan.Core.Sampling;
using Cardan.Core.Signals;

namespace Cardan.Core.Comparison.Derivatives;

/// <summary>The extremes in about one revolution's time, or in all of a frame's where the shaft makes none.</summary>
/// <param name="Speed">The input's highest |ω|.</param>
/// <param name="SensorTorque">The largest |reading| of a torque sensor.</param>
/// <param name="BreakAngles">In its middle. Null where none is measured.</param>
internal sealed record Interval(double Start, double Speed, MotionPeaks Peaks, double? SensorTorque, double[]? BreakAngles)
{
    public double Epsilon => Peaks.Measured.EpsilonPeak;

    /// <summary>The largest torque on the shaft. A slow sensor shows only the load, so the inertial torque is added to it.</summary>
    public double Torque => SensorTorque + (Peaks.SensorTorqueAmplitudeNm is null ? Peaks.Measured.TorqueAmplitudeNm : 0)
        ?? Peaks.Measured.TorquePeakNm;
}

/// <summary>What is kept of a frame. It follows time, so a jam, a reversal and a rocking shaft all count.</summary>
/// <param name="Rough">Whether the input had steps that no shaft can make.</param>
/// <param name="EpsilonNoise">The standard deviation of the noise in ε.</param>
/// <param name="InputRipple">The amplitudes of the input's own orders 1 and 2.</param>
internal sealed record FrameResult(
    double Seconds,
    double BinHz,
    IReadOnlyList<Interval> Intervals,
    IReadOnlyList<Oscillation> Oscillations,
    bool Rough,
    double EpsilonNoise,
    (double First, double Second) InputRipple)
{
    public static FrameResult Of(FilteredFrame filtered, Bench bench)
    {
        var (frame, filter) = (filtered.Frame, filtered.Filter);
        var seconds = filtered.Until - filtered.From;
        var count = Math.Max(1, (int)(frame.Turns.Min * seconds / frame.Seconds));
        List<Interval> intervals = new(count);
        for (var n = 0; n < count; n++)
        {
            var (from, until) = (filtered.From + seconds * n / count, Math.Min(filtered.Until, filtered.From + seconds * (n + 1) / count));
            if (IntervalOf(filtered, bench, from, until) is { } interval)
            {
                intervals.Add(interval);
            }
        }

        return new(
            seconds,
            1 / frame.Seconds,
            intervals,
            Oscillation.Find(filter.Spectra, filter.Peaks, frame, bench.Map.JointsMove),
            frame.Noise.Roughness > 0,
            filter.EpsilonNoise,
            (filter.Orders.Input.Amplitude(1), filter.Orders.Input.Amplitude(2)));
    }

    private static Interval? IntervalOf(FilteredFrame filtered, Bench bench, double from, double until)
    {
        var frame = filtered.Frame;
        var rows = frame.IndexOf(from, frame.Size)..frame.IndexOf(until, frame.Size);
        var torque = bench.Map.TorqueColumn is { } column ? TorqueOf(frame.Rows[column][rows]) : null;
        var extremes = new Extremes();
        extremes.Add(filtered, from, until);
        var amplitude = bench.SensorShowsRipple(until - from) ? (torque?.Max - torque?.Min) / 2 : null;
        return extremes.Result(bench.Setup, torque?.Mean, amplitude) is { } peaks
            ? new(
                from,
                extremes.Speed,
                peaks,
                torque is var (min, max, _) ? Math.Max(-min, max) : null,
                bench.Map.JointsMove ? BreakAnglesOf(frame.Rows, (rows.Start.Value + rows.End.Value) / 2, bench) : null)
            : null;
    }

    private static (double Min, double Max, double Mean)? TorqueOf(ReadOnlySpan<double> readings)
    {
        var (min, max) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (var reading in readings)
        {
            (min, max) = (Math.Min(min, reading), Math.Max(max, reading));
        }

        return double.IsFinite(min) ? (min, max, Robust.Mean(readings)) : null;
    }

    private static double[] BreakAnglesOf(Rows rows, int row, Bench bench) =>
    [
        .. bench.Map.AngleColumns.Select(
            (column, n) => column is { } known ? rows[known][row] : bench.Setup.Driveline.Joints[n].BreakAngle),
    ];
}
