using System.Numerics;
using System.Runtime.CompilerServices;
using Cardan.Core.Sampling;

namespace Cardan.Core.Comparison.Derivatives;

/// <summary>The output's ω and ε at evenly spaced points over a frame.</summary>
internal sealed class Rates
{
    private readonly RowQueue _columns = new(6);

    public int Points => _columns.Count;

    public Span<double> Omega => _columns[0];

    public Span<double> Epsilon => _columns[1];

    public Span<double> OmegaResidual => _columns[2];

    public Span<double> EpsilonResidual => _columns[3];

    public Span<double> OmegaTheory => _columns[4];

    public Span<double> EpsilonTheory => _columns[5];

    public void Resize(int points)
    {
        _columns.Drop(_columns.Count);
        _columns.Grow(points);
    }

    public void DeriveTheory()
    {
        Subtract(Omega, OmegaResidual, OmegaTheory);
        Subtract(Epsilon, EpsilonResidual, EpsilonTheory);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Subtract(ReadOnlySpan<double> from, ReadOnlySpan<double> taken, Span<double> into)
    {
        for (var i = 0; i < into.Length; i += Vector<double>.Count)
        {
            (new Vector<double>(from[i..]) - new Vector<double>(taken[i..])).CopyTo(into[i..]);
        }
    }
}
