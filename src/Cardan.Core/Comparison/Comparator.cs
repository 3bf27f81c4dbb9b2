using Cardan.Core.Comparison.Derivatives;
using Cardan.Core.Comparison.Judgement;
using Cardan.Core.Comparison.Revolutions;
using Cardan.Core.Comparison.Tallies;
using Cardan.Core.Kinematics;
using Cardan.Core.Sampling;
using Cardan.Core.Signals;

namespace Cardan.Core.Comparison;

/// <summary>
/// The second half of the analysis: rows on one time base in. Orders follow the angle, in revolutions or arcs. ω, ε, extremes and
/// alarms follow time, in frames.
/// </summary>
internal sealed class Comparator : IRowStage
{
    private readonly Bench _bench;
    private readonly IAnalysisSink? _sink;
    private readonly RevolutionLedger _ledger;
    private readonly RevolutionCutter _revolutions;
    private readonly FrameCutter _frames;
    private readonly RecentResults _recent = new();
    private SpeedBands _bands;
    private SpeedBands? _earlierBands;
    private (double Time, double Input, double Output)? _last;
    private double _now;

    public Comparator(Bench bench, IAnalysisSink? sink)
    {
        _bench = bench;
        _sink = sink;
        Zeros = new(bench);
        Tally = new(bench, bench.Setup.InputZero);
        Arc = new(bench);
        Excerpts = new(bench);
        Alarms = new(bench.Setup, sink);
        _bands = new(Transforms);
        _ledger = new(Take);
        _revolutions = new(bench, Zeros, _ledger);
        _frames = new(bench.Map.Width, bench.Setup.BandwidthHz, new FrameFilter(bench, Zeros, Transforms, Take, sink));
    }

    public Transforms Transforms { get; } = new();

    public ZeroTracker Zeros { get; }

    public RunTally Tally { get; }

    public ArcTally Arc { get; }

    public Excerpts Excerpts { get; }

    public AlarmWatch Alarms { get; }

    public double? FirstTime { get; private set; }

    public long Rows { get; private set; }

    /// <summary>The time that the rows cover, without holes.</summary>
    public double Seconds { get; private set; }

    /// <summary>How far each shaft has come, whole turns or not, in rad.</summary>
    public (double Input, double Output) Travel { get; private set; }

    public RunTally Recent() => _recent.Fill(new(_bench, Zeros.Configured), _now);

    /// <summary>Of the longest stretch with one zero and one direction.</summary>
    /// <param name="zero">A better zero for the last stretch than its revolutions give.</param>
    public OrderTracking? TrackOrders(double? zero) =>
        _earlierBands?.Revolutions > _bands.Revolutions ? _earlierBands.Describe(_earlierBands.Zero) : _bands.Describe(zero ?? _bands.Zero);

    public void Add(Rows rows)
    {
        (double Time, double Input, double Output) At(Index row) =>
            (rows[BenchColumn.Time][row], rows[BenchColumn.Input][row], rows[BenchColumn.Output][row]);

        var (from, to) = (_last ?? At(0), At(^1));
        FirstTime ??= from.Time;
        Rows += rows.Count;
        Seconds += to.Time - from.Time;
        Travel = (Travel.Input + Math.Abs(to.Input - from.Input), Travel.Output + Math.Abs(to.Output - from.Output));
        _last = to;
        _now = to.Time;
        if (Tally.Revolutions < RunTally.MinRevolutions)
        {
            Arc.Add(rows);
        }

        _revolutions.Add(rows);
        _frames.Add(rows);
        _ledger.Release(_frames.DoneUntil);
    }

    public void End(Break cause)
    {
        _last = cause == Break.Skip ? _last : null;
        _revolutions.End(cause);
        _frames.End(cause);
        _ledger.Release(_frames.DoneUntil);
        Zeros.End(cause);
        if (cause.HasFlag(Break.OffsetLost))
        {
            Arc.Clear();
            Excerpts.Interrupt();
        }
    }

    private void Take(FilteredFrame filtered)
    {
        // The revolutions before this frame go first, however the rows were cut into blocks.
        _ledger.Release(filtered.From);
        _ledger.Add(filtered);
        var result = FrameResult.Of(filtered, _bench);
        Tally.Frames.Add(result);
        _recent.Add(result);
        _bands.Add(filtered.Frame);
        Excerpts.Add(filtered.Frame, filtered.Filter.TwistActivity);
        foreach (var interval in result.Intervals)
        {
            Alarms.Check(interval);
        }
    }

    private void Take(MeasuredRevolution revolution)
    {
        if (revolution.State == RevolutionState.Standstill)
        {
            Alarms.Standstill(revolution.Start);
            _recent.Clear();
            return;
        }

        var peaks = revolution.State == RevolutionState.Whole ? PeaksOf(revolution) : null;
        Tally.Add(revolution, peaks);
        _recent.Add(revolution, peaks);
        if (revolution.Extremes.Seconds == 0)
        {
            Alarms.CheckSpeed(revolution.Start, Math.Abs(revolution.Omega), revolution.BreakAngles);
        }

        if (revolution.State == RevolutionState.Whole)
        {
            Track(revolution);
            _sink?.OnRevolution(Describe(revolution, peaks));
        }
    }

    /// <summary>Null unless the frames covered all of it.</summary>
    private MotionPeaks? PeaksOf(MeasuredRevolution revolution)
    {
        var amplitude = _bench.SensorShowsRipple(revolution.Duration) ? (revolution.Torque?.Max - revolution.Torque?.Min) / 2 : null;
        return revolution.Extremes.Seconds < 0.999 * revolution.Duration
            ? null
            : revolution.Extremes.Result(_bench.Setup, revolution.Torque?.Mean, amplitude);
    }

    private void Track(MeasuredRevolution revolution)
    {
        var shifted = revolution.Before is { } cause && _bench.ShiftsOrders(cause);
        if (_bands.Revolutions > 0 && (shifted || _bands.Direction * revolution.Turns < 0))
        {
            _earlierBands = _earlierBands?.Revolutions > _bands.Revolutions ? _earlierBands : _bands;
            _bands = new(Transforms);
        }

        _bands.Add(revolution);
    }

    private Revolution Describe(MeasuredRevolution revolution, MotionPeaks? peaks)
    {
        var theory = new double[revolution.Measured.Length];
        for (var i = 0; i < theory.Length; i++)
        {
            theory[i] = revolution.Model(i).At(i + 1, revolution.Zero).Magnitude is var size && size < Driveline.NoOrder ? 0 : size;
        }

        return new(
            Tally.Revolutions,
            revolution.Start,
            revolution.Duration,
            Units.Rpm(revolution.Omega),
            Array.ConvertAll(revolution.Measured, order => order.Magnitude),
            theory,
            Units.Degrees(Driveline.EquivalentAngleOf(revolution.Rigid(1).Magnitude)),
            Units.Degrees(Driveline.EquivalentAngleOf(revolution.Theory[1].Magnitude)),
            peaks);
    }
}
