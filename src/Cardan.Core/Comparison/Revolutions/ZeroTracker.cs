using Cardan.Core.Sampling;

namespace Cardan.Core.Comparison.Revolutions;

/// <summary>
/// The input's zero for the per-sample theory. It answers with what was known at a given time,
/// so that results do not depend on how far ahead the revolutions have been read.
/// </summary>
internal sealed class ZeroTracker(Bench bench)
{
    private readonly Queue<(double Since, double Zero)> _fits = new();
    private ZeroFit _fit = new();
    private double _newest = Math.PI / 2;
    private double? _current;

    /// <summary>Null where none is configured, or where it stopped holding in mid-run.</summary>
    public double? Configured { get; private set; } = bench.Setup.InputZero;

    /// <summary>Returns the zero as it now stands.</summary>
    public double Add(MeasuredRevolution revolution, double now)
    {
        if (Configured is null && revolution.State == RevolutionState.Whole)
        {
            _fit.Add(revolution);
            _fits.Enqueue((now, _newest = _fit.Solve(_newest) ?? 0));
        }

        return Configured ?? _newest;
    }

    /// <summary>Null until a whole revolution has been seen.</summary>
    public double? At(double time)
    {
        while (_fits.TryPeek(out var fit) && fit.Since <= time)
        {
            _current = _fits.Dequeue().Zero;
        }

        return Configured ?? _current;
    }

    /// <summary>To be called once the stretch's last frame is done.</summary>
    public void End(Break cause)
    {
        At(double.PositiveInfinity);
        Configured = cause.HasFlag(Break.InputZeroLost) ? null : Configured;
        if (bench.ShiftsOrders(cause))
        {
            _fit = new();
            _current = null;
        }
    }
}
