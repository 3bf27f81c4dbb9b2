namespace Cardan.Core.Timing;

/// <summary>
/// A Kalman filter for the shift between two devices' clocks. Both shafts make the same number of turns, so over whole turns
/// output minus input is a constant twist plus ω times any error in the shift: a far finer measure than arrival times give.
/// </summary>
internal sealed class ClockLock
{
    private const int Shift = 0;
    private const int Rate = 1;
    private const int Twist = 2;
    private const double ArrivalError = 1e-3;
    private const double MaxSkew = 0.01;
    private const double RateError = 5e-3;
    private const double TwistError = 1e-3;

    // For each root second. Times that come from the rows' pace are steered by their arrivals, and wander far more.
    private const double CrystalWander = 2e-6;
    private const double PacedWander = 5e-4;

    private readonly SkewFit _skew = new();
    private readonly bool _paced;
    private readonly double[] _state;
    private readonly double[,] _covariance = { { ArrivalError * ArrivalError, 0, 0 }, { 0, RateError * RateError, 0 }, { 0, 0, 0 } };
    private double _time;
    private double? _anchor;
    private double _lastOutlier;

    /// <summary>Starts from what the arrival times say: the input's clock reads <paramref name="shift"/> more than the output's.</summary>
    public ClockLock(double time, double shift, bool paced)
    {
        _time = time;
        _state = [shift, 0, 0];
        _paced = paced;
    }

    /// <summary>
    /// What the input angle needs added to stay where it was against the output. A better shift would otherwise move
    /// the input's zero in mid-run.
    /// </summary>
    public double Correction => _state[Twist] - (_anchor ?? 0);

    /// <summary>The shift's standard error. Arrival times do not narrow it, since their error is the same each time.</summary>
    public double ShiftError { get; private set; } = ArrivalError;

    public double ShiftAt(double time) => _state[Shift] + _state[Rate] * (time - _time);

    /// <summary>Makes the present relation between the shafts the one to keep.</summary>
    public void Anchor() => _anchor = _anchor is null ? null : _state[Twist];

    public void ObserveArrivals(double time, double shift)
    {
        Advance(time);
        Update(1, 0, shift - _state[Shift], ArrivalError);
    }

    /// <summary>Takes the mean of output minus input over whole turns, as found with the present shift.</summary>
    public void ObserveTurns(double time, double omega, double meanTwist)
    {
        var skew = _skew.Add(time, omega, meanTwist, ShiftAt, 1 + _state[Rate]);
        var measured = ShiftAt(time) + skew?.Skew;
        FollowTwist(time, omega / (1 + _state[Rate]), meanTwist);
        if (skew is { Error: < ArrivalError and var error } && Math.Abs(skew.Value.Skew) < MaxSkew)
        {
            Update(1, 0, measured!.Value - _state[Shift], error);
            ShiftError = _paced ? error : ShiftError * error / double.Hypot(ShiftError, error);
        }
    }

    private void FollowTwist(double time, double omega, double meanTwist)
    {
        var seconds = time - _time;
        Advance(time);
        if (_anchor is null)
        {
            (_state[Twist], _anchor, _covariance[Twist, Twist]) = (meanTwist, meanTwist, 1e4);
        }

        var innovation = meanTwist - _state[Twist];
        if (innovation * innovation <= 25 * Variance(omega, 1, TwistError))
        {
            _lastOutlier = 0;
            Update(omega, 1, innovation, TwistError);
            return;
        }

        // No clock moves so suddenly: it is wind-up or lost counts, and stays in the results. If it goes on, the rate was wrong.
        _state[Twist] += innovation;
        _anchor += innovation;
        _covariance[Rate, Rate] += innovation * _lastOutlier > 0 ? Math.Pow(innovation / (omega * seconds), 2) : 0;
        _lastOutlier = innovation;
    }

    private void Advance(double time)
    {
        var seconds = time - _time;
        (_state[Shift], _time) = (ShiftAt(time), time);
        for (var i = 0; i < 3; i++)
        {
            _covariance[Shift, i] += seconds * _covariance[Rate, i];
        }

        for (var i = 0; i < 3; i++)
        {
            _covariance[i, Shift] += seconds * _covariance[i, Rate];
        }

        var wander = _paced ? PacedWander : CrystalWander;
        _covariance[Rate, Rate] += wander * wander * seconds;
    }

    private double Spread(int state, double byShift, double byTwist) =>
        _covariance[state, Shift] * byShift + _covariance[state, Twist] * byTwist;

    private double Variance(double byShift, double byTwist, double error) =>
        byShift * Spread(Shift, byShift, byTwist) + byTwist * Spread(Twist, byShift, byTwist) + error * error;

    private void Update(double byShift, double byTwist, double innovation, double error)
    {
        var variance = Variance(byShift, byTwist, error);
        ReadOnlySpan<double> spread = [Spread(Shift, byShift, byTwist), Spread(Rate, byShift, byTwist), Spread(Twist, byShift, byTwist)];
        for (var i = 0; i < 3; i++)
        {
            _state[i] += spread[i] * innovation / variance;
            for (var j = 0; j < 3; j++)
            {
                _covariance[i, j] -= spread[i] * spread[j] / variance;
            }
        }
    }
}
