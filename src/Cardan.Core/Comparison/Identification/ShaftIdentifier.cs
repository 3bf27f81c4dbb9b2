using System.Numerics;
using Cardan.Core.Comparison.Tallies;
using Cardan.Core.Dynamics;
using Cardan.Core.Signals;
using static Cardan.Core.Comparison.Identification.ShaftParameter;

namespace Cardan.Core.Comparison.Identification;

/// <summary>What the excerpts say of the shaft. Each hypothesis is null unless the data bear it out.</summary>
/// <param name="Elastic">A mode, and perhaps backlash, that removes the rigid model's misfit.</param>
/// <param name="Hint">A mode that helps, but that one speed cannot tell from the angle or from a forced vibration.</param>
/// <param name="Configured">The configured shaft, with only the joints and a delay fitted.</param>
/// <param name="Rigid">A rigid shaft, with a delay where the speed changed.</param>
/// <param name="RulesOutConfigured">Whether a rigid shaft fits far better than the configured one.</param>
/// <param name="Stiffness">From a torque sensor.</param>
internal sealed record Identified(
    bool RunUp, ShaftFit? Elastic, ShaftFit? Hint, ShaftFit? Configured, ShaftFit? Rigid, bool RulesOutConfigured, Estimate? Stiffness)
{
    public static Identified Nothing { get; } = new(false, null, null, null, null, false, null);
}

/// <summary>Fits rival hypotheses about the shaft to the excerpts, and keeps the simplest that removes the misfit.</summary>
internal sealed class ShaftIdentifier
{
    /// <summary>The ratio of speeds from which order 2 itself shows a mode or a delay.</summary>
    public const double RunUp = 1.2;

    /// <summary>Of squared misses: five standard errors for each of two parameters.</summary>
    public const double Misfit = 50;

    // A hypothesis removes a misfit where it leaves no more than this share, and helps where it leaves no more than half.
    private const double Removes = 0.1;

    private const double Sigmas = 5;

    // No shaft has less damping. A tone with none is forced from outside.
    private const double MinDamping = 0.002;
    private const double UsualDamping = 0.03;
    private const double MaxDamping = 0.3;

    // A mode of 20 times the speed changes order 2 by 1 %.
    private const double HighestModeInOrders = 20;
    private const double ScanStep = 1.12;

    // A mode that changes order 2 by less cannot be told from a sensor's own filter.
    private const double MinEffect = 0.02;

    // Each try of a play costs a transform of every excerpt.
    private const int ExcerptsForPlay = 12;

    private readonly List<TwistEquation> _equations;
    private readonly ShaftModel _start;
    private readonly bool _runUp;
    private readonly double _accuracy;

    /// <param name="first">Order 1 of output minus input, against the input's reading.</param>
    /// <param name="second">The same of order 2.</param>
    public ShaftIdentifier(IReadOnlyList<Excerpt> excerpts, Transforms transforms, Complex first, Complex second, double accuracy)
    {
        var origin = excerpts.Average(excerpt => excerpt.Start);
        _equations =
            [.. excerpts.Select(excerpt => new TwistEquation(excerpt, transforms, origin, first, accuracy)).Where(each => each.Count > 0)];
        _accuracy = accuracy;
        _start = new(second / Math.Max(1, 2 * second.Magnitude));
        _runUp = excerpts.Max(excerpt => excerpt.Omega) > RunUp * excerpts.Min(excerpt => excerpt.Omega);
    }

    /// <summary>Only the joints' order 2, with the rest as it was found. Null where there is no motion to fit.</summary>
    public ShaftFit? Joints(ShaftModel known) => _equations.Count > 0 ? ShaftFit.Of(_equations, known) : null;

    public Identified Identify(ElasticShaft? configured)
    {
        if (_equations.Count == 0)
        {
            return Identified.Nothing;
        }

        var rigid = ShaftFit.Of(_equations, _start, _runUp ? [Delay] : []);
        var linear = Linear();
        var helps = rigid.Misfit - linear.Misfit > Misfit && linear.Sigmas(Compliance) > Sigmas;
        var leavesMuch = linear.Excess > Math.Max(Misfit + linear.Bins, Removes * Removes * Removes * rigid.Excess);
        var elastic = (leavesMuch ? Rattling(linear) : null) ?? (helps && IsMode(linear, rigid) ? linear : null);
        var given = configured is null ? null : Configured(configured, elastic?.Model ?? rigid.Model);
        return new(
            _runUp,
            elastic,
            elastic is null && !_runUp && helps && linear.Excess <= rigid.Excess / 2 ? linear : null,
            given,
            rigid,
            given?.Excess > Misfit + rigid.Bins && rigid.Excess < Removes * given.Excess,
            elastic is null ? null : StiffnessBySensor(elastic));
    }

    private static ShaftModel With(ShaftModel model, double mode, double damping) =>
        model.With(Compliance, 1 / (mode * mode)).With(Lag, 2 * damping / mode);

    private static bool IsDamped(ShaftFit fit) =>
        fit.Damping is var damping && damping.Value - Sigmas * damping.StdError > MinDamping && damping.Value < MaxDamping;

