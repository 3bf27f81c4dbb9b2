using Cardan.Core.Sampling;

namespace Cardan.Core.Comparison.Revolutions;

/// <summary>
/// The input's zero for the per-sample theory. It answers with what was known at a given time,
/// so that results do not depend on how far ahead the turns have been read.
/// </summary>
internal sealed class ZeroTracker(double? configured, bool shaftsShareSource)
{
    private readonly Queue<(double Since, double Zero)> _fits = new();
    private double? _configured = configured;
    private ZeroFit _fit = new();
    private double _newest = Math.PI / 2;
    private double? _current;

    /// <summary>Whether a break turns the orders against the input's reading. Two devices are aligned anew after a hole.</summary>
    public static bool ShiftsOrders(Break cause, bool shaftsShareSource) =>
        cause.HasFlag(Break.InputZeroLost) || cause.HasFlag(Break.InputIndexed) || (cause.HasFlag(Break.OffsetLost) && !shaftsShareSource);

    /// <summary>Whether the configured zero stopped holding in mid-run.</summary>
    public bool ConfiguredWasLost { get; private set; }

    public void Add(Turn turn, double now)
    {
        if (_configured is null && turn.State == TurnState.Whole)
        {
            _fit.Add(turn);
            _fits.Enqueue((now, _newest = _fit.Solve(_newest) ?? 0));
        }
    }

    /// <summary>Null until a whole turn has been seen.</summary>
    public double? At(double time)
    {
        while (_fits.TryPeek(out var fit) && fit.Since <= time)
        {
            _current = _fits.Dequeue().Zero;
        }

        return _configured ?? _current;
    }

    /// <summary>To be called once the stretch's last frame is done.</summary>
    public void End(Break cause)
    {
        At(double.PositiveInfinity);
        if (cause.HasFlag(Break.InputZeroLost) && _configured is not null)
        {
            (_configured, ConfiguredWasLost) = (null, true);
        }

        if (ShiftsOrders(cause, shaftsShareSource))
        {
            (_fit, _current) = (new(), null);
        }
    }
}
