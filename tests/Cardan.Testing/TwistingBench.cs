namespace Cardan.Testing;

/// <summary>
/// A bench whose output hangs on an elastic shaft after the joints. The motor's motion is the rigid bench's, and the load follows it
/// by small leapfrog steps of Newton's law.
/// </summary>
public sealed class TwistingBench(TrueBench rigid, double modeHz, double dampingRatio)
{
    public const double Inertia = 0.05;

    private const double Step = 2.5e-5;
    private const double Settling = 1.5;
    private const int TablePoints = 8192;

    private (double[] Angle, double[] Epsilon)? _path;

    public TrueBench Rigid => rigid;

    public double Stiffness => Inertia * Math.Pow(Math.Tau * modeHz, 2);

    public double BacklashDeg { get; init; }

    public double LoadNm { get; init; }

    private (double[] Angle, double[] Epsilon) Path => _path ??= Integrate();

    public double OutputAngle(double t) => At(Path.Angle, t);

    public double Epsilon(double t) => At(Path.Epsilon, t);

    /// <summary>Lines of <c>time_us,input,output</c>, with no header.</summary>
    public IEnumerable<string> Lines() => rigid.Microseconds().Select(us => FormattableString.Invariant(
        $"{us},{rigid.InputCount(us * 1e-6)},{rigid.Quantise(OutputAngle(us * 1e-6) + rigid.OutputZero)}"));

    private static double Between(double[] values, double place) =>
        double.Lerp(values[(int)place], values[(int)place + 1], place - (int)place);

    private static double At(double[] values, double t) => Between(values, (t + Settling) / Step);

    private (double[] Angle, double[] Epsilon) Integrate()
    {
        double[] lead = [.. Enumerable.Range(0, TablePoints + 2).Select(n => Math.Tau * n / TablePoints)
            .Select(phi => VectorDriveline.OutputAngle(phi, rigid.Joints) - phi)];
        double Driven(int step)
        {
            var turns = rigid.InputAngle(step * Step - Settling) / Math.Tau;
            return Math.Tau * turns + Between(lead, TablePoints * (turns - Math.Floor(turns)));
        }

        var steps = (int)((Settling + rigid.Seconds) / Step) + 10;
        var (angle, epsilon) = (new double[steps], new double[steps]);
        var (damping, play) = (2 * dampingRatio * Math.Sqrt(Stiffness * Inertia), double.DegreesToRadians(BacklashDeg) / 2);
        var (before, now, speed) = (Driven(-1), Driven(0), (Driven(0) - Driven(-1)) / Step);
        angle[0] = now - LoadNm / Stiffness - Math.Sign(LoadNm) * play;
        for (var n = 0; n + 1 < steps; n++)
        {
            var next = Driven(n + 1);
            var twist = now - angle[n];
            var rate = (next - before) / (2 * Step) - speed - Step / 2 * epsilon[Math.Max(0, n - 1)];
            var torque = Stiffness * (twist - Math.CopySign(play, twist)) + damping * rate;
            var loose = Math.Abs(twist) < play || (play > 0 && torque * twist < 0);
            epsilon[n] = ((loose ? 0 : torque) - LoadNm) / Inertia;
            speed += Step * epsilon[n];
            (angle[n + 1], before, now) = (angle[n] + Step * speed, now, next);
        }

        return (angle, epsilon);
    }
}
