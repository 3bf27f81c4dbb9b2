using System.Runtime.CompilerServices;
using Cardan.Core.Sampling;

namespace Cardan.Core.Timing;

/// <summary>The first half of the analysis: raw blocks of any sources in, clean rows on one time base out.</summary>
internal sealed class TimeBase
{
    /// <summary>How far out of step two devices' samples may stay, in s: the difference of their least latencies.</summary>
    public const double AlignmentError = 2e-3;

    /// <summary>The same for one device that reads its two counters in turn.</summary>
    public const double LatchError = 5e-5;

    // A busy host may stamp a polled value a scheduler's slice or two late.
    private const double PollError = 0.03;

    private readonly IReadOnlyList<Source> _sources;
    private readonly ChannelMap _map;
    private readonly StampReader[] _stamps;
    private readonly HostTimeMap[] _clocks;
    private readonly SensorJoin _join;
    private readonly ShaftAligner? _aligner;
    private readonly Speedometer? _speedometer;
    private readonly ShaftMarker[] _markers = new ShaftMarker[2];
    private readonly StrongBox<long?> _origin = new();

    /// <param name="breakAngles">As configured. They stand in for a measured one that is missing.</param>
    public TimeBase(
        IReadOnlyList<Source> sources,
        ChannelMap map,
        (IEncoder Encoder, Resolution Resolution) input,
        (IEncoder Encoder, Resolution Resolution) output,
        IReadOnlyList<double> breakAngles,
        DamageLog damage,
        IRowStage next)
    {
        _sources = sources;
        _map = map;
        _stamps = new StampReader[sources.Count];
        _clocks = new HostTimeMap[sources.Count];
        Shafts = [new(map.Input, input.Encoder, input.Resolution, damage), new(map.Output, output.Encoder, output.Resolution, damage)];
        var delay = output.Encoder.Delay - input.Encoder.Delay;
        next = new GapGuard(next);
        _join = new(sources, map, breakAngles, damage, delay != 0 && map.ShaftsShareSource ? new InputDelay(map.Width, delay, next) : next);
        _aligner = map.ShaftsShareSource ? null : new(sources, map, delay, damage, () => Paced, _join);
        foreach (var (n, source) in sources.Index())
        {
            var last = n == map.Output.Source
                ? _aligner?.Output ?? (IRowStage)_join
                : _join.FeedOf(n, n == map.Input.Source ? _aligner?.Input : null);
            IRowStage stage = _clocks[n] = new(source, damage, last ?? throw new BadInputException($"{source.Name} has no channel."));
            if (n == map.Input.Source)
            {
                stage = _speedometer = new(map.Input.Column, input.Resolution.Configured, stage);
            }

            var shafts = Array.FindAll(Shafts, shaft => shaft.Place.Source == n);
            foreach (var shaft in shafts)
            {
                stage = _markers[shaft.IsInput ? 0 : 1] = new(shaft, stage);
            }

            var spacing = new RowSpacing(source.Clock, shafts.Length > 0);
            if (shafts.Length > 0)
            {
                var width = SourceColumn.FirstValue + source.Channels.Count;
                stage = new CountTracker(width, shafts, spacing, source.Clock == ClockKind.Polled ? PollError : 0, damage, stage);
                stage = new Pacer(width, spacing, stage);
            }

            _stamps[n] = new(source, spacing, _origin, damage, stage);
        }
    }

    /// <summary>The input and the output.</summary>
    public ShaftCounter[] Shafts { get; }

    public double? CurrentOmega => _speedometer?.Omega;

    /// <inheritdoc cref="ShaftAligner.SkewError"/>
    public double SkewError => _aligner?.SkewError ?? 0;

    /// <summary>Whether a shaft is timed by the host's clock.</summary>
    public bool OnHost => Shafts.Any(shaft => _sources[shaft.Place.Source].Clock is ClockKind.None or ClockKind.Polled);

    /// <summary>Whether a shaft's rows are taken to be evenly spaced, since their stamps do not time them.</summary>
    public bool Paced => _stamps[_map.Input.Source].Spacing.Paced || _stamps[_map.Output.Source].Spacing.Paced;

    public bool StampedOnArrival => _stamps[_map.Input.Source].Spacing.StampsLag || _stamps[_map.Output.Source].Spacing.StampsLag;

    /// <summary>Whether the shafts are aligned by their turns, for want of a common clock.</summary>
    public bool AlignedByTurns => _aligner is { OneClock: false };

    /// <summary>Seconds between the torque sensor's readings.</summary>
    public double TorquePeriod =>
        _map.TorqueColumn is { } column ? PeriodOf(_map.Sensors[column - BenchColumn.FirstSensor]) : double.PositiveInfinity;

    /// <summary>How fast each device's clock runs against the host's, as a fraction, where that is known.</summary>
    public IEnumerable<(string Source, double Fast)> ClockErrors =>
        _clocks.Index().Where(clock => clock.Item.Fast is not null).Select(clock => (_sources[clock.Index].Name, clock.Item.Fast!.Value));

    public Bookmark? Bookmark =>
        (_markers[0].Mark, _markers[1].Mark) is ({ } input, { } output) ? new(input, output, _markers[0].ZeroLost) : null;

    public void Resume(Bookmark bookmark, long? logOrigin)
    {
        _markers[0].Resume(bookmark.Input, bookmark.ZeroLost);
        _markers[1].Resume(bookmark.Output, zeroLost: false);
        _origin.Value = logOrigin;
    }

    public double PeriodOf(ChannelPlace place) => _stamps[place.Source].Period;

    public void Add(int source, SampleBlock block) => _stamps[source].Add(block);

    public void Complete()
    {
        foreach (var stamps in _stamps)
        {
            stamps.End();
        }

        _join.Complete();
    }
}
