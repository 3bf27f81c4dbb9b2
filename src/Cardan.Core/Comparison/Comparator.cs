using Cardan.Core.Comparison.Derivatives;
using Cardan.Core.Comparison.Judgement;
using Cardan.Core.Comparison.Revolutions;
using Cardan.Core.Comparison.Tallies;
using Cardan.Core.Kinematics;
using Cardan.Core.Sampling;

namespace Cardan.Core.Comparison;

/// <summary>The second half of the analysis: rows on one time base in; turns, ω and ε, alarms and tallies out.</summary>
internal sealed class Comparator : IRowStage
{
    // A sensor shows the torque's oscillation if it reads this often in a turn.
    private const double TorqueReadingsInTurn = 16;

    private readonly BenchSetup _setup;
    private readonly ChannelMap _map;
    private readonly IAnalysisSink? _sink;
    private readonly Func<double> _torquePeriod;
    private readonly TurnLedger _ledger;
    private readonly RevolutionCutter _turns;
    private readonly FrameCutter _frames;
    private readonly RecentTurns _recent = new();
    private (double Time, double Input, double Output)? _last;
    private double _now;

    public Comparator(BenchSetup setup, ChannelMap map, Func<double> torquePeriod, IAnalysisSink? sink)
    {
        (_setup, _map, _torquePeriod, _sink) = (setup, map, torquePeriod, sink);
        Zeros = new(setup.InputZero, map.ShaftsShareSource);
        Tally = new(setup, map.ShaftsShareSource, setup.InputZero);
        Alarms = new(setup, sink);
        _ledger = new(Take, Take);
        _turns = new(setup, map, Zeros, _ledger);
        _frames = new(map.Width, setup.BandwidthHz, new FrameFilter(setup, map, Zeros, _ledger, sink));
    }

    public ZeroTracker Zeros { get; }

    public RunTally Tally { get; }

    public AlarmWatch Alarms { get; }

    public double? FirstTime { get; private set; }

    public long Rows { get; private set; }

    /// <summary>The time that the rows cover, without holes.</summary>
    public double Seconds { get; private set; }

    public (double Input, double Output) Travel { get; private set; }

    public RunTally Recent() => _recent.Fill(new(_setup, _map.ShaftsShareSource, Zeros.ConfiguredWasLost ? null : _setup.InputZero), _now);

    public void Add(Rows rows)
    {
        (double Time, double Input, double Output) At(Index row) =>
            (rows[BenchColumn.Time][row], rows[BenchColumn.Input][row], rows[BenchColumn.Output][row]);

        var (from, to) = (_last ?? At(0), At(^1));
        (FirstTime, Rows, Seconds, _last, _now) = (FirstTime ?? from.Time, Rows + rows.Count, Seconds + to.Time - from.Time, to, to.Time);
        Travel = (Travel.Input + Math.Abs(to.Input - from.Input), Travel.Output + Math.Abs(to.Output - from.Output));
        _turns.Add(rows);
        _frames.Add(rows);
        _ledger.Release(_frames.DoneUntil);
    }

    public void End(Break cause)
    {
        _last = cause == Break.Skip ? _last : null;
        _turns.End(cause);
        _frames.End(cause);
        _ledger.Release(_frames.DoneUntil);
        Zeros.End(cause);
    }

    private void Take(FrameTones tones)
    {
        Tally.Vibrations.Add(tones);
        _recent.Add(tones);
    }

    private void Take(Turn turn)
    {
        if (turn.State == TurnState.Standstill)
        {
            Alarms.Standstill(turn.Start);
            _recent.Clear();
            return;
        }

        var peaks = turn.State == TurnState.Whole
            ? turn.Peaks.Result(turn, _setup, _torquePeriod() * TorqueReadingsInTurn <= turn.Duration)
            : null;
        Tally.Add(turn, peaks);
        _recent.Add(turn, peaks);
        Alarms.Check(turn, peaks);
        if (turn.State == TurnState.Whole)
        {
            _sink?.OnRevolution(Describe(turn, peaks));
        }
    }

    private Revolution Describe(Turn turn, MotionPeaks? peaks)
    {
        // With the zero left aside, the model's wind-up is known only by how it changed the measured amplitude.
        double Theory(int i) => turn.Theory[i].Magnitude + turn.Measured[i].Magnitude - turn.Rigid(i).Magnitude;

        return new(
            Tally.Revolutions,
            turn.Start,
            turn.Duration,
            Units.Rpm(turn.Omega),
            Array.ConvertAll(turn.Measured, order => order.Magnitude),
            [.. Enumerable.Range(0, turn.Measured.Length).Select(i => Theory(i) < Driveline.NoOrder ? 0 : Theory(i))],
            Units.Degrees(Driveline.EquivalentAngleOf(turn.Rigid(1).Magnitude)),
            Units.Degrees(Driveline.EquivalentAngleOf(turn.Theory[1].Magnitude)),
            peaks);
    }
}
