using Microsoft.Data.Sqlite;

namespace Cardan.Rig.Service.Runs;

/// <summary>Reads a table in the order of its key, and finds its way past damaged pages.</summary>
/// <param name="Columns">What to select after the key, which is column 0.</param>
/// <param name="Stride">The usual distance between keys, or less.</param>
/// <param name="LastKey">No key is thought to be higher, so damage is not searched beyond it.</param>
internal sealed record TableScan(RunDatabase Database, string Table, string Columns, long Stride, long LastKey)
{
    // Short statements, because an open one keeps the recorder's write-ahead log from being reused.
    private const int PageRows = 64;

    /// <param name="onDamage">Called with the key at which reading failed, once for each damaged stretch.</param>
    public IEnumerable<T> Rows<T>(long from, long to, Func<SqliteDataReader, T> read, Action<long> onDamage)
    {
        var sql = $"SELECT rowid, {Columns} FROM {Table} WHERE rowid BETWEEN $1 AND $2 ORDER BY rowid LIMIT {PageRows}";
        var page = new List<(long Key, T Row)>(PageRows);
        for (var failures = 0L; from <= to;)
        {
            var whole = TryRead(sql, read, from, to, page);
            foreach (var (key, row) in page)
            {
                (from, failures) = (key + 1, 0);
                yield return row;
            }

            if (whole && page.Count < PageRows)
            {
                break;
            }

            if (!whole)
            {
                if (failures == 0)
                {
                    onDamage(from);
                }

                // The steps grow with the damage, so a long stretch is crossed quickly and overshot by little.
                var steps = 1 + failures / 64;
                (from, failures) = (Math.Max(from, -Stride) + steps * Stride, failures + steps);
                if (from > LastKey)
                {
                    break;
                }
            }
        }
    }

    private bool TryRead<T>(string sql, Func<SqliteDataReader, T> read, long from, long to, List<(long Key, T Row)> page)
    {
        page.Clear();
        try
        {
            foreach (var (key, row) in Database.Query(sql, row => (row.GetInt64(0), read(row)), from, to))
            {
                if (key < from || key > to)
                {
                    return false;
                }

                page.Add((key, row));
                from = key + 1;
            }

            return true;
        }
        catch (IOException)
        {
            return false;
        }
    }
}
