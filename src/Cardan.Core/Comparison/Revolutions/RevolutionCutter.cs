using System.Runtime.CompilerServices;
using Cardan.Core.Sampling;

namespace Cardan.Core.Comparison.Revolutions;

/// <summary>
/// Cuts the rows into whole revolutions of the input, in either direction. A long hole, a stop or a reversal abandons the one under way.
/// </summary>
internal sealed class RevolutionCutter(Bench bench, ZeroTracker zeros, RevolutionLedger ledger) : IRowStage
{
    /// <summary>With fewer samples in a turn, higher orders fold onto order 2.</summary>
    public const int MinSamples = 8;

    private const double RestSeconds = 1;
    private const double Reversal = Math.PI / 8;

    // The orders can still be told apart with this much of a revolution missing.
    private const double WidestHole = Math.Tau / 6;

    private readonly RevolutionFit _fit = new(bench);
    private readonly RevolutionTrend _trend = new(bench, zeros);

    // A shaft at rest on the edge of a count flickers between two.
    private readonly double _flicker = 2.5 * bench.Setup.Input.Count;
    private MeasuredRevolution? _revolution;
    private Break? _before = Break.Hole;
    private (double Time, double Angle)? _moved;
    private (double Time, double Angle) _last;
    private bool _atRest;
    private bool _hole;
    private double _origin;
    private double _reach;
    private double _longestStep;

    public void Add(Rows rows)
    {
        if (_hole && Math.Abs(rows[BenchColumn.Input][0] - _last.Angle) > WidestHole)
        {
            Abandon(Break.Hole);
            _moved = null;
        }

        _hole = false;
        while (rows.Count > 0)
        {
            var used = _revolution is null ? AwaitMotion(rows) : Follow(rows);
            rows = rows.Slice(used, rows.Count - used);
        }
    }

    public void End(Break cause)
    {
        if (cause == Break.Hole && _revolution is not null && !bench.AlignedByTurns)
        {
            // The revolutions before it must not wait for rows that may never come.
            _trend.End(_last.Time);
            _hole = true;
        }
        else if (cause != Break.Skip)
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
            ledger.Add(new MeasuredRevolution(since) { State = RevolutionState.Standstill, End = since });
        }

        if (row < input.Length)
        {
            _moved = _last = (time[row], input[row]);
            _atRest = false;
            Begin(time[row], input[row]);
        }

        return row;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Follow(Rows rows)
    {
        var time = rows[BenchColumn.Time];
        var input = rows[BenchColumn.Input];
        var (origin, flicker) = (_origin, _flicker);
        var (reach, longest) = (_reach, _longestStep);
        var last = _last.Angle;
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

        _reach = reach;
        _longestStep = longest;
        _moved = (movedAt, movedTo);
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
        _revolution = new(time) { Before = _before };
        _before = null;
        _origin = angle;
        _reach = 0;
        _longestStep = 0;
        _fit.Begin(time, angle);
        ledger.Add(_revolution);
    }

    /// <summary>Ends the turn between the last row and this one.</summary>
    private void Finish(double time, double angle)
    {
        var revolution = _revolution!;
        revolution.Turns = Math.Truncate((angle - _origin) / Math.Tau);
        var end = _origin + Math.Tau * revolution.Turns;
        revolution.End = double.Lerp(_last.Time, time, (end - _last.Angle) / (angle - _last.Angle));
        if (_fit.Solve(revolution, _longestStep) is { } fitted)
        {
            _trend.Add(fitted, time);
        }
        else
        {
            Abandon(Break.Skip);
        }

        Begin(revolution.End, end);
    }

    private void Abandon(Break cause)
    {
        _trend.End(_last.Time);
        _before = cause | (_before ?? 0) | (_revolution?.Before ?? 0);
        _revolution?.State = RevolutionState.Abandoned;
        _revolution = null;
    }
}
