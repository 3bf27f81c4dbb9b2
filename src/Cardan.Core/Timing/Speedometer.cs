using Cardan.Core.Sampling;

namespace Cardan.Core.Timing;

/// <summary>Reads a shaft's speed off the passing rows, for a display that cannot wait for the filter.</summary>
internal sealed class Speedometer(int column, double count, IRowStage next) : IRowStage
{
    private const double Seconds = 0.25;

    private (double Time, double Angle)? _mark;

    public double? Omega { get; private set; }

    public void Add(Rows rows)
    {
        var (time, angle) = (rows[SourceColumn.Time][^1], rows[column][^1]);
        var mark = _mark ??= (rows[SourceColumn.Time][0], rows[column][0]);
        if (time - mark.Time >= Seconds)
        {
            // A shaft at rest on the edge of a count flickers between two.
            Omega = Math.Abs(angle - mark.Angle) < 1.5 * count ? 0 : (angle - mark.Angle) / (time - mark.Time);
            _mark = (time, angle);
        }

        next.Add(rows);
    }

    public void End(Break cause)
    {
        _mark = null;
        next.End(cause);
    }
}
