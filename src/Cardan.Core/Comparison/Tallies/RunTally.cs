using Cardan.Core.Comparison.Revolutions;
using Cardan.Core.Kinematics;
using Cardan.Core.Sampling;

namespace Cardan.Core.Comparison.Tallies;

/// <summary>All that is known of a series of turns, in bounded memory.</summary>
/// <param name="configuredZero">Null where there is none, or where it was lost before the first turn.</param>
internal sealed class RunTally(BenchSetup setup, bool shaftsShareSource, double? configuredZero)
{
    private readonly double[] _breakAngles = [.. setup.Driveline.Joints.Select(joint => joint.BreakAngle)];
    private double? _configuredZero = configuredZero;
    private OrderTally? _piece;
    private OrderEstimates? _earlierPieces;
    private double _samples;
    private double _seconds;

    /// <summary>The turns that gave orders.</summary>
    public long Revolutions { get; private set; }

    public double SparseTurns { get; private set; }

    public (double Forward, double Reverse) Turns { get; private set; }

    /// <summary>Of a turn's mean |ω|.</summary>
    public (double Least, double Most) Speeds { get; private set; } = (double.MaxValue, 0);

    /// <summary>The mean |ω| while turning, with the sign of most turns.</summary>
    public double Omega =>
        _seconds > 0 ? Math.CopySign(Math.Tau * (Turns.Forward + Turns.Reverse) / _seconds, Turns.Forward - Turns.Reverse) : 0;

    public double SamplesPerTurn => _samples / (Turns.Forward + Turns.Reverse);

    /// <summary>Output minus input reading in the last turn.</summary>
    public double Offset { get; private set; }

    /// <summary>Whether the orders' phases were lost in between.</summary>
    public bool InPieces => _earlierPieces is not null;

    public DriftTally Drift { get; } = new();

    public PeakTally Peaks { get; } = new();

    public VibrationTally Vibrations { get; } = new();

    /// <summary>The geometry, with each measured break angle at its mean.</summary>
    public Driveline MeanDriveline() =>
        new(setup.Driveline.Joints.Select(
            (joint, n) => joint with { BreakAngle = Math.Abs(setup.Driveline.Turnable(n, _breakAngles[n])) }));

    public void Add(Turn turn, MotionPeaks? peaks)
    {
        if (turn.Before is { } cause && ZeroTracker.ShiftsOrders(cause, shaftsShareSource))
        {
            (_earlierPieces, _piece) = (_piece is null ? _earlierPieces : Pooled(_piece), null);
            _configuredZero = cause.HasFlag(Break.InputZeroLost) ? null : _configuredZero;
        }

        Drift.Add(turn);
        Turns = (Turns.Forward + Math.Max(0, turn.Turns), Turns.Reverse + Math.Max(0, -turn.Turns));
        Speeds = (Math.Min(Speeds.Least, Math.Abs(turn.Omega)), Math.Max(Speeds.Most, Math.Abs(turn.Omega)));
        (_samples, _seconds, Offset) = (_samples + turn.Samples, _seconds + turn.Duration, turn.Mean.Error);
        if (turn.State == TurnState.Sparse)
        {
            SparseTurns += Math.Abs(turn.Turns);
            return;
        }

        Revolutions++;
        (_piece ??= new(setup, _configuredZero)).Add(turn);
        for (var n = 0; n < turn.BreakAngles?.Length; n++)
        {
            _breakAngles[n] += (turn.BreakAngles[n] - _breakAngles[n]) / Revolutions;
        }

        if (peaks is not null)
        {
            Peaks.Add(peaks);
            Peaks.AddTorque(TorqueOf(turn, peaks));
        }
    }

    /// <summary>Null before the first turn.</summary>
    public OrderEstimates? Orders() => _piece is null ? _earlierPieces : _earlierPieces is null ? _piece.Estimate() : Pooled(_piece);

    /// <summary>A slow sensor shows only the load, so the inertial torque is added to it.</summary>
    private static double TorqueOf(Turn turn, MotionPeaks peaks) => turn.Torque is not var (_, least, most)
        ? peaks.Measured.TorquePeakNm
        : Math.Max(-least, most) + (peaks.SensorTorqueAmplitudeNm is null ? peaks.Measured.TorqueAmplitudeNm : 0);

    private OrderEstimates Pooled(OrderTally piece)
    {
        var orders = piece.Estimate().Unbiased();
        return _earlierPieces?.Pool(orders) ?? orders;
    }
}
