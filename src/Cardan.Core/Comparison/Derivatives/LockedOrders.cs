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
    private readonly PeriodicTable _sine = new(1024);
    private (double Start, int Size) _learned;

    public LockedOrders() => _sine.Fill([Complex.One]);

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
        var total = 0.0;
        Span<Complex> ripples = _input.AsSpan(0, orders), twists = _output.AsSpan(0, orders);
        for (var i = 1; i < last; i++)
        {
            var window = _sine.ValueAt((input[i] - origin) * toWindow);
            var weight = window * window * window * window * (input[i + 1] - input[i - 1]);
            var ripple = weight * (input[i] - origin - i * (slope + i * bend));
            var twist = weight * (output[i] - input[i] - offset);
            var (sin, cos, _) = _sine.At(input[i]);
            var (turn, phase) = (new Complex(cos, -sin), Complex.ImaginaryOne);
            total += weight;
            for (var k = 0; k < ripples.Length; k++)
            {
                phase *= turn;
                ripples[k] += ripple * phase;
                twists[k] += twist * phase;
            }
        }

        for (var k = 0; k < orders; k++)
        {
            ripples[k] *= 2 / total;
            twists[k] = twists[k] * 2 / total + ripples[k];
        }
    }
}
