namespace Cardan.Rig.Drivers.Serial;

/// <summary>A port cannot be used now. The message names the cause and the remedy.</summary>
internal sealed class PortException(string message) : IOException(message)
{
    /// <summary>Whether the port is there and free, so that it might open at another baud rate.</summary>
    public bool MayBeBaud { get; private init; }

    public static PortException Missing(string port) =>
        new($"{port} does not exist. Plug the device in, or take its name from 'cardan ports'.");

    public static PortException Busy(string port) =>
        new($"{port} is in use by another program. Close the serial monitor, terminal or other cardan that holds it.");

    public static PortException Forbidden(string port) =>
        new($"No permission to open {port}. Join the group that owns it ('sudo usermod -aG dialout $USER' on Debian), then log in again.");

    public static PortException NotSerial(string port) => new($"{port} is not a serial port. 'cardan ports' lists those that are.");

    public static PortException Unsupported(LineSettings line) =>
        new($"{line.Port} cannot be set to {line.Baud} baud with this parity and these stop bits. Choose a standard Baud, such as 115200.")
        {
            MayBeBaud = true,
        };

    public static PortException Unplugged(string port) => new($"{port} was disconnected. Check its cable and the device's power.");

    public static PortException Stalled(string port) => new($"{port} takes no more data. Unplug the adapter and plug it in again.");

    public static PortException Failed(string port, string cause) =>
        new($"{port} failed: {cause.TrimEnd('.')}. Unplug the adapter and plug it in again.") { MayBeBaud = true };
}
