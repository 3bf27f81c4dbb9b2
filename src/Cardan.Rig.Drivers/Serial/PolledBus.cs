using Cardan.Core.Sampling;

namespace Cardan.Rig.Drivers.Serial;

/// <summary>Asks the units on one port in turn, each at its own rate.</summary>
/// <remarks>
/// A reply need not say whom or which request it answers, so the bus keeps count: it is in step while each request has had
/// exactly one reply. After a missing reply or a stray byte it gives no row until one unit has answered twice in succession and
/// the line has then been quiet for a whole timeout. A backlog of late replies is either too slow for the first or
/// too quick for the second.
/// </remarks>
/// <param name="gap">The quiet that must follow a reply before it is believed and the next request is sent, in ns.</param>
/// <param name="timeout">How long a unit may take to answer, beyond the time on the wire, in ns.</param>
internal sealed class PolledBus(IReadOnlyList<(IPolledUnit Unit, double RateHz)> units, long gap, long timeout) : IProtocol
{
    private const int FailuresBeforeRest = 4;
    private const long LongestIdle = 100 * Duration.Millisecond;

    private readonly Station[] _stations =
        [.. units.Select((entry, n) => new Station(n, entry.Unit, (long)(Duration.Second / entry.RateHz)))];
    private readonly byte[] _received = new byte[512];
    private int _count;
    private bool _inStep;
    private long _rejected;

    /// <summary>Whether the adapter returns each request before the reply. Both are tried until one works.</summary>
    private bool? _echoes;

    public IReadOnlyList<Source> Sources { get; } = [.. units.Select(entry => entry.Unit.Source)];

    public long Rejected => Volatile.Read(ref _rejected);

    public void Start(Connection connection, ISampleSink rows)
    {
        (_inStep, _echoes) = (false, null);
        foreach (var station in _stations)
        {
            (station.Due, station.Failures) = (0, 0);
            station.Unit.Restart();
        }
    }

    public void Advance(Connection connection, ISampleSink rows)
    {
        var station = _stations[0];
        foreach (var other in _stations)
        {
            station = other.Due < station.Due ? other : station;
        }

        var start = Math.Min(station.Due, HostClock.Now + LongestIdle);
        _inStep &= connection.Discard(start) <= station.Unit.ToleratedNoise;
        if (start < station.Due)
        {
            return;
        }

        station.Due = Math.Max(station.Due + station.Period, HostClock.Now);
        if (Poll(station, connection, rows))
        {
            station.Failures = 0;
            return;
        }

        Volatile.Write(ref _rejected, _rejected + 1);
        if (++station.Failures >= FailuresBeforeRest)
        {
            // Each try of a dead unit holds up the others.
            station.Due = HostClock.Now + (_stations.Length > 1 ? Duration.Second : LongestIdle);
        }
    }

    public string? Diagnose(int source, LineSettings line) =>
        _stations[source].Garbled ? Diagnosis.Garbled(line with { Port = Sources[source].Name })
        : _stations[source].Unit.Refusal ?? Diagnosis.Unanswered(Sources[source].Name, line);

    private bool Poll(Station station, Connection connection, ISampleSink rows)
    {
        var unit = station.Unit;
        var echo = _echoes ?? station.Failures % 2 == 1 ? unit.Request.Length : 0;
        var (reply, sent, arrival) = Ask(unit, connection, echo, gap);
        if (!_inStep && reply != Reply.Missing)
        {
            (reply, sent, arrival) = Ask(unit, connection, echo, timeout);
        }

        _inStep = reply != Reply.Missing;
        station.Garbled = reply != Reply.Whole && _count > 0 && !_received.AsSpan(0, _count).SequenceEqual(unit.Request);
        if (reply != Reply.Whole)
        {
            _inStep &= _echoes is not null;
            return false;
        }

        // A unit takes its value as the request ends. The way back says little: a USB bridge may hold the reply for 16 ms.
        var tick = Math.Min(sent + connection.Line.WireTime(unit.Request.Length), arrival);
        _echoes = echo > 0;
        if (unit.Take(_received.AsSpan(echo.._count), station.Values, ref tick))
        {
            rows.Add(station.Index, tick, arrival, station.Values);
        }

        return unit.Refusal is null;
    }

    // Sends the request, and judges everything that arrives until the line has been quiet after a whole reply, or the time is up.
    private (Reply Reply, long Sent, long Arrival) Ask(IPolledUnit unit, Connection connection, int echo, long quiet)
    {
        var request = unit.Request;
        var sent = HostClock.Now;
        connection.Write(request);
        var deadline = HostClock.Now + connection.Line.WireTime(request.Length + unit.ReplyLength) + timeout;
        var (reply, arrival, until) = (Reply.Missing, 0L, deadline);
        _count = 0;
        while (connection.Read(until) is { IsEmpty: false } bytes)
        {
            if (!bytes.TryCopyTo(_received.AsSpan(_count)))
            {
                _count = _received.Length;
                return (Reply.Missing, sent, 0);
            }

            _count += bytes.Length;
            var received = _received.AsSpan(0, _count);
            var previous = reply;
            reply = received.StartsWith(request[..echo]) ? unit.Check(received[echo..]) : Reply.Missing;
            arrival = previous == Reply.Whole ? arrival : connection.Arrival;
            until = reply == Reply.Whole ? connection.Arrival + quiet : deadline;
        }

        return (reply, sent, arrival);
    }

    private sealed class Station(int index, IPolledUnit unit, long period)
    {
        public int Index => index;

        public IPolledUnit Unit => unit;

        public long Period => period;

        public double[] Values { get; } = new double[unit.Source.Channels.Count];

        public long Due { get; set; }

        public int Failures { get; set; }

        /// <summary>The last request was answered, but not readably.</summary>
        public bool Garbled { get; set; }
    }
}
