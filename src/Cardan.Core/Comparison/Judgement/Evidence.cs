using Cardan.Core.Comparison.Derivatives;
using Cardan.Core.Comparison.Identification;
using Cardan.Core.Comparison.Tallies;
using Cardan.Core.Dynamics;
using Cardan.Core.Kinematics;
using Cardan.Core.Timing;

namespace Cardan.Core.Comparison.Judgement;

/// <summary>What a verdict rests on.</summary>
internal sealed class Evidence
{
    /// <summary>Standard errors of noise that a difference may be.</summary>
    public const double Sigmas = 3;

    // A calibration is trusted to take three quarters off the encoders' error.
    private const double LeftByCalibration = 0.25;

    private double _firstByTwist;

    /// <param name="arc">Serves where there are too few revolutions. Null leaves it out.</param>
    public Evidence(Bench bench, RunTally tally, ArcTally? arc, bool calibrated)
    {
        Bench = bench;
        Tally = tally;
        Calibrated = calibrated;
        Driveline = tally.MeanDriveline();
        Vibrations = tally.Frames.Lasting();
        var ofArc = tally.Revolutions == 0 && arc is not null ? Math.Max(arc.Resolution.Input, arc.Resolution.Output) : 0;
        Resolution = Math.Max(Setup.CoarserCount, Math.Max(tally.Resolution, ofArc));
        if (arc is not null && tally.Revolutions < RunTally.MinRevolutions && !MostlySparse && !JointsMove)
        {
            Arc = ArcFit.Of(arc, Driveline.Orders(2), Setup.InputZero, Setup.EncoderAccuracy ?? Resolution);
        }

        Orders = Unfitted = (Arc?.Orders ?? tally.Orders())?.Skewed(bench.TimeBase.SkewError);
        Stated = StatedAccuracy();
        Twist = new(tally.Track, 0, Resolution, Setup.CoarserCount);
    }

    public Bench Bench { get; }

    public BenchSetup Setup => Bench.Setup;

    public RunTally Tally { get; }

    public bool Calibrated { get; }

    public Driveline Driveline { get; }

    public IReadOnlyList<(Oscillation Mean, double Share)> Vibrations { get; }

    /// <summary>The coarser channel's finest step.</summary>
    public double Resolution { get; }

    public ArcFit? Arc { get; }

    /// <summary>The orders as the revolutions or the arc give them.</summary>
    public OrderEstimates? Unfitted { get; }

    /// <summary>The same, with order 2 from <see cref="Fit"/> where there is one.</summary>
    public OrderEstimates? Orders { get; private set; }

    /// <summary>The largest false order that the encoders can make, by their resolution, their data sheet or their calibration.</summary>
    public double Stated { get; }

    /// <summary>That, or as much as their order 1 betrays: a magnetic encoder that is off centre has about as much order 2.</summary>
    public double EncodersOwn => Setup.EncoderAccuracy is null && !Calibrated ? Math.Max(Stated, RunOut) : Stated;

    /// <summary>That, and what their other orders add on a short arc.</summary>
    public double Accuracy => EncodersOwn + (Arc?.Leak ?? 0);

    public Identified Shaft { get; private set; } = Identified.Nothing;

    /// <summary>The hypothesis that the joints' order 2 is taken from. Null where the rigid reading stands.</summary>
    public ShaftFit? Fit { get; private set; }

    /// <summary>Of the output's reading, in s, where order 2 and the mean twist both show it.</summary>
    public Estimate? Delay { get; private set; }

    public TwistHypotheses Twist { get; private set; }

    /// <summary>Lasting steps in a count, and what the output gained by them.</summary>
    public (long Count, double Gain) Jumps { get; init; }

    /// <summary>How far each shaft turned, whole turns or not, in rad.</summary>
    public (double Input, double Output) Travel { get; init; }

    public bool JointsMove => Bench.Map.JointsMove;

    public bool ShaftsShareSource => Bench.Map.ShaftsShareSource;

    public double HighestOmega => Tally.Speeds.Max > 0 ? Tally.Speeds.Max : Tally.Frames.HighestSpeed;

    public bool SpeedChanged => Tally.Speeds.Max > ShaftIdentifier.RunUp * Tally.Speeds.Min;

