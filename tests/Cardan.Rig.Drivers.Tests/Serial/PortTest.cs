namespace Cardan.Rig.Drivers.Tests.Serial;

/// <summary>Gives each test a pseudo-terminal.</summary>
public abstract class PortTest : IDisposable
{
    protected PortTest() => Port = new(Scratch.PathOf("port"));

    protected Scratch Scratch { get; } = new();

    protected PseudoTerminal Port { get; }

    public void Dispose()
    {
        Port.Dispose();
        Scratch.Dispose();
        GC.SuppressFinalize(this);
    }
}
