namespace Cardan.Testing;

/// <summary>A motor, a driveline and two encoders whose true motion is known at every instant.</summary>
public sealed record TrueBench(double Rpm, params TrueJoint[] Joints)
{
    public double? EndRpm { get; init; }

    public double Seconds { get; init; } = 4;

    public double RateHz { get; init; } = 2000;

    public int Counts { get; init; } = 16384;

    /// <summary>Scatter of the sampling instants, in periods. The time stamps stay true.</summary>
    public double Jitter { get; init; }

    /// <summary>The output encoder's own first and second orders.</summary>
    public (double First, double Second) EncoderErrorRad { get; init; }

    /// <summary>An oscillation of the output that no rigid model predicts.</summary>
    public (double Hz, double Rad) Ringing { get; init; }

    /// <summary>Motion of the last joint's break angle.</summary>
    public (double Hz, double Deg) Swing { get; init; }

    /// <summary>The input encoder's reading at φ = 0, in radians.</summary>
    public double InputZero { get; init; } = 0.7;

    public double OutputZero { get; init; } = 4.1;

    /// <summary>Varies the starting angle, the speed's wander and the jitter.</summary>
    public int Seed { get; init; }

    /// <summary>The size of the motor's own wander and ripple.</summary>
    public double Unsteadiness { get; init; } = 0.001;

    /// <summary>A ripple of the motor at order 1.</summary>
    public double OnceATurnRad { get; init; }

    public double InputAngle(double t)
    {
        var (start, end) = (Rpm * Math.PI / 30, (EndRpm ?? Rpm) * Math.PI / 30);
        var steady = 1.234 * Seed + start * t + (end - start) * t * t / (2 * Seconds);
        var wander = Unsteadiness * Math.Abs(start) * (Math.Sin(1.7 * t + Seed) + 0.4 * Math.Sin(4.9 * t + 2.3 * Seed));
        return steady + wander + Unsteadiness * Math.Sin(2 * steady + 0.9) + OnceATurnRad * Math.Sin(steady);
    }

    public double LastJointDeg(double t) => Joints[^1].Angle + Swing.Deg * Math.Sin(Math.Tau * Swing.Hz * t);

    public double OutputAngle(double t)
    {
        var joints = Swing.Deg == 0 ? Joints : [.. Joints[..^1], Joints[^1] with { Angle = LastJointDeg(t) }];
        return VectorDriveline.OutputAngle(InputAngle(t), joints) + Ringing.Rad * Math.Sin(Math.Tau * Ringing.Hz * t);
    }

    public (double Omega, double Epsilon) OutputMotion(double t)
    {
        const double Step = 4e-5;
        var (before, now, after) = (OutputAngle(t - Step), OutputAngle(t), OutputAngle(t + Step));
        return ((after - before) / (2 * Step), (after - 2 * now + before) / (Step * Step));
    }

    public long InputCount(double t) => Quantise(InputAngle(t) + InputZero);

    public long OutputCount(double t)
    {
        var angle = OutputAngle(t) + OutputZero;
        return Quantise(angle + EncoderErrorRad.First * Math.Sin(angle + 0.5) + EncoderErrorRad.Second * Math.Sin(2 * angle + 2));
    }

    /// <summary>The sampling instants, in whole microseconds.</summary>
    public long[] Microseconds()
    {
        var random = new Random(Seed);
        return [.. Enumerable.Range(0, (int)(Seconds * RateHz))
            .Select(n => (long)Math.Round((n + (n == 0 ? 0 : Jitter * (random.NextDouble() - 0.5))) * 1e6 / RateHz))];
    }

    /// <summary>Lines of <c>time_us,input,output</c>, with no header.</summary>
    public IEnumerable<string> Lines() =>
        Microseconds().Select(us => FormattableString.Invariant($"{us},{InputCount(us * 1e-6)},{OutputCount(us * 1e-6)}"));

    /// <summary>What these encoders count at an angle.</summary>
    public long Quantise(double angle) => (long)Math.Floor(angle * Counts / Math.Tau);
}
