using Cardan.Rig.Service.Configuration;

namespace Cardan.Rig.Service.Influx;

/// <summary>Keeps the status, and logs each kind of trouble when it begins and then only every few minutes. It has one writer.</summary>
internal sealed partial class DeliveryReport(InfluxSettings settings, ILogger logger)
{
    private static readonly TimeSpan Reminder = TimeSpan.FromMinutes(5);

    private readonly Dictionary<string, long> _loggedAt = [];
    private bool _holdLogged;
    private volatile InfluxStatus _status = settings.Enabled
        ? new() { Enabled = true, Url = settings.Address, Database = settings.Target }
        : new();

    public InfluxStatus Status => _status;

    public void Sent(string run, int points, BatchOutcome outcome)
    {
        _status = _status with
        {
            Delivered = _status.Delivered + points - outcome.Refused,
            Refused = _status.Refused + outcome.Refused,
            Error = null,
            LastRefusal = outcome.Reason?.Describe(settings) ?? _status.LastRefusal,
            LastDelivery = points > outcome.Refused ? DateTimeOffset.UtcNow : _status.LastDelivery,
        };
        if (_holdLogged)
        {
            _holdLogged = false;
            LogResumed();
        }

        if (outcome.Refused > 0 && IsDue("refused"))
        {
            LogRefused(outcome.Refused, run, _status.Refused, _status.LastRefusal);
        }
    }

    public void Held(InfluxReply reply)
    {
        _status = _status with { Error = $"{reply.Describe(settings)} {reply.Remedy(settings)}" };
        if (IsDue($"status {reply.Status}"))
        {
            _holdLogged = true;
            LogHeld(_status.Error);
        }
    }

    public void Failed(string what, string why)
    {
        _status = _status with { Error = $"{what}: {why}" };
        if (IsDue(what))
        {
            LogFailed(_status.Error);
        }
    }

    [LoggerMessage(LogLevel.Warning, "{Points} points have not reached InfluxDB. They wait in the run files for the next start.")]
    public partial void LogLeftOver(long points);

    [LoggerMessage(LogLevel.Warning, "The InfluxDB backlog of run {Run} cannot be read, and is passed over: {Reason}")]
    public partial void LogPassedOver(string run, string reason);

    private bool IsDue(string kind)
    {
        var now = Environment.TickCount64;
        if (_loggedAt.TryGetValue(kind, out var last) && now - last < Reminder.TotalMilliseconds)
        {
            return false;
        }

        _loggedAt[kind] = now;
        return true;
    }

    [LoggerMessage(LogLevel.Warning, "{Error} Recording goes on, and the points wait in the run files.")]
    private partial void LogHeld(string error);

    [LoggerMessage(LogLevel.Warning, "InfluxDB: {Error}")]
    private partial void LogFailed(string error);

    [LoggerMessage(LogLevel.Information, "InfluxDB takes points again.")]
    private partial void LogResumed();

    [LoggerMessage(LogLevel.Error, "{Points} points of run {Run} were refused for good ({Total} so far). {Reason}")]
    private partial void LogRefused(int points, string run, long total, string? reason);
}
