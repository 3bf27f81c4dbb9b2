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
    private readonly RunStore _store;
    private readonly BenchLog _log;
    private readonly PipelineOptions _options;
    private readonly Pipeline _pipeline;

    // Orders the commands among themselves. The pipeline's threads never take it.
    private readonly Lock _commands = new();
    private volatile RigConfiguration _next;
    private volatile string? _problem;
    private ActiveRun? _givenUp;
    private IDisposable? _claim;
    private bool _running;

    /// <exception cref="BadInputException">The devices lack a shaft, or give a channel twice.</exception>
    public LiveBench(
        RigConfiguration configuration,
        IReadOnlyList<IDevice> devices,
        RunStore store,
        ILogger logger,
        RunListener listener,
        PipelineOptions? options = null)
    {
        (_next, Devices, _store, _log, _options) = (configuration, devices, store, new(logger), options ?? new());
        _pipeline = new(devices, new(0, HostClock.Now, configuration, null), _options, _log, listener, (segment, why) =>
            Task.Run(() => GiveUp(segment, why)));
        _ = new BenchAnalysis(configuration.ToSetup(), _pipeline.Sources);
        store.Described += OnDescribed;
        foreach (var file in store.Files())
        {
            _pipeline.Recover(file);
        }
    }

    public IReadOnlyList<IDevice> Devices { get; }

    public SimulatedBench? Simulator => Devices.OfType<SimulatedBench>().FirstOrDefault();

    /// <summary>What the present analysis uses.</summary>
    public RigConfiguration Configuration => _pipeline.Current.Configuration;

    /// <summary>The geometry for the next run. While none is recorded, the live view takes it at once.</summary>
    public DrivelineSettings NextDriveline
    {
        get => _next.Driveline;
        set
        {
            lock (_commands)
            {
                var next = _next with { Driveline = value };
                _ = new BenchAnalysis(next.ToSetup(), _pipeline.Sources);
                _next = next;
                if (_running && _pipeline.Current.Run is null)
                {
                    _pipeline.Advance(Idle());
                }
            }
        }
    }

    public BenchStatus Status()
    {
        var segment = _pipeline.Current;
        var (results, disk) = (segment.Results, _pipeline.Recorder.Disk);
        return new(
            segment.Configuration.Rig.Name,
            segment.Configuration.Simulated,
            segment.Run?.Info,
            [.. Devices.Select(device => device.Health)],
            new(segment.Run is { Closed.Task.IsCompleted: false }, disk.FreeBytes, disk.Warning, _problem),
            _pipeline.Recorder.LostSamples,
            segment.Epoch,
            segment.Now,
            results.SpeedRpm,
            results.Recent,
            results.Summary,
            results.Alarms,
            results.Problem,
            _pipeline.Analysis.Latency.Summarize());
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

    /// <exception cref="BadInputException">The folder is another service's, or cannot be written.</exception>
    public void ClaimStorage() => _claim = _store.Claim();

    /// <summary>Begins the first run and opens the ports. A disk that is full leaves the live view on its own.</summary>
    public void Start(string? name = null, string? notes = null)
    {
        lock (_commands)
        {
            try
            {
                Begin(name, notes);
            }
            catch (IOException error)
            {
                ReportNotRecording(error.Message);
            }

            _pipeline.Start();
            _running = true;
        }
    }

    /// <summary>Ends the run with every sample that the ports gave. It waits for neither a port nor the disk without limit.</summary>
    public async Task StopAsync()
    {
        lock (_commands)
        {
            if (!_running)
            {
                return;
            }

            _running = false;
        }

        await _pipeline.StopReadersAsync();
        Switch(null);
        await _pipeline.FinishAsync();
    }

    /// <summary>Starts a run, and ends the current one at the same sample.</summary>
    /// <exception cref="IOException">It cannot be recorded. The current one goes on.</exception>
    public async Task<RunInfo> StartRunAsync(string? name, string? notes)
    {
        RunInfo.CheckLengths(name, notes);
        ActiveRun? previous;
        ActiveRun started;
        lock (_commands)
        {
            previous = _running ? _pipeline.Current.Run : throw new IOException("The service is starting or stopping.");
            started = Begin(name, notes);
        }

        await (previous?.Closed.Task ?? Task.CompletedTask);
        return started.Info;
    }

    /// <summary>Null if no run was being recorded.</summary>
    public async Task<RunInfo?> StopRunAsync()
    {
        ActiveRun? run;
        lock (_commands)
        {
            if (!_running || (run = _pipeline.Current.Run) is null)
            {
                return null;
            }

            Switch(Idle());
        }

        await run.Closed.Task;
        return run.Info;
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
        _store.Described -= OnDescribed;
        _pipeline.Dispose();
        _claim?.Dispose();
    }

    private void OnDescribed(RunInfo described) =>
        _pipeline.Current.Run?.Update(
            info => info.Id == described.Id ? info with { Name = described.Name, Notes = described.Notes } : info);

    private Segment Idle() => new(_pipeline.Current.Epoch + 1, HostClock.Now, _next, null);

    private ActiveRun Begin(string? name, string? notes)
    {
        if (DiskSpace.Of(_next.Storage, _options).Full is { } full)
        {
            throw new IOException(full);
        }

        var (origin, setup) = (HostClock.Now, new RunSetup(DateTimeOffset.Now, _next, _pipeline.Sources));
        var writer = _store.Create(setup, name ?? "", notes ?? "");
        var run = new ActiveRun(
            writer,
            setup.Describe(Path.GetFileNameWithoutExtension(writer.FilePath)) with { Name = name ?? "", Notes = notes ?? "" });
        var segment = new Segment(_pipeline.Current.Epoch + 1, origin, _next, run);
        Switch(segment);
        _problem = null;
        _log.Announce(segment, EventKind.RunStart, $"Run {run.Info.Id} started{(string.IsNullOrEmpty(name) ? "." : $": {name}")}");
        foreach (var outage in Devices.Select(device => device.Health.Problem).OfType<string>())
        {
            segment.Announce(EventKind.DeviceLost, outage);
        }

        if (_givenUp is { ResultsBroken: true } earlier)
        {
            // The disk takes writes again.
            _pipeline.Recover(earlier.Writer.FilePath);
        }

        _givenUp = null;
        return run;
    }

    private void Switch(Segment? next)
    {
        if (_pipeline.Current is { Run: { } run } ending)
        {
            _log.Announce(ending, EventKind.RunStop, $"Run {run.Info.Id} ended. {run.Info.Problem}".TrimEnd());
        }

        _pipeline.Advance(next);
    }

    private void GiveUp(Segment segment, string why)
    {
        lock (_commands)
        {
            if (_running && _pipeline.Current == segment)
            {
                _givenUp = segment.Run!;
                _givenUp.Update(info => info with { Problem = why });
                Switch(Idle());
                ReportNotRecording(why);
            }
        }
    }

    private void ReportNotRecording(string why)
    {
        _problem = $"Nothing is being recorded. {why} The live view goes on: put that right, then start a run.";
        _log.Write(LogLevel.Error, _pipeline.Current.Announce(EventKind.Disk, _problem).Text);
    }
}
