using Cardan.Core.Comparison.Revolutions;
using Cardan.Core.Kinematics;
using Cardan.Core.Sampling;

namespace Cardan.Core.Comparison.Tallies;

/// <summary>All that is known of a series of revolutions and frames, in bounded memory.</summary>
/// <param name="configuredZero">Null where there is none, or where it was lost before the first revolution.</param>
internal sealed class RunTally(Bench bench, double? configuredZero)
{
    /// <summary>With fewer revolutions their scatter says nothing, and the orders come from the arc that was covered.</summary>
    public const int MinRevolutions = 3;

    private readonly double[] _breakAngles = [.. bench.Setup.Driveline.Joints.Select(joint => joint.BreakAngle)];
    private readonly SortedList<int, (double Step, long Revolutions)> _resolutions = [];
    private double? _configuredZero = configuredZero;
    private OrderTally? _piece;
    private OrderEstimates? _earlierPieces;
    private double _samples;
    private double _seconds;

    /// <summary>Those that gave orders.</summary>
    public long Revolutions { get; private set; }

    public double SparseTurns { get; private set; }

    public (double Forward, double Reverse) Turns { get; private set; }

    /// <summary>Of a revolution's mean |ω|.</summary>
    public (double Min, double Max) Speeds { get; private set; } = (double.MaxValue, 0);

    /// <summary>The mean |ω| while turning, with the sign of most turns.</summary>
    public double Omega =>
        _seconds > 0 ? Math.CopySign(Math.Tau * (Turns.Forward + Turns.Reverse) / _seconds, Turns.Forward - Turns.Reverse) : 0;

    public double SamplesPerTurn => _samples / (Turns.Forward + Turns.Reverse);

    /// <summary>
    /// The coarser channel's finest step: the coarsest that a quarter of the revolutions had, so that a slip does not count.
    /// </summary>
    public double Resolution => _resolutions.Values.LastOrDefault(each => each.Revolutions >= Revolutions / 4.0).Step;

    /// <summary>Output minus input reading in the last revolution.</summary>
    public double Offset { get; private set; }

    /// <summary>Whether the orders' phases were lost in between.</summary>
    public bool InPieces => _earlierPieces is not null;

    public TwistTrack Track { get; } = new();

    public PeakTally Peaks { get; } = new();

    public FrameTally Frames { get; } = new();

    /// <summary>The geometry, with each measured break angle at its mean.</summary>
    public Driveline MeanDriveline() =>
        new(bench.Setup.Driveline.Joints.Select(
            (joint, n) => joint with { BreakAngle = Math.Abs(bench.Setup.Driveline.Turnable(n, _breakAngles[n])) }));

    public void Add(MeasuredRevolution revolution, MotionPeaks? peaks)
    {
        if (revolution.Before is { } cause && bench.ShiftsOrders(cause))
        {
            _earlierPieces = _piece is null ? _earlierPieces : Pooled(_piece);
            _piece = null;
            _configuredZero = cause.HasFlag(Break.InputZeroLost) ? null : _configuredZero;
        }

        Track.Add(revolution);
        Turns = (Turns.Forward + Math.Max(0, revolution.Turns), Turns.Reverse + Math.Max(0, -revolution.Turns));
        Speeds = (Math.Min(Speeds.Min, Math.Abs(revolution.Omega)), Math.Max(Speeds.Max, Math.Abs(revolution.Omega)));
        Offset = revolution.Mean.Error;
        _samples += revolution.Samples;
        _seconds += revolution.Duration;
        if (revolution.State == RevolutionState.Sparse)
        {
            SparseTurns += Math.Abs(revolution.Turns);
            return;
        }

        var share = 1.0 / ++Revolutions;
        var step = Math.Max(revolution.Resolution.Input, revolution.Resolution.Output);
        _resolutions[Math.ILogB(step)] = (step, _resolutions.GetValueOrDefault(Math.ILogB(step)).Revolutions + 1);
        (_piece ??= new(_configuredZero)).Add(revolution);
        for (var n = 0; n < revolution.BreakAngles?.Length; n++)
        {
            _breakAngles[n] += share * (revolution.BreakAngles[n] - _breakAngles[n]);
        }

        if (peaks is not null)
        {
            Peaks.Add(peaks);
        }
    }

    /// <summary>Null before the first revolution.</summary>
    public OrderEstimates? Orders() => _piece is null ? _earlierPieces : _earlierPieces is null ? _piece.Estimate() : Pooled(_piece);

    private OrderEstimates Pooled(OrderTally piece)
    {
        var orders = piece.Estimate().Unbiased();
        return _earlierPieces?.Pool(orders) ?? orders;
    }
}
