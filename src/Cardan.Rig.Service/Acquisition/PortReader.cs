using Cardan.Rig.Drivers;
using Cardan.Rig.Service.Configuration;

namespace Cardan.Rig.Service.Acquisition;

/// <summary>A device with its rings and its thread. It outlives any change of the configuration that leaves its settings alone.</summary>
/// <param name="settings">What <see cref="SettingsOf"/> gave for it, or null.</param>
/// <param name="report">Takes a fault of its thread.</param>
internal sealed class PortReader(DeviceFeed feed, string? settings, PipelineOptions options, Action<string> report)
{
    private static readonly TimeSpan CloseTimeout = TimeSpan.FromSeconds(3);

    private volatile Reading? _reading;

    public DeviceFeed Feed => feed;

    public string? Settings => settings;

    public DeviceHealth Health => _reading?.Thread.Fault is { } fault
        ? feed.Device.Health with { Connected = false, Problem = fault }
        : feed.Device.Health;

    /// <summary>Everything that a device was made from. Opening a port resets many boards, so an equal one is left open.</summary>
    public static string? SettingsOf(RigConfiguration configuration, int device)
    {
        if (configuration.Devices.ElementAtOrDefault(device) is not { } settings)
        {
            return null;
        }

        var channels = configuration.Channels;
        object[] others = settings.Protocol switch
        {
            Protocol.Simulator => [channels, configuration.Driveline, configuration.Rig with { Name = "" }],
            Protocol.Amt21 or Protocol.Modbus => [channels.Input.CountsPerRev, channels.Output.CountsPerRev],
            _ => [],
        };
        return ConfigurationJson.Write(others.Prepend(settings));
    }

    /// <summary>Also where one of the two names is a link to the other, as those in /dev/serial are.</summary>
    public bool IsAt(string port)
    {
        static string Target(string path) =>
            OperatingSystem.IsWindows() || !File.Exists(path) ? path : File.ResolveLinkTarget(path, true)?.FullName ?? path;

        return Target(Health.Port).Equals(Target(port), StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>Opens the port, unless it is open. One caller at a time, here and in <see cref="CloseAsync"/>.</summary>
    public void Open()
    {
        if (_reading is { Stop.IsCancellationRequested: false })
        {
            return;
        }

        var (earlier, stop) = (_reading?.Thread.Done, new CancellationTokenSource());
        void Read()
        {
            // The rings have one writer, so a port that was slow to close is waited for.
            earlier?.Wait(CancellationToken.None);
            feed.MarkGap();
            feed.Device.Run(feed, stop.Token);
            feed.Flush();
        }

        _reading = new(new($"reader of {Health.Port}", Read, options.RestartSeconds, report, stop.Token), stop);
    }

    /// <returns>False for a port that will not close, which is left behind.</returns>
    public async Task<bool> CloseAsync() =>
        _reading is not { } reading || await Worker.EndsWithin(Task.WhenAll(reading.Stop.CancelAsync(), reading.Thread.Done), CloseTimeout);

    private sealed record Reading(Worker Thread, CancellationTokenSource Stop);
}
