using System.Numerics.Tensors;
using Cardan.Core.Sampling;

namespace Cardan.Core.Timing;

/// <summary>Notes where a shaft's count stands for a <see cref="Bookmark"/>, and adds the wraps that an earlier analysis counted.</summary>
internal sealed class ShaftMarker(ShaftCounter shaft, IRowStage next) : IRowStage
{
    private (ShaftMark Mark, bool ZeroLost)? _resume;
    private double _earlierWraps;
    private (double Time, double Reading, double Offset)? _last;

    public bool ZeroLost { get; private set; }

    /// <summary>Null before the first row.</summary>
    public ShaftMark? Mark => _last switch
    {
        null => null,
        var (time, reading, _) when shaft.WrapsOnWholeTurns && _earlierWraps == 0 => new(time, reading, 0, 0),
        var (time, reading, offset) => new(time, reading, offset + _earlierWraps, shaft.Range.Modulus),
    };

    /// <summary>The first row to come must be within half a wrap of the mark's.</summary>
    public void Resume(ShaftMark mark, bool zeroLost) => _resume = (mark, zeroLost);

    public void Add(Rows rows)
    {
        var angles = rows[shaft.Column];
        if (_resume is var (mark, zeroLost))
        {
            var first = (angles[0] - shaft.RadiansAtZero) / shaft.Radians;
            _earlierWraps = mark.Modulus == 0 ? 0 : mark.Wrapped + mark.Modulus * Math.Round((mark.Reading - first) / mark.Modulus);
            if (zeroLost)
            {
                End(Break.Hole | Break.InputZeroLost);
            }

            _resume = null;
        }

        if (_earlierWraps != 0)
        {
            TensorPrimitives.Add(angles, _earlierWraps * shaft.Radians, angles);
        }

        _last = (rows[SourceColumn.Host][^1], shaft.LastReading, shaft.Offset);
        next.Add(rows);
    }

    public void End(Break cause)
    {
        if (_last is null && _resume is { ZeroLost: false })
        {
            // Rows are missing since the mark, so the counter may have been reset.
            _resume = null;
        }

        if (shaft.IsInput && cause.HasFlag(Break.InputIndexed))
        {
            _earlierWraps = 0;
        }

        ZeroLost |= shaft.IsInput && cause.HasFlag(Break.InputZeroLost);
        next.End(cause);
    }
}
