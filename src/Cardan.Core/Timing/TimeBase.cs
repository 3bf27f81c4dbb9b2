using Cardan.Core.Comparison;
using Cardan.Core.Sampling;

namespace Cardan.Core.Timing;

/// <summary>The first half of the analysis: raw blocks of any sources in, clean rows on one time base out.</summary>
internal sealed class TimeBase
{
    /// <summary>How far out of step two devices' samples may stay, in s: the difference of their least latencies.</summary>
    public const double AlignmentError = 2e-3;

    /// <summary>The same for one device that reads its two counters in turn.</summary>
    public const double LatchError = 5e-5;

    private readonly IReadOnlyList<Source> _sources;
    private readonly ChannelMap _map;
    private readonly StampReader[] _stamps;
    private readonly HostTimeMap[] _clocks;
    private readonly SensorJoin _join;
    private readonly ShaftAligner? _aligner;
    private readonly Speedometer? _speedometer;

    public TimeBase(BenchSetup setup, IReadOnlyList<Source> sources, ChannelMap map, DamageLog damage, IRowStage next)
    {
        (_sources, _map, _stamps, _clocks) = (sources, map, new StampReader[sources.Count], new HostTimeMap[sources.Count]);
        _join = new SensorJoin(sources, map, setup.Driveline, damage, next);
        var aligner = _aligner = map.ShaftsShareSource ? null : new ShaftAligner(sources, map, damage, () => Paced, _join);
        for (var n = 0; n < sources.Count; n++)
        {
            var (source, width) = (n, SourceColumn.FirstValue + sources[n].Channels.Count);
            var (hasInput, hasOutput) = (n == map.Input.Source, n == map.Output.Source);
            var last = hasOutput ? aligner?.Output ?? (IRowStage)_join : _join.FeedOf(n, hasInput ? aligner?.Input : null);
            IRowStage stage =
                _clocks[n] = new HostTimeMap(sources[n], damage, last ?? throw new BadInputException($"{sources[n].Name} has no channel."));
            if (hasInput)
            {
                stage = _speedometer = new Speedometer(map.Input.Column, setup.Input.Count, stage);
            }

            if (hasInput || hasOutput)
            {
                var (input, output) = (new ShaftCounter(map.Input, setup.Input), new ShaftCounter(map.Output, setup.Output));
                stage = new CountTracker(width, hasInput && hasOutput ? [input, output] : [hasInput ? input : output], damage, stage);
                stage = new Pacer(width, sources[n].Clock == ClockKind.None, () => _stamps[source].NeedsPacing, stage);
            }

            _stamps[n] = new StampReader(sources[n], damage, stage);
        }
    }

    public double? CurrentOmega => _speedometer?.Omega;

    /// <inheritdoc cref="ShaftAligner.SkewError"/>
    public double SkewError => _aligner?.SkewError ?? 0;

    /// <summary>Whether a shaft's times are the host's or a guess, which a reader must be warned of.</summary>
    public bool TimingIsPoor => OnHost || Paced;

    /// <summary>Seconds between the torque sensor's readings.</summary>
    public double TorquePeriod =>
        _map.TorqueColumn is { } column ? _stamps[_map.Sensors[column - BenchColumn.FirstSensor].Source].Period : double.PositiveInfinity;

    private bool OnHost => _sources[_map.Input.Source].Clock is ClockKind.None or ClockKind.Polled
        || _sources[_map.Output.Source].Clock is ClockKind.None or ClockKind.Polled;

    private bool Paced => _stamps[_map.Input.Source].NeedsPacing || _stamps[_map.Output.Source].NeedsPacing;

    public void Add(int source, SampleBlock block) => _stamps[source].Add(block);

    public void Complete()
    {
        foreach (var stamps in _stamps)
        {
            stamps.End();
        }

        _join.Complete();
    }

    public Comparison.Timing Describe()
    {
        List<ClockRate> rates = [];
        for (var n = 0; n < _sources.Count; n++)
        {
            if (_clocks[n].Fast is { } fast)
            {
                rates.Add(new(_sources[n].Name, fast * 1e6));
            }
        }

        const string Apart = "The shafts are aligned by their turns, which hides static wind-up and a slow loss of counts. " +
            "What may be left of a skew between them is in the standard errors.";
        const string Evenly = "Rows are taken to be evenly spaced: a lost line or an uneven pace makes false ω and ε.";
        var cost = Paced ? Evenly : "The host's jitter adds noise to ω and ε.";
        return (OnHost, _map.ShaftsShareSource) switch
        {
            (true, true) => new(
                TimingBasis.HostClock,
                $"The samples have no time stamps, so the host clock times them. {cost} Orders and angle are unaffected.",
                rates),
            (true, false) => new(TimingBasis.HostClock, $"A shaft has no time stamps, so the host clock times it. {cost} {Apart}", rates),
            (false, false) => new(TimingBasis.DeviceClocks, $"Each shaft has its own clock. {Apart}", rates),
            _ when Paced =>
                new(TimingBasis.SharedClock, $"Both angles share one clock, which is too coarse for the sampling. {Evenly}", rates),
            _ => new(TimingBasis.SharedClock, "Both angles share one clock.", rates),
        };
    }
}
