namespace Cardan.Rig.Service.Runs;

/// <summary>The kinds of event that the service adds to those of the analysis.</summary>
internal static class EventKind
{
    public const string RunStart = "run-start";
    public const string RunStop = "run-stop";
    public const string Note = "note";
    public const string DeviceLost = "device-lost";
    public const string DeviceRestored = "device-restored";
    public const string Gap = "gap";
    public const string Disk = "disk";
    public const string Clock = "clock";
    public const string Analysis = "analysis";
}
