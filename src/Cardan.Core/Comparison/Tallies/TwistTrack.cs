using System.Numerics;
using Cardan.Core.Comparison.Revolutions;
using Cardan.Core.Sampling;

namespace Cardan.Core.Comparison.Tallies;

/// <summary>The means over some successive revolutions.</summary>
/// <param name="Twist">What the output has gained on the input since the first revolution, jumps aside.</param>
/// <param name="Phase">How far order 2's phase has gone since then.</param>
/// <param name="Travel">How far the input has turned, with its sign.</param>
/// <param name="Direction">1 forward and −1 in reverse.</param>
/// <param name="Torque">A sensor's; NaN where there is none.</param>
internal readonly record struct TrackPoint(double Twist, double Phase, double Travel, double Omega, double Direction, double Torque)
{
    public TrackPoint Toward(TrackPoint other, double share) => new(
        double.Lerp(Twist, other.Twist, share),
        double.Lerp(Phase, other.Phase, share),
        double.Lerp(Travel, other.Travel, share),
        double.Lerp(Omega, other.Omega, share),
        double.Lerp(Direction, other.Direction, share),
        double.Lerp(Torque, other.Torque, share));
}

/// <summary>
/// Follows what a rigid driveline with rightly counted turns keeps constant, beside what could move it. Its points double in length
/// as they fill, which bounds memory.
/// </summary>
internal sealed class TwistTrack
{
    private const int MaxPoints = 64;

    private readonly List<TrackPoint> _points = [];
    private long _stride = 1;
    private long _count;
    private MeasuredRevolution? _last;
    private double _phase;
    private double _travel;
    private (double Gained, double Turned) _pace;
    private (Complex Sum, long Steps) _walk;
    private (bool Stood, bool KeptPace) _seen;

    public IReadOnlyList<TrackPoint> Points => _points;

    /// <summary>What the output has gained on the input by the last revolution, in rad.</summary>
    public double Gain { get; private set; }

    /// <summary>Output turns for each input turn.</summary>
    public double Ratio => _pace.Turned > 0 ? 1 + _pace.Gained / _pace.Turned : 1;

    /// <summary>How far from a ratio of 1 the output has got, whichever way the shaft turned, in rad.</summary>
    public double Mismatch => Math.Abs(_pace.Gained);

    /// <summary>The amplitude of the ripple that is fitted as order 2, whatever its phase does.</summary>
    public double Ripple => Math.Sqrt(_walk.Sum.Magnitude / Math.Max(1, _walk.Steps));

    /// <summary>Whether the output stood in some revolutions and kept pace in others.</summary>
    public bool Stalls => _seen.Stood && _seen.KeptPace;

    public void Add(MeasuredRevolution revolution)
    {
        if (_last is { } last && revolution.Continues(last))
        {
            Follow(last, revolution);
        }
        else if (_last is not null && revolution.Before?.HasFlag(Break.OffsetLost) != true)
        {
            // Whole turns may have been miscounted in a hole.
            Gain += Math.IEEERemainder(revolution.Mean.Error - _last.Mean.Error, Math.Tau);
        }

        _last = revolution;
        if (_count == MaxPoints * _stride)
        {
            for (var i = 0; i < MaxPoints / 2; i++)
            {
                _points[i] = _points[2 * i].Toward(_points[2 * i + 1], 0.5);
            }

            _points.RemoveRange(MaxPoints / 2, MaxPoints / 2);
            _stride *= 2;
        }

        var point =
            new TrackPoint(Gain, _phase, _travel, revolution.Omega, Math.Sign(revolution.Turns), revolution.Torque?.Mean ?? double.NaN);
        var place = _count++ % _stride;
        if (place == 0)
        {
            _points.Add(point);
        }

        _points[^1] = _points[^1].Toward(point, 1.0 / (place + 1));
    }

    private void Follow(MeasuredRevolution last, MeasuredRevolution revolution)
    {
        var change = revolution.Mean.Error - last.Mean.Error;
        var turned = revolution.Mean.Input - last.Mean.Input;
        Gain += change;
        _travel += turned;
        _pace = (_pace.Gained + Math.Sign(revolution.Turns) * change, _pace.Turned + Math.Abs(turned));
        _seen.Stood |= Math.Abs(1 + change / turned) < 0.01;
        _seen.KeptPace |= Math.Abs(change / turned) < 0.01;
        if (revolution.State == RevolutionState.Whole && last.State == RevolutionState.Whole)
        {
            var step = revolution.Rigid(1) * Complex.Conjugate(last.Rigid(1));
            _phase += step.Phase;
            _walk = (_walk.Sum + (revolution.Turns > 0 ? step : Complex.Conjugate(step)), _walk.Steps + 1);
        }
    }
}
