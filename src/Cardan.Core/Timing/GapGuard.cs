using System.Runtime.CompilerServices;
using Cardan.Core.Sampling;

namespace Cardan.Core.Timing;

/// <summary>A few lost rows are bridged, but not where the shaft turned so far in them that a ripple could hide there.</summary>
internal sealed class GapGuard(IRowStage next) : IRowStage
{
    private const double WidestBridge = Math.Tau / 8;

    private (double Angle, double Step) _last = (double.NaN, double.NaN);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Rows rows)
    {
        var input = rows[BenchColumn.Input];
        var (angle, before) = _last;
        var first = 0;
        for (var row = 0; row < input.Length; row++)
        {
            var step = Math.Abs(input[row] - angle);
            if (step > WidestBridge && step > 1.8 * before)
            {
                Pass(rows, first, row);
                next.End(Break.Skip);
                first = row;
            }

            (angle, before) = (input[row], step);
        }

        _last = (angle, before);
        Pass(rows, first, rows.Count);
    }

    public void End(Break cause)
    {
        _last = (double.NaN, double.NaN);
        next.End(cause);
    }

    private void Pass(Rows rows, int first, int end)
    {
        if (end > first)
        {
            next.Add(rows.Slice(first, end - first));
        }
    }
}
