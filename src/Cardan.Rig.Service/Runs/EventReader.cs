using Cardan.Core.Comparison;
using Microsoft.Data.Sqlite;

namespace Cardan.Rig.Service.Runs;

/// <summary>Some of a run's events.</summary>
/// <param name="Offset">How many come before these.</param>
internal sealed record EventPage(IReadOnlyList<BenchEvent> Events, int Offset, long Total);

/// <summary>Reads a run's <c>events</c> table.</summary>
/// <param name="noteDamage">Takes what cannot be read, as part of a sentence.</param>
internal sealed class EventReader(RunDatabase database, Action<string> noteDamage)
{
    /// <summary>In the order of their times.</summary>
    public IReadOnlyList<BenchEvent> All() => [.. ById(0, int.MaxValue).Select(row => row.Event).OrderBy(each => each.Time)];

    /// <summary>In the order in which they were stored.</summary>
    public IEnumerable<(long Id, BenchEvent Event)> ById(long first, long last) =>
        new TableScan(database, "events", "time_s, kind, text", Stride: 1, LastKey: 1 << 24)
            .Rows(first, last, row => (row.GetInt64(0), EventOf(row)), _ => noteDamage("some events cannot be read"));

    /// <summary>One page of the events in a range, in the order of their times.</summary>
    /// <param name="kind">Null is every kind.</param>
    public EventPage Page(int offset, int limit, TimeRange range, string? kind)
    {
        var (from, to) = range;
        var where = $"FROM events WHERE time_s BETWEEN $1 AND $2 AND {(kind is null ? "$3 IS NULL" : "kind = $3")}";
        try
        {
            var page = database.Query(
                $"SELECT id, time_s, kind, text {where} ORDER BY time_s, id LIMIT $4 OFFSET $5", EventOf, from, to, kind, limit, offset);
            return new([.. page], offset, database.Integer($"SELECT count(*) {where}", from, to, kind));
        }
        catch (IOException)
        {
            // Only a scan finds its way past damage.
            var found = All().Where(each => each.Time >= from && each.Time <= to && (kind ?? each.Kind) == each.Kind).ToList();
            return new([.. found.Skip(offset).Take(limit)], offset, found.Count);
        }
    }

    private static BenchEvent EventOf(SqliteDataReader row) => new(row.GetDouble(1), row.GetString(2), row.GetString(3));
}
