using Cardan.Core.Comparison.Tallies;
using Cardan.Core.Kinematics;
using Cardan.Core.Timing;

namespace Cardan.Core.Comparison.Judgement;

/// <summary>The equivalent angle with its whole uncertainty. The parts are bounds on order 2, in rad, and add up.</summary>
internal sealed class AngleUncertainty(Evidence evidence)
{
    private const double Interval = 1.96;

    private readonly OrderEstimate _second = evidence.Orders!.Second;

    /// <summary>Whether order 2 moved during the run by more than a tolerance or the encoders can make it.</summary>
    public bool AngleChanged =>
        !evidence.JointsMove && _second.Span.Max - _second.Span.Min > new OrderCheck(evidence, 2).Slack + evidence.Accuracy + 2 * Noise;

    /// <summary>The least and the most that the joints' order 2 could be, for all that is not known of the shaft.</summary>
    public (double Low, double High) ModelRange
    {
        get
        {
            var twist = OrderCheck.TwistUncertainty(evidence, _second);
            var (low, high) = (Amplitude - twist, Amplitude + twist);
            if (ShaftCauses.Hint(evidence)?.Second is { } hint)
            {
                // What rings is the whole line, whose mode is above the one that enlarges order 2.
                var margin = Evidence.Sigmas * hint.StdError + Math.Abs(hint.Value - Amplitude) / 2;
                (low, high) = (Math.Min(low, hint.Value - margin), Math.Max(high, hint.Value + margin));
            }

            return AngleChanged ? (Math.Min(low, _second.Span.Min), Math.Max(high, _second.Span.Max)) : (low, high);
        }
    }

    private double Amplitude => _second.Rigid.Magnitude;

    // The standard error has the skew's in it, which the budget lists apart.
    private double Noise => Interval * Math.Sqrt(Math.Max(0, Math.Pow(_second.Radial, 2) - Math.Pow(BySkewError, 2)));

    private double BySkewError => evidence.Fit is null ? evidence.Bench.TimeBase.SkewError * _second.BySkew : 0;

    private double Timing => _second.BySkew * Math.Max(TimeBase.LatchError, Interval * evidence.Bench.TimeBase.SkewError);

    public EquivalentAngle Describe()
    {
        var (low, high) = ModelRange;
        var beside = Noise + evidence.Accuracy + Timing;
        var model = Math.Max(Angle(Amplitude) - Angle(low), Angle(high) - Angle(Amplitude));
        return new(
            Angle(Amplitude),
            InDegrees(Interval * _second.Radial) / Interval,
            Angle(_second.Theory.Magnitude),
            Angle(low - beside),
            Angle(high + beside))
        {
            Budget = new(InDegrees(Noise), InDegrees(evidence.Accuracy), InDegrees(Timing), model),
        };
    }

    private static double Angle(double order) => order < Driveline.NoOrder ? 0 : Units.Degrees(Driveline.EquivalentAngleOf(order));

    private double InDegrees(double bound) => (Angle(Amplitude + bound) - Angle(Amplitude - bound)) / 2;
}
