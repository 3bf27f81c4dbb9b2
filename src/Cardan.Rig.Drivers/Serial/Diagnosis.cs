namespace Cardan.Rig.Drivers.Serial;

/// <summary>What to tell the user about a port that is open and gives no samples.</summary>
internal static class Diagnosis
{
    public static string Silent(LineSettings line) =>
        $"Nothing arrives on {line.Port}. Check the device's power and wiring. " +
        "If it sends only while the shaft turns, set SilenceSeconds to 0.";

    public static string Garbled(LineSettings line) =>
        $"What arrives on {line.Port} is unreadable at {line.Baud} baud. Set Baud to the device's baud rate, and check Protocol.";

    public static string Unanswered(string device, LineSettings line) =>
        $"{device} does not answer at {line.Baud} baud. " +
        "Check its power and wiring, and that the baud rate and any address are the device's.";
}
