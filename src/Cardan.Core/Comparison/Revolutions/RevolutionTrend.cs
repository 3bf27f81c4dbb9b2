using System.Numerics;
using Cardan.Core.Sampling;

namespace Cardan.Core.Comparison.Revolutions;

/// <summary>
/// Takes slow twist and a changing speed out of each revolution's orders, since a drift of d in a turn reads as d/2π in order 2.
/// Within one revolution a trend looks much like order 1, so it comes from the neighbours, and each waits for the next.
/// </summary>
internal sealed class RevolutionTrend(Bench bench, ZeroTracker zeros)
{
    // A slow revolution makes do with the one before it.
    private const double LongestWait = 2;

    private MeasuredRevolution? _earlier;
    private FittedRevolution? _waiting;
    private double? _firstError;

    public void Add(FittedRevolution next, double now)
    {
        Settle(_waiting is not null && next.Revolution.Continues(_waiting.Revolution) ? next.Revolution : null, now);
        _waiting = next;
        if (next.Revolution.Duration > LongestWait && _earlier is not null && next.Revolution.Continues(_earlier))
        {
            Settle(null, now);
        }
    }

    public void End(double now) => Settle(null, now);

    private void Settle(MeasuredRevolution? later, double now)
    {
        if (_waiting is not var (revolution, ramp, phase))
        {
            return;
        }

        var from = _earlier is not null && revolution.Continues(_earlier) ? _earlier : revolution;
        var to = later ?? revolution;
        var turned = from == to ? double.PositiveInfinity : to.Mean.Input - from.Mean.Input;
        var slope = (to.Mean.Error - from.Mean.Error) / turned;

        // ε/ω², which bends the input's angle into a parabola. That has 2/k² of it at order k.
        var bend = (to.Omega - from.Omega) / turned / revolution.Omega;
        for (var k = 1; k <= ramp.Length; k++)
        {
            revolution.Measured[k - 1] -= slope * ramp[k - 1];
            revolution.InputRipple[k - 1] -= Complex.FromPolarCoordinates(2 * bend / (k * k), Math.PI / 2 - k * phase);
            if (bench.Shaft?.Response(k * revolution.Omega) is { } gain)
            {
                revolution.Shaft[k - 1] = (gain, (gain - 1) * revolution.InputRipple[k - 1]);
            }
        }

        if (bench.AlignedByTurns)
        {
            UndoSkew(revolution);
        }

        revolution.State = ramp.Length > 0 ? RevolutionState.Whole : RevolutionState.Sparse;
        revolution.Zero = zeros.Add(revolution, now);
        _earlier = revolution;
        _waiting = null;
    }

    /// <summary>
    /// When two devices' samples slide out of step, the input's reading and the mean error move by the same angle. That would
    /// turn the orders from one revolution to the next, and shorten their average.
    /// </summary>
    private void UndoSkew(MeasuredRevolution revolution)
    {
        var error = revolution.Mean.Error;
        _firstError = revolution.Before?.HasFlag(Break.OffsetLost) == true ? error : _firstError ?? error;
        for (var i = 0; i < revolution.Measured.Length; i++)
        {
            var back = Complex.FromPolarCoordinates(1, (i + 1) * (_firstError.Value - error));
            revolution.Measured[i] *= back;
            if (revolution.Shaft.Length > 0)
            {
                revolution.Shaft[i].Added *= back;
            }
        }
    }
}
