using System.Numerics;
using System.Runtime.CompilerServices;
using Cardan.Core.Sampling;
using Cardan.Core.Signals;

namespace Cardan.Core.Comparison.Derivatives;

/// <summary>
/// The part of each shaft's motion that repeats with the input's angle, learned from a frame with no geometry. It is taken out
/// before filtering and put back by the chain rule. That is an identity, so a poor fit costs only noise: the filter sees what is left.
/// A good fit leaves the filter nothing to pass at the orders, whatever the speed does.
/// </summary>
internal sealed class LockedOrders
{
    // The window must hold the orders apart from each other and from the trend, and a stop or a reversal has no orders.
    private const double MinTurns = 4;
    private const double MinSpeedRatio = 0.25;

    private readonly Complex[] _input = new Complex[RunningOrders.Count];
    private readonly Complex[] _output = new Complex[RunningOrders.Count];
    private (double Start, int Size) _learned;

    /// <summary>The input's own ripple about a smooth motion, against its reading.</summary>
    public RunningOrders Input { get; } = new();

    /// <summary>The output's ripple about that smooth motion, against the input's reading.</summary>
    public RunningOrders Output { get; } = new();

    public void Learn(Frame frame, (ChannelNoise Input, ChannelNoise Output) noise)
    {
        // Short frames share the long one around them, which must not count twice.
        if (_learned == (frame.Start, frame.Size))
        {
            return;
        }

        _learned = (frame.Start, frame.Size);
        Array.Clear(_input);
        Array.Clear(_output);
        var input = frame.Overview[BenchColumn.Input];
        var turns = Math.Abs(input[^1] - input[0]) / Math.Tau;
        if (turns >= MinTurns && frame.Turns.Min >= MinSpeedRatio * frame.Turns.Max && turns >= frame.Turns.Min / 2)
        {
            // An order near half the sampling rate would take in its own mirror image.
            var orders = (int)Math.Min(RunningOrders.Count, 0.45 * input.Length / frame.Turns.Max);
            Project(input, frame.Overview[BenchColumn.Output], orders);
            for (var k = 1; k <= orders; k++)
            {
                var gain = PowerSpectra.GainOfMeans(k * turns, input.Length, frame.Size / input.Length);
                _input[k - 1] /= gain;
                _output[k - 1] /= gain;
            }
        }

        Input.Add(_input, frame.Size, turns, noise.Input);
        Output.Add(_output, frame.Size, turns, noise.Output);
    }

    /// <summary>Integrates over the input's angle under a sin⁴ window, which keeps the speed's wander out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Project(ReadOnlySpan<double> input, ReadOnlySpan<double> output, int orders)
    {
        var (last, middle) = (input.Length - 1, input.Length / 2);
        var (origin, offset) = (input[0], output[middle] - input[middle]);
        var toLast = (input[last] - origin) / last;
        var bend = (toLast - (input[middle] - origin) / middle) / (last - middle);
        var slope = toLast - bend * last;
        var toWindow = Math.PI / (input[last] - origin);
        Span<Vector<double>> sums = stackalloc Vector<double>[4 * orders];
        var total = Vector<double>.Zero;

        // The window is nothing at the points that are left out at the ends.
        for (var i = 1; i + Vector<double>.Count < input.Length; i += Vector<double>.Count)
        {
            var angle = new Vector<double>(input[i..]);
            var turned = angle - new Vector<double>(origin);
            var index = Vector<double>.Indices + new Vector<double>(i);
            var window = Sines.Of(turned * toWindow).Sin;
            var weight = window * window * window * window * (new Vector<double>(input[(i + 1)..]) - new Vector<double>(input[(i - 1)..]));
            var ripple = weight * (turned - index * (new Vector<double>(slope) + index * bend));
            var twist = weight * (new Vector<double>(output[i..]) - angle - new Vector<double>(offset));
            var (sin, cos) = Sines.Of(angle);
            var (sinK, cosK) = (sin, cos);
            total += weight;
            for (var k = 0; k < sums.Length; k += 4)
            {
                sums[k] += ripple * sinK;
                sums[k + 1] += ripple * cosK;
                sums[k + 2] += twist * sinK;
                sums[k + 3] += twist * cosK;
                (sinK, cosK) = (sinK * cos + cosK * sin, cosK * cos - sinK * sin);
            }
        }

        var scale = 2 / Vector.Sum(total);
        for (var k = 0; k < orders; k++)
        {
            _input[k] = scale * new Complex(Vector.Sum(sums[4 * k]), Vector.Sum(sums[4 * k + 1]));
            _output[k] = scale * new Complex(Vector.Sum(sums[4 * k + 2]), Vector.Sum(sums[4 * k + 3])) + _input[k];
        }
    }
}
