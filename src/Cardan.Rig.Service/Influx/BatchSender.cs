using System.Text;
using Cardan.Rig.Service.Configuration;

namespace Cardan.Rig.Service.Influx;

/// <summary>How a batch ended.</summary>
/// <param name="Hold">The failure that calls for sending it all again, or null if every line is now stored or refused for good.</param>
/// <param name="Refused">The number of lines refused for good.</param>
/// <param name="Reason">The server's reason for the last of them.</param>
internal readonly record struct BatchOutcome(InfluxReply? Hold, int Refused = 0, InfluxReply? Reason = null);

/// <summary>
/// Gets every line of a batch stored that the server will ever take, and gives up none for a fault that is not the line's.
/// It goes by what the server stores, and never needs its words, which change from one version to the next.
/// </summary>
internal sealed class BatchSender(InfluxSettings settings) : IDisposable
{
    // Version 3 takes 10 MiB, counted after it has unpacked them.
    private const int MaxBodyBytes = 10_400_000;
    private const int MinBatchOnTimeout = 1000;

    private readonly InfluxConnection _connection = new(settings);
    private readonly HashSet<string> _refusedShapes = [];
    private bool _serverStores;

    // Version 3 answers once a second, so it needs many. Version 1 answers at once, and gives up on a write after ten seconds.
    private int _sizeLimit = settings.Version == 1 ? 5000 : 30_000;

    // An outage times out too, so this limit grows back.
    private double _timeoutLimit = double.PositiveInfinity;

    /// <summary>The lines in a request. It shrinks to what the server takes.</summary>
    public int BatchSize => (int)Math.Min(_sizeLimit, _timeoutLimit);

    public async Task<BatchOutcome> SendAsync(string[] lines, CancellationToken cancel)
    {
        _timeoutLimit *= _serverStores ? 1.1 : 1;
        _serverStores = false;
        if (_refusedShapes.Count == 0)
        {
            return await SendAsync(new ArraySegment<string>(lines), cancel);
        }

        // Lines like those that were refused before go apart, so that the others still take one request.
        var groups = lines.GroupBy(line => LineProtocol.Shape(line) is { } shape && _refusedShapes.Contains(shape) ? shape : "");
        return await SendEachAsync([.. groups.OrderBy(group => group.Key.Length).Select(group => group.ToArray())], cancel);
    }

    public void Dispose() => _connection.Dispose();

    private async Task<BatchOutcome> SendAsync(ArraySegment<string> lines, CancellationToken cancel)
    {
        if (lines.Sum(line => Encoding.UTF8.GetByteCount(line) + 1L) is > MaxBodyBytes and var bytes)
        {
            // With room for the next batch's lines to be a little longer.
            _sizeLimit = Math.Min(_sizeLimit, (int)Math.Max(1, 0.95 * lines.Count * MaxBodyBytes / bytes));
        }

        if (lines.Count > BatchSize)
        {
            return await SendEachAsync([lines[..BatchSize], lines[BatchSize..]], cancel);
        }

        var reply = await WriteAsync(lines, cancel);
        if (reply.TimedOut && lines.Count > 2 * MinBatchOnTimeout)
        {
            _timeoutLimit = lines.Count / 2;
        }

        if (!reply.Rejected)
        {
            return new(reply.Stored ? null : reply);
        }

        if (reply.Dropped > 0)
        {
            return new(null, Math.Min(reply.Dropped, lines.Count), reply);
        }

        // A wrong URL, name or protocol rejects everything, so one line stored now shows that the fault is with the others.
        return _serverStores || (await WriteAsync(new([LineProtocol.Probe]), cancel)).Stored
            ? await SortOutAsync(lines, reply, cancel)
            : new(reply);
    }

    private async Task<BatchOutcome> SortOutAsync(ArraySegment<string> lines, InfluxReply reply, CancellationToken cancel)
    {
        if (lines.Count == 1)
        {
            return new(null, 1, reply);
        }

        if (reply.TooLarge)
        {
            _sizeLimit = (lines.Count + 1) / 2;
        }
        else if (lines.GroupBy(LineProtocol.Shape).ToArray() is { Length: > 1 } groups)
        {
            return await SendEachAsync([.. groups.Select(group => group.ToArray())], cancel);
        }
        else if (LineProtocol.Shape(lines[0]) is { } shape && await RefusesBothEndsAsync(lines, cancel))
        {
            _refusedShapes.Add(shape);
            return new(null, lines.Count, reply);
        }

        return await SendEachAsync([lines[..(lines.Count / 2)], lines[(lines.Count / 2)..]], cancel);
    }

    // Lines of one shape are in order of time, so if both ends are refused, for a type or for their age, so is all between.
    // Halving down to single lines would take two requests for each, and fall ever further behind the bench.
    private async Task<bool> RefusesBothEndsAsync(ArraySegment<string> lines, CancellationToken cancel) =>
        (await WriteAsync(lines[..1], cancel)).Rejected && (await WriteAsync(lines[^1..], cancel)).Rejected;

    private async Task<BatchOutcome> SendEachAsync(ArraySegment<string>[] parts, CancellationToken cancel)
    {
        var total = default(BatchOutcome);
        foreach (var part in parts)
        {
            var outcome = await SendAsync(part, cancel);
            if (outcome.Hold is not null)
            {
                return outcome;
            }

            total = new(null, total.Refused + outcome.Refused, outcome.Reason ?? total.Reason);
        }

        return total;
    }

    private async Task<InfluxReply> WriteAsync(ArraySegment<string> lines, CancellationToken cancel)
    {
        var reply = await _connection.WriteAsync(lines, cancel);
        if (reply.Stored)
        {
            _serverStores = true;
            _refusedShapes.Remove(LineProtocol.Shape(lines[^1]) ?? "");
        }

        return reply;
    }
}
