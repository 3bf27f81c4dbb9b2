namespace Cardan.Rig.Service.Influx;

/// <summary>How a batch ended.</summary>
/// <param name="Hold">The failure that calls for sending it all again, or null if every line is now stored or refused for good.</param>
/// <param name="Refused">The number of lines refused for good.</param>
/// <param name="Reason">The server's reason for the last of them.</param>
internal readonly record struct BatchOutcome(InfluxReply? Hold, int Refused = 0, InfluxReply? Reason = null);

/// <summary>
/// Gets every line of a batch stored that the server will ever take, and gives up none for a fault that is not the line's.
/// </summary>
internal sealed class BatchSender(InfluxConnection connection)
{
    private string? _lastStored;

    /// <summary>The lines in a request. It shrinks to what the server takes.</summary>
    public int BatchSize { get; private set; } = 5000;

    public async Task<BatchOutcome> SendAsync(ArraySegment<string> lines, CancellationToken cancel)
    {
        if (lines.Count <= BatchSize)
        {
            var reply = await WriteAsync(lines, cancel);
            if (!reply.Rejected)
            {
                return new(reply.Stored ? null : reply);
            }

            if (!reply.BlamesLines && !await TakesOtherLinesAsync(lines, cancel))
            {
                return new(reply);
            }

            var refused = await CountRefusedAsync(lines, reply, cancel);
            if (refused > 0)
            {
                return new(null, refused, reply);
            }

            BatchSize = reply.TooLarge ? (lines.Count + 1) / 2 : BatchSize;
        }

        var first = await SendAsync(lines[..(lines.Count / 2)], cancel);
        var second = first.Hold is null ? await SendAsync(lines[(lines.Count / 2)..], cancel) : first;
        return second.Hold is null ? new(null, first.Refused + second.Refused, second.Reason ?? first.Reason) : second;
    }

    private async Task<InfluxReply> WriteAsync(ArraySegment<string> lines, CancellationToken cancel)
    {
        var reply = await connection.WriteAsync(lines, cancel);
        _lastStored = reply.Stored ? lines[^1] : _lastStored;
        return reply;
    }

    // A wrong URL, name or protocol rejects everything, so one line stored now shows that the fault is with the others.
    private async Task<bool> TakesOtherLinesAsync(ArraySegment<string> lines, CancellationToken cancel)
    {
        foreach (var line in new[] { _lastStored, lines[0], lines[^1] }.OfType<string>().Distinct())
        {
            if ((await WriteAsync(new([line]), cancel)).Stored)
            {
                return true;
            }
        }

        return false;
    }

    /// <returns>0 where only splitting the lines can tell.</returns>
    private async Task<int> CountRefusedAsync(ArraySegment<string> lines, InfluxReply reply, CancellationToken cancel)
    {
        if (lines.Count == 1 || reply.Dropped > 0)
        {
            return Math.Clamp(reply.Dropped, 1, lines.Count);
        }

        // Samples share their fields and are in order of time, so if both ends are refused, for a type or for their age, so is all
        // between. Halving down to single lines would take two requests for each, and fall ever further behind the bench.
        var all = !reply.TooLarge && lines.All(LineProtocol.IsSample)
            && (await WriteAsync(lines[..1], cancel)).BlamesLines && (await WriteAsync(lines[^1..], cancel)).BlamesLines;
        return all ? lines.Count : 0;
    }
}
