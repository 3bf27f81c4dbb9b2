using Cardan.Core.Comparison.Derivatives;
using Cardan.Core.Sampling;

namespace Cardan.Core.Comparison.Tallies;

/// <summary>A frame's overview, kept for fitting the shaft's dynamics.</summary>
/// <param name="Error">Output minus input.</param>
/// <param name="Torque">A sensor's readings, where they are as fast as the angles.</param>
/// <param name="Rows">How many rows each point is the mean of.</param>
/// <param name="Turns">As in <see cref="Frame.Turns"/>.</param>
/// <param name="Activity">The variance of the twist that is neither noise nor locked to the shaft.</param>
internal sealed record Excerpt(
    double Start,
    double Seconds,
    double[] Input,
    double[] Error,
    double[]? Torque,
    int Rows,
    (double Min, double Max) Turns,
    (double Input, double Output) Resolution,
    double Activity)
{
    public double Omega => SpeedOf(Turns, Seconds);

    public static double SpeedOf((double Min, double Max) turns, double seconds) => Math.PI * (turns.Min + turns.Max) / seconds;
}

/// <summary>
/// Keeps the few frames that tell most about the shaft: those at different speeds, and at one speed those that twist most.
/// </summary>
internal sealed class Excerpts(Bench bench)
{
    private const int MaxKept = 32;
    private const int MaxRecent = 4;

    // With fewer turns the orders run together.
    private const double MinTurns = 4;

    private readonly List<Excerpt> _kept = [];
    private readonly List<Excerpt> _recent = [];
    private bool _interrupted;

    public IReadOnlyList<Excerpt> Kept => _kept;

    /// <summary>The last frames, once <see cref="KeepsRecent"/> is set.</summary>
    public IReadOnlyList<Excerpt> Recent => _recent;

    /// <summary>A rigid bench has no use for them, and copying each frame has a cost.</summary>
    public bool KeepsRecent { get; set; } = bench.Shaft is not null;

    /// <summary>Counts the changes to those that are kept.</summary>
    public long Version { get; private set; }

    public void Add(Frame frame, double activity)
    {
        if (frame.Turns.Min < MinTurns || frame.Noise.Roughness > 0)
        {
            return;
        }

        if (_interrupted)
        {
            _kept.Clear();
            _recent.Clear();
            _interrupted = false;
        }

        var place = _kept.Count < MaxKept ? _kept.Count : Replaced(Excerpt.SpeedOf(frame.Turns, frame.Seconds), activity);
        if (place is null && !KeepsRecent)
        {
            return;
        }

        var excerpt = Copy(frame, activity);
        _recent.Add(excerpt);
        _recent.RemoveRange(0, Math.Max(0, _recent.Count - (KeepsRecent ? MaxRecent : 0)));
        if (place is { } index)
        {
            _kept.RemoveRange(index, Math.Min(1, _kept.Count - index));
            _kept.Add(excerpt);
            _kept.Sort((one, other) => one.Omega.CompareTo(other.Omega));
            Version++;
        }
    }

    /// <summary>The readings no longer stand as they did. What is kept serves until there is a frame of the new ones.</summary>
    public void Interrupt() => _interrupted = true;

    private int? Replaced(double omega, double activity)
    {
        var (nearest, crowded) = (0, 1);
        for (var n = 1; n < _kept.Count; n++)
        {
            nearest = Math.Abs(_kept[n].Omega - omega) < Math.Abs(_kept[nearest].Omega - omega) ? n : nearest;
            crowded = _kept[n].Omega - _kept[n - 1].Omega < _kept[crowded].Omega - _kept[crowded - 1].Omega ? n : crowded;
        }

        // A motor wanders by a per cent, which is no new speed.
        if (Math.Abs(_kept[nearest].Omega - omega) > Math.Max(0.01 * omega, _kept[crowded].Omega - _kept[crowded - 1].Omega))
        {
            return _kept[crowded].Activity < _kept[crowded - 1].Activity ? crowded : crowded - 1;
        }

        return activity > 2 * _kept[nearest].Activity ? nearest : null;
    }

    private Excerpt Copy(Frame frame, double activity)
    {
        var input = frame.Overview[BenchColumn.Input].ToArray();
        var error = frame.Overview[BenchColumn.Output].ToArray();
        for (var i = 0; i < error.Length; i++)
        {
            error[i] -= input[i];
        }

        var torque = bench.Map.TorqueIsFast ? frame.Overview[bench.Map.TorqueColumn!.Value].ToArray() : null;
        return new(frame.Start, frame.Seconds, input, error, torque, frame.Size / input.Length, frame.Turns, frame.Resolution, activity);
    }
}
