using Cardan.Core.Sampling;

namespace Cardan.Core.Comparison.Derivatives;

/// <summary>The shafts' motion at evenly spaced points over a frame.</summary>
internal sealed class Rates
{
    private readonly RowQueue _columns = new(8);

    public int Points => _columns.Count;

    /// <summary>The input's reading, filtered.</summary>
    public Span<double> Angle => _columns[0];

    public Span<double> OmegaIn => _columns[1];

    public Span<double> EpsilonIn => _columns[2];

    public Span<double> Omega => _columns[3];

    public Span<double> Epsilon => _columns[4];

    public Span<double> OmegaTheory => _columns[5];

    public Span<double> EpsilonTheory => _columns[6];

    /// <summary>The other half of a transform that has only one series to carry.</summary>
    public Span<double> Spare => _columns[7];

    public void Resize(int points) => _columns.Resize(points);
}
