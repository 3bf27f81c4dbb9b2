using Cardan.Core.Comparison.Derivatives;
using Cardan.Core.Comparison.Tallies;
using Cardan.Core.Kinematics;
using Cardan.Core.Timing;

namespace Cardan.Core.Comparison.Judgement;

/// <summary>What a verdict rests on.</summary>
internal sealed record Evidence(
    BenchSetup Setup, RunTally Tally, bool ShaftsShareSource, bool JointsMove, bool Calibrated, double SkewError)
{
    /// <summary>Standard errors of noise that a difference may be.</summary>
    public const double Sigmas = 3;

    public OrderEstimates? Orders { get; } = Tally.Orders()?.Skewed(SkewError);

    public Driveline Driveline { get; } = Tally.MeanDriveline();

    public IReadOnlyList<(Tone Tone, double Share)> Tones { get; } = Tally.Vibrations.Lasting();

    /// <summary>Lasting steps in a count, and what the output gained by them.</summary>
    public (long Count, double Gain) Jumps { get; init; }

    /// <summary>How far each shaft turned, whole turns or not, in rad.</summary>
    public (double Input, double Output) Travel { get; init; }

    /// <summary>The largest false order that the encoders can make. A calibration is trusted to take three quarters off it.</summary>
    public double Accuracy
    {
        get
        {
            var raw = Setup.EncoderAccuracy ?? Setup.CoarserCount;
            return Calibrated && ShaftsShareSource
                ? Math.Max(raw / 4, Sigmas * Setup.Calibration!.Orders.Max(order => order.StdErrorRad))
                : raw;
        }
    }

    /// <summary>How far the shafts' samples may be out of step, as an angle at the highest speed.</summary>
    public double Skew => Tally.Speeds.Most * (ShaftsShareSource ? TimeBase.LatchError : TimeBase.AlignmentError);

    /// <summary>Order 2 of the steepest joint alone: what there is to see, even where other joints cancel it.</summary>
    public double LargestJointOrder => Driveline.Joints.Max(joint => Math.Pow(Math.Tan(joint.BreakAngle / 2), 2));

    public bool MostlySparse => Tally.SparseTurns > Tally.Revolutions;

    /// <summary>√(c/I), in rad/s.</summary>
    public double? FirstMode =>
        Setup.OutputInertia > 0 && Setup.Stiffness is { } stiffness ? Math.Sqrt(stiffness / Setup.OutputInertia) : null;
}
