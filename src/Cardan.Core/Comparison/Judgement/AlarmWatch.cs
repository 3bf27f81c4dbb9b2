using Cardan.Core.Comparison.Derivatives;
using Cardan.Core.Kinematics;
using static System.FormattableString;

namespace Cardan.Core.Comparison.Judgement;

/// <summary>Holds each interval of time against the limits. An alarm clears only some way below its limit, or at standstill.</summary>
internal sealed class AlarmWatch(BenchSetup setup, IAnalysisSink? sink)
{
    private const int ScanPoints = 90;

    private static readonly Kind Acceleration = new("acceleration", "The output's peak acceleration", "rad/s²");
    private static readonly Kind Intermediate =
        new("intermediate-acceleration", "The model's peak acceleration between the joints", "rad/s²");
    private static readonly Kind Torque = new("torque", "The torque's amplitude", "N·m");
    private static readonly Kind Residual = new("residual", "The RMS of measured minus theoretical acceleration", "rad/s²");
    private static readonly Kind Speed = new("speed", "The speed", "rpm");

    private readonly List<Alarm> _raised = [];
    private double? _fixedIntermediate;

    public IReadOnlyList<Alarm> Raised => _raised;

    public int TimesRaised { get; private set; }

    public void Check(Interval interval)
    {
        var (limits, peaks) = (setup.Alarms, interval.Peaks);
        CheckSpeed(interval.Start, interval.Speed, interval.BreakAngles);
        Check(Acceleration, interval.Start, interval.Epsilon, limits.OutputEpsilon);
        Check(
            Torque, interval.Start, Math.Max(peaks.Measured.TorqueAmplitudeNm, peaks.SensorTorqueAmplitudeNm ?? 0), limits.TorqueAmplitude);
        Check(Residual, interval.Start, peaks.EpsilonResidualRms, limits.EpsilonResidual);
    }

    /// <summary>The limits that need no ε.</summary>
    public void CheckSpeed(double time, double omega, double[]? breakAngles)
    {
        Check(Speed, time, Units.Rpm(omega), setup.Alarms.SpeedRpm);
        if (setup.Driveline.Joints.Count > 1 && setup.Alarms.IntermediateEpsilon is { } limit)
        {
            var atUnitSpeed = breakAngles is null ? _fixedIntermediate ??= IntermediatePeak([]) : IntermediatePeak(breakAngles);
            Check(Intermediate, time, atUnitSpeed * omega * omega, limit);
        }
    }

    public void Standstill(double time)
    {
        foreach (var alarm in _raised)
        {
            sink?.OnEvent(new(time, "alarm-cleared", $"The {alarm.Name} alarm is over: the shaft stands still."));
        }

        _raised.Clear();
    }

    private void Check(Kind kind, double time, double value, double? configured)
    {
        if (configured is not { } limit)
        {
            return;
        }

        var index = _raised.FindIndex(alarm => alarm.Name == kind.Name);
        if (index < 0 && value > limit)
        {
            TimesRaised++;
            _raised.Add(new(kind.Name, time, value, limit, kind.Unit));
            sink?.OnEvent(
                new(time, "alarm", Invariant($"{kind.Subject} is {NumberText.Of(value, 4)} {kind.Unit}, over the limit of {limit}.")));
        }
        else if (index >= 0 && value < limit * (1 - setup.Alarms.Hysteresis))
        {
            _raised.RemoveAt(index);
            sink?.OnEvent(
                new(
                    time,
                    "alarm-cleared",
                    Invariant($"{kind.Subject} is back at {NumberText.Of(value, 4)} {kind.Unit}, under the limit of {limit}.")));
        }
        else if (index >= 0)
        {
            _raised[index] = _raised[index] with { Value = value };
        }
    }

    private double IntermediatePeak(double[] breakAngles)
    {
        Motion[] angles = [.. breakAngles.Select((angle, joint) => new Motion(setup.Driveline.Turnable(joint, angle)))];
        var peak = 0.0;
        for (var after = 1; after < setup.Driveline.Joints.Count; after++)
        {
            for (var i = 0; i < ScanPoints; i++)
            {
                peak = Math.Max(
                    peak,
                    Math.Abs(setup.Driveline.ShaftAfter(after, new Motion(Math.Tau * i / ScanPoints, 1), angles).Epsilon));
            }
        }

        return peak;
    }

    private sealed record Kind(string Name, string Subject, string Unit);
}
