using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cardan.Core.Signals;

/// <summary>A function of an angle that repeats each turn, with its slope and curvature, read from the nearest node below.</summary>
/// <param name="nodes">A power of two. Order k's curvature errs by 5·(k / nodes)² of itself.</param>
internal sealed class PeriodicTable(int nodes)
{
    private readonly Node[] _nodes = new Node[nodes];
    private readonly double _perRadian = nodes / Math.Tau;
    private readonly double _step = Math.Tau / nodes;
    private (double Sin, double Cos)[]? _turns;

    public void Fill(Func<double, (double Value, double Slope, double Curvature)> function)
    {
        for (var i = 0; i < _nodes.Length; i++)
        {
            var (value, slope, curvature) = function(i * _step);
            _nodes[i] = new() { Value = value, Slope = slope, Curvature = curvature };
        }

        Join();
    }

    /// <param name="orders">Element k − 1 is A·e^(ip) of A·sin(kφ + p).</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(ReadOnlySpan<Complex> orders)
    {
        var turns = _turns ??= Turns(_nodes.Length);
        Array.Clear(_nodes);
        for (var k = 1; k <= orders.Length; k++)
        {
            var (ofSin, ofCos) = (orders[k - 1].Real, orders[k - 1].Imaginary);
            for (var i = 0; i < _nodes.Length && (ofSin != 0 || ofCos != 0); i++)
            {
                var (sin, cos) = turns[(k * i) & (turns.Length - 1)];
                ref var node = ref _nodes[i];
                node.Value += ofSin * sin + ofCos * cos;
                node.Slope += k * (ofSin * cos - ofCos * sin);
                node.Curvature -= k * k * (ofSin * sin + ofCos * cos);
            }
        }

        Join();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ValueAt(double angle) => ValueAt(PlaceOf(angle));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ValueAt((int Node, double Beyond) place)
    {
        ref var node = ref _nodes[place.Node];
        return node.Value + place.Beyond * (node.Slope + place.Beyond * 0.5 * node.Curvature);
    }

    /// <summary>It holds for every table with as many nodes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Node, double Beyond) PlaceOf(double angle)
    {
        var position = angle * _perRadian;
        var whole = Math.Floor(position);
        return ((int)(double.ConvertToIntegerNative<long>(whole) & (_nodes.Length - 1)), (position - whole) * _step);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double Value, double Slope, double Curvature) At(double angle)
    {
        var (below, beyond) = PlaceOf(angle);
        ref var node = ref _nodes[below];
        var curvature = node.Curvature + beyond * node.Third;
        var slope = node.Slope + beyond * 0.5 * (node.Curvature + curvature);
        return (node.Value + beyond * 0.5 * (node.Slope + slope), slope, curvature);
    }

    private static (double, double)[] Turns(int count)
    {
        var turns = new (double, double)[count];
        for (var i = 0; i < count; i++)
        {
            turns[i] = Math.SinCos(Math.Tau * i / count);
        }

        return turns;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Join()
    {
        for (var i = 0; i < _nodes.Length; i++)
        {
            _nodes[i].Third = (_nodes[(i + 1) & (_nodes.Length - 1)].Curvature - _nodes[i].Curvature) * _perRadian;
        }
    }

    private struct Node
    {
        public double Value;
        public double Slope;
        public double Curvature;
        public double Third;
    }
}
