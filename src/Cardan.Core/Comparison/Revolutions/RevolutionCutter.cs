using System.Runtime.CompilerServices;
using Cardan.Core.Sampling;

namespace Cardan.Core.Comparison.Revolutions;

/// <summary>
/// Cuts the rows into whole turns of the input, in either direction. A hole, a stop or a reversal abandons the turn under way.
/// </summary>
internal sealed class RevolutionCutter(BenchSetup setup, ChannelMap map, ZeroTracker zeros, TurnLedger ledger) : IRowStage
{
    /// <summary>With fewer samples in a turn, higher orders fold onto order 2.</summary>
    public const int FewestSamples = 8;

    private const double RestSeconds = 1;
    private const double Reversal = Math.PI / 8;

    private readonly TurnFit _fit = new(setup, map);
    private readonly TurnTrend _trend = new(zeros, map.ShaftsShareSource);

    // A shaft at rest on the edge of a count flickers between two.
    private readonly double _flicker = 2.5 * setup.Input.Count;
    private Turn? _turn;
    private Break? _before = Break.Hole;
    private (double Time, double Angle)? _moved;
    private (double Time, double Angle) _last;
    private bool _atRest;
    private double _origin;
    private double _reach;
    private double _longestStep;

    public void Add(Rows rows)
    {
        while (rows.Count > 0)
        {
            var used = _turn is null ? AwaitMotion(rows) : Follow(rows);
            rows = rows.Slice(used, rows.Count - used);
        }
    }

    public void End(Break cause)
    {
        if (cause != Break.Skip)
        {
            Abandon(cause);
            _moved = null;
        }
    }

    private int AwaitMotion(Rows rows)
    {
        var time = rows[BenchColumn.Time];
        var input = rows[BenchColumn.Input];
        var (since, rest) = _moved ??= (time[0], input[0]);
        var row = 0;
        while (row < input.Length && Math.Abs(input[row] - rest) <= _flicker)
        {
            row++;
        }

        if (!_atRest && row > 0 && time[row - 1] - since > RestSeconds)
        {
            _atRest = true;
            ledger.Add(new Turn(since) { State = TurnState.Standstill, End = since });
        }

        if (row < input.Length)
        {
            (_moved, _last, _atRest) = ((time[row], input[row]), (time[row], input[row]), false);
            Begin(time[row], input[row]);
        }

        return row;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Follow(Rows rows)
    {
        var time = rows[BenchColumn.Time];
        var input = rows[BenchColumn.Input];
        var (origin, flicker, reach, longest, last) = (_origin, _flicker, _reach, _longestStep, _last.Angle);
        var (movedAt, movedTo) = _moved!.Value;
        var row = 0;
        for (; row < input.Length; row++)
        {
            var angle = input[row];
            var (turned, step) = (Math.Abs(angle - origin), Math.Abs(angle - last));
            longest = step > longest ? step : longest;
            if (Math.Abs(angle - movedTo) > flicker)
            {
                (movedAt, movedTo) = (time[row], angle);
            }

            if (turned >= Math.Tau || reach - turned > Reversal || time[row] - movedAt > RestSeconds)
            {
                break;
            }

            (reach, last) = (turned > reach ? turned : reach, angle);
        }

        (_reach, _longestStep, _moved) = (reach, longest, (movedAt, movedTo));
        if (row > 0)
        {
            _last = (time[row - 1], last);
            _fit.Add(rows.Slice(0, row));
        }

        if (row < input.Length && Math.Abs(input[row] - origin) >= Math.Tau)
        {
            Finish(time[row], input[row]);
        }
        else if (row < input.Length)
        {
            Abandon(Break.Skip);
        }

        return row;
    }

    private void Begin(double time, double angle)
    {
        (_turn, _before, _origin, _reach, _longestStep) = (new Turn(time) { Before = _before }, null, angle, 0, 0);
        _fit.Begin(time, angle);
        ledger.Add(_turn);
    }

    /// <summary>Ends the turn between the last row and this one.</summary>
    private void Finish(double time, double angle)
    {
        var turn = _turn!;
        turn.Turns = Math.Truncate((angle - _origin) / Math.Tau);
        var end = _origin + Math.Tau * turn.Turns;
        turn.End = double.Lerp(_last.Time, time, (end - _last.Angle) / (angle - _last.Angle));
        if (_fit.Solve(turn, _longestStep) is { } fitted)
        {
            _trend.Add(fitted, time);
        }
        else
        {
            Abandon(Break.Skip);
        }

        Begin(turn.End, end);
    }

    private void Abandon(Break cause)
    {
        _trend.End(_last.Time);
        _before = cause | (_before ?? 0) | (_turn?.Before ?? 0);
        _turn?.State = TurnState.Abandoned;
        _turn = null;
    }
}
