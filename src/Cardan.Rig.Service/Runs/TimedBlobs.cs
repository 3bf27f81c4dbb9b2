namespace Cardan.Rig.Service.Runs;

/// <summary>A table of blobs whose key is a time in µs.</summary>
/// <param name="duration">The run's, in s; 0 where that is not known.</param>
internal sealed class TimedBlobs(RunDatabase database, string table, double duration)
{
    /// <summary>Further from 0 than any time.</summary>
    public const long FarthestKey = 1L << 50;

    private const long SearchStrideUs = 100_000;

    public static long Key(double seconds) => (long)Math.Clamp(seconds * 1e6, -FarthestKey, FarthestKey);

    public IEnumerable<byte[]> Between(long firstKey, long lastKey, Action onDamage) =>
        new TableScan(database, table, "data", SearchStrideUs, duration > 0 ? Key(duration + 1) : FarthestKey)
            .Rows(firstKey, lastKey, row => row.GetFieldValue<byte[]>(1), _ => onDamage());

    /// <summary>The table's last key between the two, or else the lowest.</summary>
    public long LastKeyBetween(long lowest, long highest)
    {
        try
        {
            var sql = $"SELECT rowid FROM {table} WHERE rowid BETWEEN $1 AND $2 ORDER BY rowid DESC LIMIT 1";
            return database.Query(sql, row => row.GetInt64(0), lowest, highest).FirstOrDefault(lowest);
        }
        catch (IOException)
        {
            return lowest;
        }
    }
}
