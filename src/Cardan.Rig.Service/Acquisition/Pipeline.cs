using Cardan.Rig.Drivers;
using Cardan.Rig.Service.Configuration;
using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Acquisition;

/// <summary>The threads between the ports and the results: a reader for each device, the analysis, the recorder and the recovery.</summary>
internal sealed class Pipeline : IDisposable
{
    private static readonly TimeSpan RecoveryTimeout = TimeSpan.FromSeconds(1);

    private readonly Doorbell _analysisBell = new();
    private readonly Doorbell _recorderBell = new();
    private readonly CancellationTokenSource _stop = new();
    private readonly PipelineOptions _options;
    private readonly BenchLog _log;
    private readonly RecoveryQueue _recovery;
    private volatile Worker? _analysisThread;
    private volatile Worker? _recorderThread;
    private Worker? _recoveryThread;
    private volatile Segment _current;
    private volatile IReadOnlyList<PortReader> _ports;
    private bool _finished = true;

    public Pipeline(
        RigConfiguration configuration,
        IReadOnlyList<IDevice> devices,
        RunStore store,
        PipelineOptions options,
        BenchLog log,
        BenchListener listener)
    {
        _options = options;
        _log = log;
        _recovery = new(store, log, listener, options.Clock.Time);
        _ports = [.. devices.Select((device, n) => NewPort(device, PortReader.SettingsOf(configuration, n)))];
        _current = new(0, options.Clock, options.Clock.Now, configuration, Feeds, null);
        Analysis = new(_analysisBell, options, log, _recorderBell.Ring);
        Recorder = new(_recorderBell, store, options, log, listener, _recovery);
    }

    /// <summary>The devices of the segments to come.</summary>
    public IReadOnlyList<PortReader> Ports
    {
        get => _ports;
        set => _ports = value;
    }

    public IReadOnlyList<DeviceFeed> Feeds => [.. _ports.Select(port => port.Feed)];

    public AnalysisLoop Analysis { get; }

    public Recorder Recorder { get; }

    public Segment Current => _current;

    /// <summary>Why the recorder's thread is down, or null.</summary>
    public string? RecorderFault => _recorderThread?.Fault;

    /// <summary>Why the analysis's thread is down or stuck, or null.</summary>
    public string? AnalysisFault => _analysisThread switch
    {
        { Fault: { } fault } => fault,
        { Done.IsCompleted: false } when Analysis.Silence > _options.StallSeconds =>
            "The analysis has stalled, so no alarm is raised. Recording goes on. If this lasts, restart the service.",
        _ => null,
    };

    /// <summary>As long as a run's last results and a last attempt to write it can take.</summary>
    public TimeSpan CloseTimeout => TimeSpan.FromSeconds(_options.StallSeconds + _options.WriteTimeoutSeconds);

    public void Recover(string path) => _recovery.Add(path);

    /// <summary>For a configuration's devices: those that there are where their settings are the same, and else new ones.</summary>
    public PortReader[] PortsFor(RigConfiguration configuration) =>
    [
        .. configuration.CreateDevices().Select((device, n) => PortReader.SettingsOf(configuration, n) is var settings
            && _ports.FirstOrDefault(port => port.Settings == settings) is { } kept ? kept : NewPort(device, settings)),
    ];

    public void Start()
    {
        // Not an argument of the threads, which would keep the whole chain of segments in memory.
        Analysis.BeginWith(Current);
        Recorder.BeginWith(Current);
        _finished = false;
        var stop = _stop.Token;
        _analysisThread = new(AnalysisLoop.Name, Analysis.Run, _options.RestartSeconds, ReportFault, stop);
        _recorderThread = new(Recorder.Name, Recorder.Run, _options.RestartSeconds, ReportFault, stop);
        _recoveryThread = new("recovery", () => _recovery.Run(stop), _options.RestartSeconds, ReportFault, stop);
        OpenPorts();
    }

    /// <summary>Ends the current segment and goes on with the next, or with none. One caller at a time.</summary>
    public void Advance(Segment? next)
    {
        var ending = _current;
        _current = next ?? ending;
        ending.End(next);
        _analysisBell.Ring();
        _recorderBell.Ring();
    }

    public void OpenPorts()
    {
        foreach (var port in _ports)
        {
            port.Open();
        }
    }

    /// <summary>A port that will not close is left behind.</summary>
    public async Task ClosePortsAsync(IEnumerable<PortReader> ports)
    {
        if ((await Task.WhenAll(ports.Select(port => port.CloseAsync()))).Contains(false))
        {
            _log.Write(LogLevel.Warning, "A port did not close. Its samples so far are in the run.");
        }
    }

    /// <summary>After the last segment has ended.</summary>
    public async Task FinishAsync()
    {
        await _stop.CancelAsync();
        if (!await Worker.EndsWithin(_recorderThread!.Done, CloseTimeout) || RecorderFault is not null)
        {
            _log.Write(LogLevel.Warning, "The run's file was not closed in time. The next start completes it as far as it was written.");
        }

        var all = Task.WhenAll(_recorderThread.Done, _analysisThread!.Done, _recoveryThread!.Done);
        _finished = await Worker.EndsWithin(all, RecoveryTimeout);
    }

    public void Dispose()
    {
        // A thread that was left behind may still wait or ring. Nobody wakes one that has ended.
        if (_finished)
        {
            _analysisBell.Dispose();
            _recorderBell.Dispose();
            _stop.Dispose();
        }
    }

    private PortReader NewPort(IDevice device, string? settings) => new(
        new(device, _options.RingWords, _analysisBell, (kind, text) => _log.Announce(Current, kind, text)),
        settings,
        _options,
        ReportFault);

    private void ReportFault(string text) => _log.Announce(Current, EventKind.Fault, text, LogLevel.Error);
}
