using Cardan.Rig.Service.Configuration;

namespace Cardan.Rig.Service.Acquisition;

/// <summary>The room that is left for runs.</summary>
/// <param name="HasRoom">Enough to start again without stopping at once.</param>
/// <param name="FreeBytes">Null where the system cannot tell, as on some network shares.</param>
internal sealed record DiskSpace(long? FreeBytes, string? Warning, string? Full, bool HasRoom)
{
    private const double Megabyte = 1e6;

    // Ending a run frees the 4 MB of its write-ahead log, which alone must not count as room.
    private const double RestartMarginMb = 6;

    public static DiskSpace Of(StorageSettings storage, PipelineOptions options)
    {
        var free = options.FreeBytes(storage.Directory);
        string Left() => $"{free / Megabyte:F0} MB free for {storage.Directory}";
        return new(
            free,
            free < storage.WarnBelowMb * Megabyte
                ? $"The disk is filling up: {Left()}. Recording stops at {storage.StopBelowMb} MB."
                : null,
            free < storage.StopBelowMb * Megabyte
                ? $"The disk is full: {Left()}, and Storage.StopBelowMb is {storage.StopBelowMb}."
                : null,
            !(free < (storage.StopBelowMb + RestartMarginMb) * Megabyte));
    }

    public static long? FreeBytesOf(string folder)
    {
        try
        {
            return new DriveInfo(folder).AvailableFreeSpace;
        }
        catch (Exception error) when (error is IOException or ArgumentException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
