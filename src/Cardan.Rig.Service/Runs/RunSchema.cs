namespace Cardan.Rig.Service.Runs;

/// <summary>The tables of a run file. docs/run-files.md is the specification.</summary>
internal static class RunSchema
{
    public const int Version = 2;

    // Step n makes format n + 1 from format n. A new file takes them all, so a migrated one cannot differ from it.
    private static readonly string[] Steps =
    [
        """
        CREATE TABLE setup (started_at TEXT, software TEXT, configuration TEXT, calibration TEXT, sources TEXT, checksum INTEGER);
        CREATE TABLE run (name TEXT, notes TEXT, state TEXT, problem TEXT, duration_s REAL, samples INTEGER, revolutions INTEGER,
                          results_complete INTEGER, queued_points INTEGER, queued_until_s REAL, summary TEXT);
        CREATE TABLE blocks (time_us INTEGER PRIMARY KEY, data BLOB);
        CREATE TABLE revolutions (time_us INTEGER PRIMARY KEY, data BLOB);
        CREATE TABLE events (id INTEGER PRIMARY KEY, time_s REAL, kind TEXT, text TEXT);
        CREATE TABLE outbox (id INTEGER PRIMARY KEY, points INTEGER, revolutions TEXT, events TEXT, motion BLOB);
        """,
        """
        ALTER TABLE run ADD tags TEXT;
        ALTER TABLE run ADD pinned INTEGER;
        ALTER TABLE run ADD continues TEXT;
        ALTER TABLE run ADD start_bookmark TEXT;
        ALTER TABLE run ADD warnings TEXT;
        ALTER TABLE run ADD results_by TEXT;
        ALTER TABLE run ADD corrected_at TEXT;
        ALTER TABLE run ADD corrected_configuration TEXT;
        ALTER TABLE run ADD corrected_calibration TEXT;
        CREATE INDEX events_by_time ON events (time_s);
        CREATE TABLE outline (key INTEGER PRIMARY KEY, data BLOB);
        CREATE TABLE tracking (id INTEGER PRIMARY KEY, data TEXT);
        CREATE TABLE bookmarks (time_us INTEGER PRIMARY KEY, data TEXT);
        CREATE TABLE owed (id INTEGER PRIMARY KEY, kind TEXT, start REAL, sent REAL, end REAL, points INTEGER, waits INTEGER);
        """,
    ];

    /// <summary>Brings a file to this version's format, inside the caller's transaction. It only adds.</summary>
    public static void Upgrade(RunDatabase database)
    {
        for (var format = database.Format; format < Version; format++)
        {
            database.Execute($"{Steps[format]} PRAGMA user_version = {format + 1};");
        }
    }
}
