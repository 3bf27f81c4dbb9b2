using Cardan.Core;
using Microsoft.Data.Sqlite;

namespace Cardan.Rig.Service.Runs;

/// <summary>One connection to a run file. SQLite's faults leave it as an <see cref="IOException"/> that names the file.</summary>
internal sealed class RunDatabase : IDisposable
{
    public const string Extension = ".cardan";

    // "CRDN"
    private const int ApplicationId = 0x4352444E;
    private const int UsualBusySeconds = 30;

    private readonly SqliteConnection _connection;

    private RunDatabase(string path, string dataSource, SqliteOpenMode mode, string pragmas, int busySeconds = UsualBusySeconds)
    {
        FilePath = path;
        _connection = new(
            new SqliteConnectionStringBuilder { DataSource = dataSource, Mode = mode, Pooling = false, DefaultTimeout = 1 }.ToString());
        try
        {
            Guarded(() =>
            {
                _connection.Open();
                return true;
            });
            Execute($"PRAGMA busy_timeout = {busySeconds * 1000}; {pragmas}");
            if (mode != SqliteOpenMode.ReadWriteCreate)
            {
                CheckFormat();
            }
        }
        catch
        {
            _connection.Dispose();
            throw;
        }
    }

    public string FilePath { get; }

    /// <summary>With its write-ahead log.</summary>
    public long SizeBytes => LengthOf(FilePath) + LogBytes;

    /// <summary>Of the write-ahead log, which cannot be reused while any program has a query open.</summary>
    public long LogBytes => LengthOf(FilePath + "-wal");

    /// <summary>The version of the file's format.</summary>
    public int Format => (int)Integer("PRAGMA user_version");

    /// <summary>Makes the file under another name first, so that no one ever sees half a run.</summary>
    public static void Create(string path, Action<RunDatabase> fill)
    {
        var draft = path + ".new";
        try
        {
            using (var database = new RunDatabase(path, draft, SqliteOpenMode.ReadWriteCreate, "PRAGMA auto_vacuum = INCREMENTAL;"))
            {
                database.InTransaction(() =>
                {
                    database.Execute($"PRAGMA application_id = {ApplicationId}");
                    RunSchema.Upgrade(database);
                    fill(database);
                });
                database.Execute("PRAGMA journal_mode = WAL");
            }

            File.Move(draft, path);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    /// <param name="durable">Whether each commit waits for the disk.</param>
    /// <param name="busySeconds">How long to wait for another writer.</param>
    public static RunDatabase OpenToWrite(string path, bool durable = true, int busySeconds = UsualBusySeconds) =>
        new(
            path,
            path,
            SqliteOpenMode.ReadWrite,
            $"PRAGMA synchronous = {(durable ? "FULL" : "NORMAL")}; PRAGMA fullfsync = ON; PRAGMA journal_size_limit = 8388608;",
            busySeconds);

    /// <summary>Makes one durable change, with the file brought to this version's format.</summary>
    public static void Change(string path, Action<RunDatabase> change)
    {
        using var database = OpenToWrite(path);
        database.InTransaction(() =>
        {
            RunSchema.Upgrade(database);
            change(database);
        });
    }

    /// <summary>With the files that SQLite keeps beside it.</summary>
    public static void Delete(string path) => Array.ForEach([path, path + "-wal", path + "-shm"], File.Delete);

    public static RunDatabase OpenToRead(string path)
    {
        // Without writable_schema, SQLite refuses all of a file that is shorter than its header says.
        const string Pragmas = "PRAGMA writable_schema = ON; PRAGMA query_only = ON; PRAGMA cell_size_check = ON;";
        try
        {
            // A connection that may write clears away the -wal and -shm files when it is the last to close.
            return new(path, path, SqliteOpenMode.ReadWrite, Pragmas);
        }
        catch (IOException) when (new FileInfo(path + "-wal") is not { Exists: true, Length: > 0 })
        {
            // On a read-only or full disk those two files cannot be made, and a closed run does not need them.
            var uri = new UriBuilder("file", "") { Path = path.Replace("%", "%25", StringComparison.Ordinal) }.Uri.AbsoluteUri;
            return new(path, $"{uri}?immutable=1", SqliteOpenMode.ReadOnly, Pragmas);
        }
    }

    /// <summary>The arguments are <c>$1</c>, <c>$2</c>, … in the statement.</summary>
    public void Execute(string sql, params object?[] arguments) => Guarded(() =>
    {
        using var command = Command(sql, arguments);
        return command.ExecuteNonQuery();
    });

    /// <summary>The rows are read as they are asked for, so those before a damaged page still arrive.</summary>
    public IEnumerable<T> Query<T>(string sql, Func<SqliteDataReader, T> read, params object?[] arguments)
    {
        using var command = Command(sql, arguments);
        using var rows = Guarded(command.ExecuteReader);
        while (Guarded(rows.Read))
        {
            yield return Guarded(() => read(rows));
        }
    }

    /// <summary>The first column of the first row; 0 where there is none.</summary>
    public long Integer(string sql, params object?[] arguments) =>
        Query(sql, row => row.IsDBNull(0) ? 0 : row.GetInt64(0), arguments).FirstOrDefault();

    public void InTransaction(Action write)
    {
        Execute("BEGIN IMMEDIATE");
        try
        {
            write();
            Execute("COMMIT");
        }
        finally
        {
            // After some faults SQLite has rolled back by itself.
            if (SQLitePCL.raw.sqlite3_get_autocommit(_connection.Handle) == 0)
            {
                Execute("ROLLBACK");
            }
        }
    }

    public void Dispose() => _connection.Dispose();

    private static long LengthOf(string path) => new FileInfo(path) is { Exists: true } file ? file.Length : 0;

    private void CheckFormat()
    {
        if (Integer("PRAGMA application_id") != ApplicationId)
        {
            throw new BadInputException($"{FilePath} is not a run file, or its beginning is destroyed.");
        }

        if (Format is > RunSchema.Version and var version)
        {
            throw new BadInputException(
                $"{FilePath} is in format {version}, and this cardan reads up to format {RunSchema.Version}. Use a newer cardan.");
        }
    }

    private SqliteCommand Command(string sql, object?[] arguments)
    {
        var command = _connection.CreateCommand();
        command.CommandText = sql;
        for (var i = 0; i < arguments.Length; i++)
        {
            command.Parameters.AddWithValue($"${i + 1}", arguments[i] ?? DBNull.Value);
        }

        return command;
    }

    private T Guarded<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (SqliteException error)
        {
            var fault = error.SqliteErrorCode switch
            {
                SQLitePCL.raw.SQLITE_FULL => "the disk is full",
                SQLitePCL.raw.SQLITE_IOERR => "the disk failed, or is full",
                SQLitePCL.raw.SQLITE_CORRUPT => "the file is damaged",
                SQLitePCL.raw.SQLITE_NOTADB => "it is not a run file, or its beginning is destroyed",
                SQLitePCL.raw.SQLITE_BUSY => "another program keeps it locked",
                SQLitePCL.raw.SQLITE_READONLY or SQLitePCL.raw.SQLITE_CANTOPEN => "it cannot be opened or written: check the permissions",
                _ => error.Message.TrimEnd('.'),
            };
            throw new IOException($"{FilePath}: {fault}.", error);
        }
        catch (Exception error)
            when (error is InvalidCastException or InvalidOperationException or FormatException or System.Text.Json.JsonException)
        {
            // An overwritten page can leave a row whose values have the wrong types.
            throw new IOException($"{FilePath}: the file is damaged.", error);
        }
    }
}
