namespace Cardan.Rig.Service.Influx;

/// <summary>The state of delivery, as <c>/api/status</c> shows it. Counts are of points, since the service started.</summary>
internal sealed record InfluxStatus
{
    /// <summary>Whether an InfluxDB is configured.</summary>
    public bool Enabled { get; init; }

    /// <summary>The server's address, without credentials.</summary>
    public string? Url { get; init; }

    /// <summary>The database or bucket.</summary>
    public string? Database { get; init; }

    /// <summary>Points that wait in the run files. It is 0 only when nothing waits, so at least 1 until they have been counted.</summary>
    public long Pending { get; init; }

    /// <summary>Points that the server took.</summary>
    public long Delivered { get; init; }

    /// <summary>Points that the server refused for good. They are not sent again.</summary>
    public long Refused { get; init; }

    /// <summary>Why delivery is held up now, and the remedy. Null while it works.</summary>
    public string? Error { get; init; }

    /// <summary>The server's reason for the last refusal.</summary>
    public string? LastRefusal { get; init; }

    /// <summary>When the server last took points.</summary>
    public DateTimeOffset? LastDelivery { get; init; }
}
