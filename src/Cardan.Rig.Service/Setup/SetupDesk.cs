using System.Text.Json;
using System.Text.Json.Nodes;
using Cardan.Core;
using Cardan.Core.Comparison;
using Cardan.Rig.Drivers;
using Cardan.Rig.Drivers.Probing;
using Cardan.Rig.Drivers.Serial;
using Cardan.Rig.Service.Acquisition;
using Cardan.Rig.Service.Configuration;

namespace Cardan.Rig.Service.Setup;

/// <summary>The set-up that the page shows.</summary>
/// <param name="File">Where it is saved.</param>
/// <param name="Saved">False until that file exists.</param>
/// <param name="Calibration">The name of its file, if there is one.</param>
/// <param name="Notes">What the last change did beside what was asked.</param>
internal sealed record SetupState(
    JsonNode Settings, string File, bool Saved, string? Backup, string? Calibration, IReadOnlyList<string> Notes);

/// <summary>Changes the bench's set-up while it runs: in the configuration file and on the bench, or in neither.</summary>
internal sealed class SetupDesk(LiveBench bench, PortChoice ports) : IDisposable
{
    private const double ListeningSeconds = 1.5;

    private readonly SetupFile _file = new(bench.Configuration.FilePath ?? Path.GetFullPath(ConfigurationFile.DefaultName));
    private readonly SemaphoreSlim _oneAtATime = new(1);

    public string Folder => Path.GetDirectoryName(_file.Path)!;

    public RigConfiguration Saved() => _file.Read();

    public SetupState State() => State(_file.Read(), []);

    /// <param name="change">Some of the keys of <see cref="SetupSettings"/>.</param>
    public Task<SetupState> ChangeAsync(JsonElement change) => SaveAsync((before, notes) => SetupSettings.Changed(before, change, notes));

    /// <param name="name">Of a file in <see cref="Folder"/>. Null stops using one.</param>
    public Task<SetupState> UseCalibrationAsync(string? name) =>
        SaveAsync((before, _) => before with { Analysis = before.Analysis with { Calibration = name } });

    /// <summary>What arrives on a port. If the bench is reading it, that ends the run and lets go of it meanwhile.</summary>
    public async Task<ProbeReport> ListenAsync(DeviceSettings device)
    {
        ports.Check(device.Port ?? throw new BadInputException("Choose a port."));
        await _oneAtATime.WaitAsync();
        try
        {
            if (bench.Configuration.Devices.Any(known => known.Port == device.Port))
            {
                await bench.StopRunAsync();
            }

            await using var closed = await bench.ClosePortsAsync(device.Port);
            return await Task.Run(() => PortProbe.Run(device, ListeningSeconds));
        }
        catch (PortException error)
        {
            throw new BadInputException(error.Message, error);
        }
        finally
        {
            _oneAtATime.Release();
        }
    }

    public void Dispose() => _oneAtATime.Dispose();

    private async Task<SetupState> SaveAsync(Func<RigConfiguration, List<string>, RigConfiguration> change)
    {
        await _oneAtATime.WaitAsync();
        try
        {
            List<string> notes = [];
            var before = _file.Read();
            var wanted = change(before, notes);
            foreach (var port in wanted.Devices.Select(device => device.Port).Except(before.Devices.Select(device => device.Port)))
            {
                ports.Check(port);
            }

            var (text, effective) = _file.Draft(wanted);
            if (!JsonNode.DeepEquals(SetupSettings.Of(wanted), SetupSettings.Of(effective)))
            {
                notes.Add("The file is saved, but a CARDAN_ variable in the service's environment overrides some of what you changed.");
            }

            await ApplyAsync(ConfigurationFile.WithCalibration(effective), text, notes);
            return State(effective, notes);
        }
        finally
        {
            _oneAtATime.Release();
        }
    }

    private async Task ApplyAsync(RigConfiguration saved, byte[] text, List<string> notes)
    {
        // The address, the storage and InfluxDB stay as the service was started, whatever the file has come to say.
        var running = bench.Configuration;
        var next = saved with { Web = running.Web, Storage = running.Storage, Influx = running.Influx };

        // Refuses a bench that lacks a shaft while the run is still going.
        _ = new BenchAnalysis(next.ToSetup(), [.. next.CreateDevices().SelectMany(device => device.Sources)]);
        try
        {
            _file.Write(text);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"Nothing was changed, because the configuration cannot be saved. {error.Message}", error);
        }

        if (await bench.StopRunAsync() is { } ended)
        {
            notes.Add($"Run {ended.Id} has ended. Nothing is recorded until you start a run.");
        }

        await bench.ApplyAsync(next);
    }

    private SetupState State(RigConfiguration configuration, IReadOnlyList<string> notes) => new(
        SetupSettings.Of(configuration),
        _file.Path,
        File.Exists(_file.Path),
        Path.GetFileName(_file.Backup),
        Path.GetFileName(configuration.Analysis.Calibration),
        notes);
}
