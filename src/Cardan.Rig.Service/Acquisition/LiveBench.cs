using Cardan.Core;
using Cardan.Core.Comparison;
using Cardan.Rig.Drivers;
using Cardan.Rig.Drivers.Simulation;
using Cardan.Rig.Service.Configuration;
using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Acquisition;

/// <summary>
/// The running bench, as the dashboard and the terminal see and steer it. Any thread may call it; no call holds up a sample.
/// </summary>
internal sealed class LiveBench : IDisposable
{
    private const double TendSeconds = 1;

    private readonly RunStore _store;
    private readonly BenchLog _log;
    private readonly PipelineOptions _options;
    private readonly Pipeline _pipeline;
    private readonly RunSequence _runs;
    private readonly BenchWatch _watch;
    private readonly ITimer _timer;

    // Orders the commands among themselves. The pipeline's threads never take it.
    private readonly Lock _commands = new();

    // Held by whoever closes or replaces ports, which takes a while.
    private readonly SemaphoreSlim _ports = new(1);
    private IDisposable? _claim;
    private bool _running;

    /// <exception cref="BadInputException">The devices lack a shaft, or give a channel twice.</exception>
    public LiveBench(
        RigConfiguration configuration,
        IReadOnlyList<IDevice> devices,
        RunStore store,
        ILogger logger,
        BenchListener listener,
        PipelineOptions? options = null)
    {
        _store = store;
        _log = new(logger, listener.Announced);
        _options = options ?? new();
        _pipeline = new(configuration, devices, store, _options, _log, listener);
        _runs = new(_pipeline, store, _options, _log);
        _watch = new(_pipeline, _options, _log);
        Check(configuration, _pipeline.Feeds);
        _timer = _options.Clock.Time.CreateTimer(_ => Tend(), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        store.Changed += OnChanged;
    }

    public IReadOnlyList<IDevice> Devices => [.. _pipeline.Ports.Select(port => port.Feed.Device)];

    public SimulatedBench? Simulator => Devices.OfType<SimulatedBench>().FirstOrDefault();

    /// <summary>What the present analysis uses.</summary>
    public RigConfiguration Configuration => _pipeline.Current.Configuration;

    /// <summary>What the next run will use. Its storage and webhook settings are in effect already.</summary>
    public RigConfiguration NextConfiguration => _runs.Next;

    /// <summary>The geometry for the next run. While none is recorded, the live view takes it at once.</summary>
    public DrivelineSettings NextDriveline
    {
        get => _runs.Next.Driveline;
        set
        {
            lock (_commands)
            {
                _runs.Next = Check(_runs.Next with { Driveline = value }, _pipeline.Feeds);
                if (_running && _pipeline.Current.Run is null)
                {
                    _runs.Renew();
                }
            }
        }
    }

    public BenchStatus Status()
    {
        var segment = _pipeline.Current;
        var fault = _pipeline.AnalysisFault;
        // What a stopped analysis last said must not pass for the present.
        var results = fault is null ? segment.Results : segment.Results with { SpeedRpm = null, Recent = null, Problem = fault };
        return new(
            segment.Configuration.Rig.Name,
            segment.Configuration.Simulated,
            segment.Run?.Info,
            [.. _pipeline.Ports.Select(port => port.Health)],
            _watch.Describe(segment, _runs),
            _pipeline.Recorder.LostSamples,
            segment.Epoch,
            segment.Now,
            results.SpeedRpm,
            results.Recent,
            results.Summary,
            results.Alarms,
            results.Problem,
            _pipeline.Analysis.Latency.Summary)
        {
            StartedAt = segment.StartedAt,
        };
    }

    /// <summary>A copy of this epoch's last seconds of results: some 100,000 rows at most.</summary>
    public MotionRows Motion(double seconds)
    {
        var segment = _pipeline.Current;
        var rows = _pipeline.Analysis.History.Last(seconds, segment.Results.FirstMotionRow);
        return segment == _pipeline.Current ? rows : MotionRows.Empty;
    }

    /// <summary>This epoch's latest, oldest first.</summary>
    public IReadOnlyList<Revolution> Revolutions() => _pipeline.Current.Results.Revolutions;

    /// <summary>This epoch's latest, oldest first.</summary>
    public IReadOnlyList<BenchEvent> Events() => _pipeline.Current.Events;

    /// <summary>What each channel shows, with or without a run, and at standstill too.</summary>
    public IReadOnlyList<ChannelReading> Readings() => _pipeline.Analysis.Readings();

    /// <exception cref="BadInputException">The folder is another service's, or cannot be written.</exception>
    public void ClaimStorage() => _claim = _store.Claim();

    /// <summary>Begins the first run and opens the ports. With a full disk, the live view goes on its own until there is room.</summary>
    public void Start(string? name = null, string? notes = null)
    {
        lock (_commands)
        {
            _runs.StartWhenPossible(new(name ?? "", notes ?? ""));
            _pipeline.Start();
            _running = true;
            Tend();
        }
    }

    /// <summary>Ends the run with every sample that the ports gave. It waits for no port, thread or disk without limit.</summary>
    public async Task StopAsync()
    {
        if (!_commands.TryEnter(_pipeline.CloseTimeout))
        {
            _log.Write(LogLevel.Warning, "The disk does not answer. The next start completes the run as far as it was written.");
            return;
        }

        var wasRunning = _running;
        _running = false;
        _commands.Exit();
        if (!wasRunning)
        {
            return;
        }

        await _pipeline.ClosePortsAsync(_pipeline.Ports);
        _runs.Finish();
        await _pipeline.FinishAsync();
    }

    public Task<RunInfo> StartRunAsync(string? name, string? notes) => StartRunAsync(new() { Name = name, Notes = notes });

    /// <summary>Starts a run, and ends the current one at the same sample.</summary>
    /// <exception cref="IOException">It cannot be recorded. The current one goes on.</exception>
    public async Task<RunInfo> StartRunAsync(RunRequest request)
    {
        var label = request.Check();
        ActiveRun? previous;
        ActiveRun started;
        lock (_commands)
        {
            NeedRunning();
            previous = _pipeline.Current.Run;
            var configuration = Check(_runs.Next with { Driveline = request.Driveline ?? NextDriveline }, _pipeline.Feeds);
            started = _runs.Start(label, request.Seconds, configuration);
            Schedule();
        }

        await ClosingOf(previous);
        return started.Info;
    }

    /// <summary>Null if no run was being recorded. None starts by itself after this.</summary>
    public async Task<RunInfo?> StopRunAsync()
    {
        ActiveRun? run;
        lock (_commands)
        {
            run = _pipeline.Current.Run;
            if (!_running || (run is null && _runs.Problem is null))
            {
                return null;
            }

            _runs.Stop();
        }

        await ClosingOf(run);
        return run?.Info;
    }

    /// <summary>
    /// Takes a new configuration. Only the ports whose settings changed are opened again. Where it changes what a run stores,
    /// one that is being recorded goes on in a new run; none is started otherwise.
    /// </summary>
    /// <remarks>The storage folder, InfluxDB and the web server stay as they are until the service restarts.</remarks>
    /// <exception cref="BadInputException">It cannot be used. Nothing has changed.</exception>
    public async Task ApplyAsync(RigConfiguration configuration)
    {
        await _ports.WaitAsync();
        try
        {
            var old = _runs.Next;
            var storage = configuration.Storage with { Directory = old.Storage.Directory };
            configuration = configuration with { Storage = storage, Influx = old.Influx, Web = old.Web };
            var ports = _pipeline.PortsFor(configuration);
            Check(configuration, ports.Select(port => port.Feed));
            await _pipeline.ClosePortsAsync(_pipeline.Ports.Except(ports));
            await ClosingOf(Replace(configuration, ports));
        }
        finally
        {
            _ports.Release();
        }
    }

    /// <summary>Lets go of ports until the result is disposed, so that they can be probed. A run gets a gap.</summary>
    /// <param name="port">Null is all of them. One that the bench does not use closes nothing.</param>
    public async Task<IAsyncDisposable> ClosePortsAsync(string? port = null)
    {
        await _ports.WaitAsync();
        await _pipeline.ClosePortsAsync(_pipeline.Ports.Where(reader => port is null || reader.IsAt(port)));
        return new ClosedPorts(this);
    }

    /// <summary>Puts a note into the run at this moment.</summary>
    public BenchEvent Mark(string text)
    {
        RunInfo.CheckLengths(null, text);
        lock (_commands)
        {
            return _running && _pipeline.Current is { Run: not null } segment
                ? _log.Announce(segment, EventKind.Note, text)
                : throw new BadInputException("No run is being recorded, so there is nothing to mark.");
        }
    }

    public void Dispose()
    {
        _store.Changed -= OnChanged;
        _timer.Dispose();
        _pipeline.Dispose();
        _claim?.Dispose();
    }

    private static RigConfiguration Check(RigConfiguration configuration, IEnumerable<DeviceFeed> feeds)
    {
        _ = new BenchAnalysis(configuration.ToSetup(), Segment.SourcesOf(feeds));
        return configuration;
    }

    private static string Stored(RigConfiguration configuration) =>
        StoredSetup.Write(configuration) + PendingWrites.Json(configuration.Calibration);

    /// <returns>The run that this ended, if any.</returns>
    private ActiveRun? Replace(RigConfiguration configuration, PortReader[] ports)
    {
        lock (_commands)
        {
            NeedRunning();
            var segment = _pipeline.Current;
            var changed = !ports.SequenceEqual(_pipeline.Ports) || Stored(configuration) != Stored(segment.Configuration);
            _runs.Next = configuration;
            _pipeline.Ports = ports;
            if (changed)
            {
                _runs.Renew();
            }

            _pipeline.OpenPorts();
            Schedule();
            return changed ? segment.Run : null;
        }
    }

    private void NeedRunning()
    {
        if (!_running)
        {
            throw new IOException("The service is starting or stopping.");
        }
    }

    private Task<bool> ClosingOf(ActiveRun? run) => Worker.EndsWithin(run?.Closed.Task ?? Task.CompletedTask, _pipeline.CloseTimeout);

    private void Tend()
    {
        lock (_commands)
        {
            if (!_running)
            {
                return;
            }

            try
            {
                _watch.Look(_runs.Next.Storage);
                _runs.Tend(_watch.Disk);
                Schedule();
            }
            catch (Exception error)
            {
                // Let out of a timer, it would end the process.
                _log.Write(LogLevel.Error, $"A fault in cardan ({error.GetType().Name}: {error.Message}). Recording goes on.");
                _timer.Change(TimeSpan.FromSeconds(_options.RestartSeconds), Timeout.InfiniteTimeSpan);
            }
        }
    }

    // A timer goes by whole milliseconds, and must not come early.
    private void Schedule() => _timer.Change(
        TimeSpan.FromMilliseconds(Math.Ceiling(1000 * Math.Clamp(_runs.SecondsToNextEnd, 0.001, TendSeconds))), Timeout.InfiniteTimeSpan);

    private void OnChanged(RunInfo changed)
    {
        _pipeline.Current.Run?.Update(info => info.Id == changed.Id
            ? info with { Name = changed.Name, Notes = changed.Notes, Tags = changed.Tags, Pinned = changed.Pinned }
            : info);
        if (changed is { ResultsComplete: false, State: not RunState.Recording })
        {
            _pipeline.Recover(_store.PathOf(changed.Id));
        }
    }

    private sealed class ClosedPorts(LiveBench bench) : IAsyncDisposable
    {
        private int _disposed;

        public ValueTask DisposeAsync()
        {
            if (Interlocked.Exchange(ref _disposed, 1) == 0)
            {
                lock (bench._commands)
                {
                    if (bench._running)
                    {
                        bench._pipeline.OpenPorts();
                    }
                }

                bench._ports.Release();
            }

            return ValueTask.CompletedTask;
        }
    }
}
