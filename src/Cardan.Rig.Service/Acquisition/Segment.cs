using System.Collections.Immutable;
using Cardan.Core.Comparison;
using Cardan.Core.Sampling;
using Cardan.Rig.Service.Configuration;

namespace Cardan.Rig.Service.Acquisition;

/// <summary>
/// A run, or the time between two runs: one configuration, one analysis, one time scale. Segments form a chain that the recorder
/// and the analysis each follow at their own pace. Both cut it at the same row of each device, so no sample is lost or doubled.
/// </summary>
/// <param name="origin">Its time 0 on the host's clock.</param>
internal sealed class Segment(
    long epoch, BenchClock clock, long origin, RigConfiguration configuration, IReadOnlyList<DeviceFeed> feeds, ActiveRun? run)
{
    private const int RecentEvents = 256;

    private volatile bool _ending;
    private volatile long[]? _end;
    private volatile LiveResults _results = new();
    private ImmutableList<BenchEvent> _events = [];

    public long Epoch => epoch;

    public long Origin => origin;

    public RigConfiguration Configuration => configuration;

    public IReadOnlyList<DeviceFeed> Feeds => feeds;

    /// <summary>Of all devices, in their order.</summary>
    public IReadOnlyList<Source> Sources { get; } = SourcesOf(feeds);

    public ActiveRun? Run => run;

    /// <summary>The system's clock at time 0.</summary>
    public DateTimeOffset StartedAt { get; } = run?.Info.StartedAt ?? clock.DateOf(origin);

    /// <summary>A run was wanted and cannot be written, so its samples count as lost.</summary>
    public bool LacksRun { get; init; }

    /// <summary>In s.</summary>
    public double Now => (clock.Now - origin) * 1e-9;

    /// <summary>Set before the segment ends. Null after the last.</summary>
    public Segment? Next { get; private set; }

    /// <summary>Set before the segment ends.</summary>
    public double Duration { get; private set; }

    /// <summary>Written by the analysis alone.</summary>
    public LiveResults Results
    {
        get => _results;
        set => _results = value;
    }

    public IReadOnlyList<BenchEvent> Events => Volatile.Read(ref _events);

    public static Source[] SourcesOf(IEnumerable<DeviceFeed> feeds) => [.. feeds.SelectMany(feed => feed.Device.Sources)];

    /// <summary>
    /// Whether the wraps that were counted in the segment before still hold. A zero that is set anew refers to the present readings,
    /// and a user who starts a run after the zero was lost may have found it again.
    /// </summary>
    public bool CountsOnFrom(Segment before, Bookmark bookmark) =>
        feeds.SequenceEqual(before.Feeds)
        && configuration.Channels == before.Configuration.Channels
        && configuration.Driveline.InputZeroDeg == before.Configuration.Driveline.InputZeroDeg
        && (!bookmark.ZeroLost || LacksRun || run?.Info.Continues is not null);

    /// <summary>Shows an event in the live view.</summary>
    public void Show(BenchEvent benchEvent) =>
        ImmutableInterlocked.Update(ref _events, events => (events.Count < RecentEvents ? events : events.RemoveAt(0)).Add(benchEvent));

    /// <summary>Shows an event of the service's own, and has it recorded.</summary>
    public BenchEvent Announce(string kind, string text)
    {
        var benchEvent = new BenchEvent(Now, kind, text);
        Show(benchEvent);
        run?.Events.Enqueue(benchEvent);
        return benchEvent;
    }

    /// <summary>Ends the segment at the rows published so far. Called once.</summary>
    public void End(Segment? next)
    {
        (Next, Duration) = (next, Now);
        _ending = true;
        // Pairs with the fence in ReadLimits: a consumer that missed the flag read its limits before these are read.
        Interlocked.MemoryBarrier();
        _end = [.. feeds.Select(feed => feed.Published)];
    }

    /// <summary>For each device, a row number below which every row is published and belongs to this segment or an earlier one.</summary>
    /// <returns>Whether the limits are the segment's end.</returns>
    public bool ReadLimits(Span<long> limits)
    {
        for (var n = 0; n < limits.Length; n++)
        {
            limits[n] = feeds[n].Published;
        }

        Interlocked.MemoryBarrier();
        if (!_ending)
        {
            return false;
        }

        if (_end is not { } end)
        {
            limits.Clear();
            return false;
        }

        end.CopyTo(limits);
        return true;
    }
}

/// <summary>The analysis's latest word on a segment.</summary>
internal sealed record LiveResults
{
    /// <summary>Where the segment's rows begin in the <see cref="MotionHistory"/>.</summary>
    public long FirstMotionRow { get; init; } = long.MaxValue;

    public double? SpeedRpm { get; init; }

    public AnalysisSummary? Recent { get; init; }

    public AnalysisSummary? Summary { get; init; }

    public IReadOnlyList<Alarm> Alarms { get; init; } = [];

    public IReadOnlyList<Revolution> Revolutions { get; init; } = [];

    public string? Problem { get; init; }
}
