namespace Cardan.Rig.Service.Acquisition;

/// <summary>Lets one consumer sleep until there is work. While it is awake, ringing is one atomic write and no system call.</summary>
internal sealed class Doorbell : IDisposable
{
    private const int Awake = 0;
    private const int Rung = 1;
    private const int Asleep = 2;

    private readonly AutoResetEvent _event = new(false);
    private int _state;

    public void Ring()
    {
        if (Interlocked.Exchange(ref _state, Rung) == Asleep)
        {
            _event.Set();
        }
    }

    /// <summary>Returns at once if it was rung since the last wait. It may return early.</summary>
    public void Wait(int milliseconds)
    {
        if (Interlocked.CompareExchange(ref _state, Asleep, Awake) == Awake)
        {
            _event.WaitOne(milliseconds);
        }

        Interlocked.Exchange(ref _state, Awake);
    }

    public void Dispose() => _event.Dispose();
}
