using System.IO.Ports;

namespace Cardan.Rig.Drivers.Serial;

/// <summary>How a port is opened. There are always 8 data bits.</summary>
internal sealed record LineSettings(string Port, int Baud, Parity Parity = Parity.None, int StopBits = 1, bool Dtr = true, bool Rts = true)
{
    /// <summary>Whether bytes pass through <see cref="LinuxTerminal"/> rather than through the stream of System.IO.Ports.</summary>
    public bool UsesTerminal { get; init; } = OperatingSystem.IsLinux();

    /// <summary>How long this many bytes are on the wire, in ns.</summary>
    public long WireTime(double bytes) => (long)(bytes * (9 + StopBits + (Parity == Parity.None ? 0 : 1)) * Duration.Second / Baud);
}