    /// <summary>How far the shafts' samples may be out of step, as an angle at the highest speed.</summary>
    public double Skew => HighestOmega * (ShaftsShareSource ? TimeBase.LatchError : TimeBase.AlignmentError);

    /// <summary>Order 2 of the steepest joint alone: what there is to see, even where other joints cancel it.</summary>
    public double LargestJointOrder => Driveline.Joints.Max(joint => Math.Pow(Math.Tan(joint.BreakAngle / 2), 2));

    public bool MostlySparse => Tally.SparseTurns > Tally.Revolutions;

    /// <summary>How much of order 1 neither the model, the twist nor noise accounts for.</summary>
    public double RunOut => Unfitted?.Orders[0] is { } first
        ? Math.Max(0, (first.Rigid - first.Theory).Magnitude - Sigmas * first.Radial - _firstByTwist)
        : 0;

    /// <summary>Takes up the hypotheses about the shaft that the data bear out.</summary>
    public Evidence With(Identified shaft)
    {
        var fit = ShaftCauses.BestOf(shaft, Bench.Shaft);
        var delay = DelayOf(fit ?? shaft.Rigid);
        return With(shaft, fit ?? (delay is null ? null : shaft.Rigid), delay);
    }

    /// <summary>Takes up those that the whole run bore out.</summary>
    /// <param name="refit">Gives the joints' order 2 for this evidence's own time, with the shaft as a hypothesis has it.</param>
    public Evidence With(Evidence whole, Func<ShaftFit, ShaftFit> refit) =>
        With(whole.Shaft, whole.Fit is null ? null : refit(whole.Fit), whole.Delay);

    private Evidence With(Identified shaft, ShaftFit? fit, Estimate? delay)
    {
        Shaft = shaft;
        Fit = fit;
        Delay = delay;
        _firstByTwist = fit is not null && Bench.Shaft is null && fit[ShaftParameter.Compliance] > 0 ? FirstByTwist(fit) : 0;
        Orders = fit is null ? Unfitted : Unfitted?.WithSecond(fit.Model.Second, fit.Second.StdError);
        Twist = delay is null ? Twist : new(Tally.Track, delay.Value, Resolution, Setup.CoarserCount);
        return this;
    }

    /// <summary>
    /// A delay turns order 2 with the speed, and twists the shaft with it. Wrong counts do only the one, a load the other.
    /// </summary>
    private Estimate? DelayOf(ShaftFit? fit)
    {
        if (fit?.Of(model => model[ShaftParameter.Delay]) is not { } delay || !(Math.Abs(delay.Value) > 5 * delay.StdError))
        {
            return null;
        }

        // The mean twist gives it far more exactly, where nothing else twists the shaft.
        var byTwist = Bench.AlignedByTurns ? delay : Twist.Speed is { Slope: var slope } ? slope with { Value = -slope.Value } : null;
        var apart = Math.Abs(byTwist?.Value - delay.Value ?? double.NaN);
        return apart <= Sigmas * delay.StdError ? byTwist : apart <= 0.25 * Math.Abs(delay.Value) ? delay : null;
    }

    /// <summary>A shaft magnifies the motor's own ripple at order 1. This bounds that, with a third to spare for an uneven sweep.</summary>
    private double FirstByTwist(ShaftFit fit)
    {
        const int Speeds = 32;
        var shaft = new ElasticShaft(fit.Mode.Value, Math.Max(0, fit.Damping.Value));
        var (min, max) = Tally.Speeds;
        var gain = Enumerable.Range(0, Speeds).Average(n => (shaft.Response(double.Lerp(min, max, (n + 0.5) / Speeds)) - 1).Magnitude);
        return Unfitted is null ? 0 : 4.0 / 3 * gain * Unfitted.Orders[0].BySkew / ((min + max) / 2);
    }

    private double StatedAccuracy()
    {
        var raw = Setup.EncoderAccuracy ?? Resolution;
        return Calibrated && ShaftsShareSource
            ? Math.Max(LeftByCalibration * raw, Sigmas * Setup.Calibration!.Orders.Max(order => order.StdErrorRad))
            : raw;
    }
}
