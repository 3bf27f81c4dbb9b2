namespace Cardan.Rig.Service.Influx;

/// <summary>Delivers the run files' results to InfluxDB.</summary>
internal sealed class InfluxFeed(InfluxSettings settings, string storageDirectory)
{
    public InfluxStatus Status { get; private set; } = new() { Enabled = settings.Enabled, Url = settings.Address };

    /// <summary>Says that a run file has more to deliver. It never blocks.</summary>
    public void Wake() => Status = Status with { Database = storageDirectory };
}