    /// <summary>The misfit has many valleys, so it starts from the best of a scan of modes, and from the strongest ringing.</summary>
    private ShaftFit Linear()
    {
        var (lowest, highest) = (_equations.Min(each => each.Excerpt.Omega), _equations.Max(each => each.Excerpt.Omega));
        var ringing = _equations.Select(equation => equation.StrongestFree).MaxBy(peak => peak.Power).Omega;
        List<(ShaftModel Model, double Misfit)> scan = [];
        for (var mode = lowest / 2; mode < HighestModeInOrders * highest; mode *= ScanStep)
        {
            scan.Add(ShaftFit.Try(_equations, With(_start, mode, UsualDamping)));
        }

        bool IsValley(int n) => scan[n].Misfit <= Math.Min(scan[Math.Max(0, n - 1)].Misfit, scan[Math.Min(scan.Count - 1, n + 1)].Misfit);

        return scan.Where((_, n) => IsValley(n))
            .Concat(ringing > 0 ? [ShaftFit.Try(_equations, With(_start, ringing, UsualDamping))] : [])
            .OrderBy(tried => tried.Misfit)
            .Take(2)
            .Select(tried => ShaftFit.Of(_equations, tried.Model, Compliance, Lag, Delay))
            .MinBy(fit => fit.Misfit)!;
    }

    private bool IsMode(ShaftFit linear, ShaftFit rigid)
    {
        if (linear.Excess > Removes * rigid.Excess || linear.Sigmas(Lag) < -Sigmas)
        {
            return false;
        }

        // Any tone can be fitted by a mode. Ringing that the motor's noise drives is damped, and leaves nothing over.
        // A mode that leaves the joints' order 2 open has only been fitted to that tone.
        if (!_runUp)
        {
            return IsDamped(linear) && linear.Excess < linear.Bins
                && linear.Second.StdError < Math.Max(_accuracy, linear.Second.Value / 10);
        }

        // A joint that is moved during a run-up also makes order 2 grow.
        var highest = 2 * _equations.Max(equation => equation.Excerpt.Omega);
        var moved = ShaftFit.Of(_equations, rigid.Model, Delay, Growth);
        return linear[Compliance] * highest * highest > MinEffect
            && moved.Misfit - linear.Misfit > Misfit
            && linear.Excess <= Removes * moved.Excess;
    }

    private ShaftFit? Rattling(ShaftFit linear)
    {
        List<TwistEquation> active = [.. _equations.OrderByDescending(equation => equation.Excerpt.Activity).Take(ExcerptsForPlay)];
        var without = ShaftFit.Of(active, linear.Model, Compliance, Lag, Delay);
        var rough = ((double[])[0.7, 0.3]).Select(share => FromEdges(active, linear.Model.Second, share)).MinBy(fit => fit.Misfit)!;
        if (!(rough[Compliance] > 0))
        {
            return null;
        }

        // Now that the mode is roughly known, the misses can be weighted by it.
        var best = ShaftFit.Of(active, rough.Model, Compliance, Lag, PlayCentre, Play, Delay);
        var found = best.Excess < Removes * without.Excess && Math.Abs(best.Sigmas(Play)) > Sigmas && best.Sigmas(Compliance) > Sigmas;
        return found && IsDamped(best) ? best : null;
    }

    /// <summary>Starts with a play that is some share of all the twist, and a mode a few times order 2.</summary>
    private static ShaftFit FromEdges(List<TwistEquation> equations, Complex second, double share)
    {
        var (min, max) = TwistRange(equations, second);
        var shaft = With(new(second), 6 * equations[0].Excerpt.Omega, UsualDamping);
        return ShaftFit.Of(
            equations, shaft.With(PlayCentre, (min + max) / 2).With(Play, share * (max - min)), Compliance, Lag, PlayCentre, Play);
    }

    private static (double Min, double Max) TwistRange(IEnumerable<TwistEquation> equations, Complex second) =>
        equations.SelectMany(equation => equation.Twist(second))
            .Aggregate(
                (Min: double.MaxValue, Max: double.MinValue), (range, twist) => (Math.Min(range.Min, twist), Math.Max(range.Max, twist)));

    private ShaftFit Configured(ElasticShaft shaft, ShaftModel near)
    {
        var start = With(near, shaft.Mode, shaft.Damping).With(Play, 0);
        ShaftParameter[] delay = _runUp ? [Delay] : [];

        // A play that the load keeps closed changes nothing, and the data then show none.
        return shaft.Backlash > 0 && near[Play] != 0
            ? ShaftFit.Of(_equations, start.With(Play, shaft.Backlash), [PlayCentre, .. delay])
            : ShaftFit.Of(_equations, start, delay);
    }

    private Estimate? StiffnessBySensor(ShaftFit fit)
    {
        var (product, twist, torque) = (0.0, 0.0, 0.0);
        foreach (var equation in _equations)
        {
            equation.Misses(fit.Model, fit.Model, new double[equation.Count]);
            var sums = equation.TorqueOverTwist(fit[Lag]);
            product += sums.Product;
            twist += sums.TwistSquared;
            torque += sums.TorqueSquared;
        }

        // Noise in either makes the two regressions part. The twist is known as well as the compliance is.
        var (low, high) = (Math.Abs(product) / twist, torque / Math.Abs(product));
        return high < 1.1 * low ? new((low + high) / 2, double.Hypot((high - low) / 2, low / fit.Sigmas(Compliance))) : null;
    }
}
