using System.Numerics;
using Cardan.Core.Kinematics;
using Cardan.Core.Sampling;
using Cardan.Core.Signals;

namespace Cardan.Core.Comparison.Revolutions;

/// <summary>Sums up a revolution's break angles and torque, and gives it the model's orders at those angles.</summary>
internal sealed class RevolutionSensors(Driveline driveline, ChannelMap map)
{
    private readonly Complex[] _fixedTheory = driveline.Orders(HarmonicFit.HighestOrder);
    private readonly (double Count, double Sum, double Square, double Min, double Max)[] _sums =
        new (double, double, double, double, double)[map.Width];

    public void Clear() => Array.Fill(_sums, (0, 0, 0, double.MaxValue, double.MinValue));

    public void Add(Rows rows)
    {
        for (var column = BenchColumn.FirstSensor; column < map.Width; column++)
        {
            ref var sums = ref _sums[column];
            foreach (var value in rows[column])
            {
                sums.Count++;
                sums.Sum += value;
                sums.Square += value * value;
                sums.Min = Math.Min(sums.Min, value);
                sums.Max = Math.Max(sums.Max, value);
            }
        }
    }

    public void Describe(MeasuredRevolution revolution)
    {
        if (map.TorqueColumn is { } column && _sums[column] is var torque && double.IsFinite(torque.Sum))
        {
            revolution.Torque = (torque.Sum / torque.Count, torque.Min, torque.Max);
        }

        if (map.JointsMove)
        {
            revolution.BreakAngles =
                [.. map.AngleColumns.Select(
                    (at, joint) => at is { } known ? _sums[known].Sum / _sums[known].Count : driveline.Joints[joint].BreakAngle)];
        }

        revolution.Theory = revolution.BreakAngles is { } means && revolution.Measured.Length > 0 ? MeanTheory(means) : _fixedTheory;
    }

    /// <summary>An order grows as the square of an angle, so its mean is that of its values a standard deviation to each side.</summary>
    private Complex[] MeanTheory(double[] means)
    {
        Complex[] At(int moved, double by) => driveline.Orders(
            HarmonicFit.HighestOrder, [.. means.Select(
                (mean, joint) => new Motion(driveline.Turnable(joint, joint == moved ? mean + by : mean)))]);

        var centre = At(0, 0);
        var theory = centre.ToArray();
        for (var joint = 0; joint < means.Length; joint++)
        {
            if (map.AngleColumns[joint] is { } column)
            {
                var deviation = Math.Sqrt(Math.Max(0, _sums[column].Square / _sums[column].Count - means[joint] * means[joint]));
                var (above, below) = (At(joint, deviation), At(joint, -deviation));
                for (var i = 0; i < theory.Length; i++)
                {
                    theory[i] += (above[i] + below[i]) / 2 - centre[i];
                }
            }
        }

        return theory;
    }
}
