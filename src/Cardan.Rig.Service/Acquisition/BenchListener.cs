namespace Cardan.Rig.Service.Acquisition;

/// <summary>Whoever passes the bench's results and events on. Any of its threads may call, so no call waits.</summary>
internal sealed record BenchListener
{
    /// <summary>The run with this id has so many more points for InfluxDB, or has ended.</summary>
    public Action<string, int> Committed { get; init; } = (_, _) => { };

    /// <summary>More points may come, until the result is disposed.</summary>
    public Func<IDisposable?> Expect { get; init; } = () => null;

    /// <summary>Whether results should be left out of InfluxDB's queue, to be derived when it takes them.</summary>
    public Func<bool> QueueIsFull { get; init; } = () => false;

    public Action<Notice> Announced { get; init; } = _ => { };
}

/// <summary>An event, as a person away from the bench needs it.</summary>
/// <param name="Run">Null between runs.</param>
internal sealed record Notice(string Rig, string? Run, DateTimeOffset Time, string Kind, string Text);
