using Cardan.Core.Sampling;

namespace Cardan.Rig.Drivers.Serial;

/// <summary>What is said on a port. <see cref="SerialDevice"/> opens it, watches it and opens it again.</summary>
internal interface IProtocol
{
    IReadOnlyList<Source> Sources { get; }

    /// <summary>Lines or frames that could not be used, and requests with no reply, over all connections.</summary>
    long Rejected { get; }

    /// <summary>Begins on a port that has just been opened.</summary>
    /// <exception cref="PortException">The device is not ready. The port is opened again shortly.</exception>
    void Start(Connection connection, ISampleSink rows);

    /// <summary>Does one read or one poll, which takes a fraction of a second at most.</summary>
    void Advance(Connection connection, ISampleSink rows);

    /// <summary>The port is about to be closed, or is lost. Rows that were held back are given out.</summary>
    void End()
    {
    }

    /// <summary>Why a source gives no rows, with the remedy; null if the protocol knows no more than the bytes' count tells.</summary>
    string? Diagnose(int source, LineSettings line) => null;
}
