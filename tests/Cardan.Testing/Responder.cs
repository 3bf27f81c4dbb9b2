namespace Cardan.Testing;

/// <summary>Plays a device that answers requests on a pseudo-terminal, one after another, on a thread of its own.</summary>
public sealed class Responder : IDisposable
{
    private readonly Task _answering;
    private volatile bool _stopped;

    /// <param name="isWhole">Whether the bytes so far are a whole request.</param>
    /// <param name="answer">Given each request; sends whatever the device would.</param>
    public Responder(PseudoTerminal port, Func<List<byte>, bool> isWhole, Action<byte[]> answer) =>
        _answering = Task.Factory.StartNew(
            () =>
            {
                var request = new List<byte>();
                while (!_stopped)
                {
                    foreach (var next in port.Receive(TimeSpan.FromMilliseconds(20)).TakeWhile(_ => !_stopped))
                    {
                        request.Add(next);
                        if (isWhole(request))
                        {
                            answer([.. request]);
                            request.Clear();
                        }
                    }
                }
            },
            TaskCreationOptions.LongRunning);

    /// <summary>Sends each byte in a packet of its own.</summary>
    public static void Trickle(PseudoTerminal port, byte[] bytes)
    {
        foreach (var next in bytes)
        {
            port.Send([next]);
            Thread.Sleep(1);
        }
    }

    public void Dispose()
    {
        _stopped = true;
        _answering.GetAwaiter().GetResult();
    }
}
