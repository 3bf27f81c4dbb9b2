using Cardan.Core.Comparison;
using Cardan.Core.Sampling;
using Cardan.Rig.Service.Configuration;

namespace Cardan.Rig.Service.Runs;

/// <summary>Results on their way to a run file.</summary>
/// <param name="Motion">Thinned for InfluxDB.</param>
internal sealed record RunResults(
    IReadOnlyList<Revolution> Revolutions, IReadOnlyList<BenchEvent> Events, MotionRows Motion, AnalysisSummary? Summary = null)
{
    /// <summary>Whether results are missing before these, as after a fault in the analysis.</summary>
    public bool FollowGap { get; init; }

    /// <summary>Where the analysis stood when it gave these.</summary>
    public Bookmark? Bookmark { get; init; }

    /// <summary>What the analysis went on from. It comes with a run's first results.</summary>
    public Bookmark? Start { get; init; }

    public int Points => Revolutions.Count + Events.Count + Motion.Count;

    public static RunResults Of(params IReadOnlyList<BenchEvent> events) => new([], events, MotionRows.Empty);
}

/// <summary>Gathers an analysis's results between commits.</summary>
/// <param name="motionRange">The motion to keep: after the slot of its start, up to and with that of its end. Null is all.</param>
internal sealed class ResultCollector(InfluxSettings influx, TimeRange? motionRange = null) : IAnalysisSink
{
    private readonly List<Revolution> _revolutions = [];
    private readonly List<BenchEvent> _events = [];
    private readonly List<double>[] _columns = [.. Enumerable.Range(0, MotionRows.Columns).Select(_ => new List<double>())];
    private readonly List<bool> _gaps = [];
    private readonly double _endSlot = Slot((motionRange ?? TimeRange.All).To, influx);
    private double _lastSlot = Slot((motionRange ?? TimeRange.All).From, influx);
    private bool _followsGap;

    public bool WantsMotion { get; } = influx.Enabled && influx.SampleRateHz > 0;

    public int Points => _revolutions.Count + _events.Count + _gaps.Count;

    public int MotionCount => _gaps.Count;

    /// <summary>Keeps the first row in each slot of 1/SampleRateHz.</summary>
    public void OnMotion(MotionBlock motion)
    {
        _followsGap |= motion.FollowsGap;
        var times = motion[MotionColumn.Time];
        for (var row = 0; row < times.Length; row++)
        {
            var slot = Slot(times[row], influx);
            if (slot > _lastSlot && slot <= _endSlot)
            {
                for (var column = 0; column < _columns.Length; column++)
                {
                    _columns[column].Add(motion[(MotionColumn)column][row]);
                }

                _gaps.Add(_followsGap);
                (_lastSlot, _followsGap) = (slot, false);
            }
        }
    }

    public void OnRevolution(Revolution revolution) => _revolutions.Add(revolution);

    public void OnEvent(BenchEvent benchEvent) => _events.Add(benchEvent);

    /// <summary>Everything since the last call.</summary>
    public RunResults Take(AnalysisSummary? summary)
    {
        var values = new double[_columns.Length * _gaps.Count];
        for (var column = 0; column < _columns.Length; column++)
        {
            _columns[column].CopyTo(values, column * _gaps.Count);
            _columns[column].Clear();
        }

        var results = new RunResults([.. _revolutions], [.. _events], new(values, [.. _gaps]), summary);
        _revolutions.Clear();
        _events.Clear();
        _gaps.Clear();
        return results;
    }

    /// <summary>The slots' edges avoid round times, where rounding would put two rows in one slot and none in the next.</summary>
    private static double Slot(double time, InfluxSettings influx) => Math.Floor(time * influx.SampleRateHz + 0.382);
}
