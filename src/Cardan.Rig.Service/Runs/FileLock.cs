namespace Cardan.Rig.Service.Runs;

/// <summary>A lock that the operating system drops when its holder ends, however it ends.</summary>
internal static class FileLock
{
    // Whoever asks IsHeld holds the lock for a moment too.
    private const int Attempts = 20;
    private const int PauseMs = 15;

    /// <summary>Null where someone holds it.</summary>
    public static FileStream? TryTake(string path, FileOptions options = FileOptions.None)
    {
        for (var attempt = 0; attempt < Attempts; attempt++)
        {
            try
            {
                return new(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0, options);
            }
            catch (IOException error) when (SaysHeld(error))
            {
                Thread.Sleep(PauseMs);
            }
        }

        return null;
    }

    /// <summary>The lock that whoever writes or deletes a run holds.</summary>
    /// <exception cref="IOException">Someone holds it.</exception>
    public static FileStream TakeRun(string runPath) => TryTake(Of(runPath), FileOptions.DeleteOnClose)
        ?? throw new IOException($"{runPath}: another cardan is writing this run, or deriving its results. Try again when it has done.");

    public static bool IsHeld(string path)
    {
        try
        {
            if (File.Exists(path))
            {
                File.Open(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete).Dispose();
            }

            return false;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return SaysHeld(error);
        }
    }

    public static string Of(string runPath) => runPath + "-lock";

    // Windows' sharing violation, or EWOULDBLOCK on Linux or macOS. A read-only disk gives the same type of exception.
    private static bool SaysHeld(Exception error) => error.HResult is unchecked((int)0x80070020) or 11 or 35;
}
