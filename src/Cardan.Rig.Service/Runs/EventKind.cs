namespace Cardan.Rig.Service.Runs;

/// <summary>The kinds of event that the service makes or looks for.</summary>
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
    public const string Fault = "fault";
    public const string Alarm = "alarm";
    public const string AlarmCleared = "alarm-cleared";
    public const string Jump = "jump";
    public const string RecordingRestored = "recording-restored";

    /// <summary>What a user or the schedule brings about.</summary>
    public static bool IsRoutine(string kind) => kind is RunStart or RunStop or Note;

    /// <summary>The end of an alarm or a fault.</summary>
    public static bool IsAllClear(string kind) => kind is AlarmCleared or DeviceRestored or RecordingRestored;
}
