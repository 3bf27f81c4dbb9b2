using System.Numerics;
using Cardan.Core.Comparison.Revolutions;
using Cardan.Core.Sampling;

namespace Cardan.Core.Comparison.Tallies;

/// <summary>Follows, from turn to turn, what a rigid driveline with rightly counted turns keeps constant.</summary>
internal sealed class DriftTally
{
    private const int MostMarks = 64;

    private readonly List<double> _marks = [];
    private long _stride = 1;
    private long _steps;
    private Turn? _last;
    private double _gained;
    private double _turned;
    private Complex _walk;
    private bool _stood;
    private bool _keptPace;
    private double _walked;
    private long _walkSteps;

    /// <summary>What the output has gained on the input, in rad.</summary>
    public double Gain { get; private set; }

    /// <summary>Output turns for each input turn.</summary>
    public double Ratio => _turned > 0 ? 1 + _gained / _turned : 1;

    /// <summary>How far from a ratio of 1 the output has got, whichever way the shaft turned, in rad.</summary>
    public double Mismatch => Math.Abs(_gained);

    /// <summary>
    /// The ripple that is fitted as order 2: its amplitude, its true cycles per turn, and how far its phase has gone in all.
    /// </summary>
    /// <remarks>A vibration near order 2 rocks the phase, which biases the mean step but leaves the sum of the steps small.</remarks>
    public (double Rad, double Order, double Walked) Ripple => (
        Math.Sqrt(_walk.Magnitude / Math.Max(1, _walkSteps)),
        2 + _walk.Phase / Math.Tau,
        Math.Min(Math.Abs(_walked), Math.Abs(_walk.Phase) * _walkSteps));

    /// <summary>Whether the output stood in some turns and kept pace in others.</summary>
    public bool Stalls => _stood && _keptPace;

    /// <summary>Whether each quarter of the run has its share of the gain.</summary>
    public bool IsSteady => _marks.Count >= 16 && Enumerable.Range(0, 4).All(quarter =>
        (_marks[(_marks.Count - 1) * (quarter + 1) / 4] - _marks[(_marks.Count - 1) * quarter / 4]) / Gain > 0.125);

    public void Add(Turn turn)
    {
        if (_last is { } last && turn.Continues(last))
        {
            var change = turn.Mean.Error - last.Mean.Error;
            (Gain, _gained) = (Gain + change, _gained + Math.Sign(turn.Turns) * change);
            _turned += Math.Abs(turn.Mean.Input - last.Mean.Input);
            var ratio = 1 + change / (turn.Mean.Input - last.Mean.Input);
            (_stood, _keptPace) = (_stood || Math.Abs(ratio) < 0.01, _keptPace || Math.Abs(ratio - 1) < 0.01);
            if (turn.State == TurnState.Whole && last.State == TurnState.Whole)
            {
                var step = turn.Rigid(1) * Complex.Conjugate(last.Rigid(1));
                step = turn.Turns > 0 ? step : Complex.Conjugate(step);
                (_walk, _walked, _walkSteps) = (_walk + step, _walked + step.Phase, _walkSteps + 1);
            }
        }
        else if (_last is not null && _last.Turns * turn.Turns > 0 && turn.Before?.HasFlag(Break.OffsetLost) != true)
        {
            // Whole turns may have been miscounted in a hole. A reversal is left out, since it takes up backlash.
            Gain += Math.IEEERemainder(turn.Mean.Error - _last.Mean.Error, Math.Tau);
        }

        _last = turn;
        if (_steps++ % _stride == 0)
        {
            _marks.Add(Gain);
        }

        if (_marks.Count == MostMarks)
        {
            for (var i = 0; i < MostMarks / 2; i++)
            {
                _marks[i] = _marks[2 * i];
            }

            _marks.RemoveRange(MostMarks / 2, MostMarks / 2);
            _stride *= 2;
        }
    }
}
