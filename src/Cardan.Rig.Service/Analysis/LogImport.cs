using Cardan.Rig.Drivers.Logs;
using Cardan.Rig.Service.Configuration;
using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Analysis;

/// <summary>Makes a run of a saved log.</summary>
internal static class LogImport
{
    /// <summary>The run appears only once it is whole, and keeps the log's warnings.</summary>
    /// <param name="name">Left out, the run is named after the log's files.</param>
    /// <param name="progress">Takes the fraction of the log that has been read.</param>
    /// <exception cref="Core.BadInputException">The log cannot be read. The message says why, and what to do.</exception>
    public static RunInfo Store(
        RunStore store,
        RigConfiguration configuration,
        LogRequest request,
        string? name = null,
        string? notes = null,
        Action<double>? progress = null,
        CancellationToken cancel = default)
    {
        using var log = SavedLog.Open(request);
        var files = string.Join(" and ", request.Paths.Select(Path.GetFileName));
        return store.Import(
            configuration,
            log.Sources,
            LogBlocks.Of(log, progress ?? (_ => { })),
            string.IsNullOrWhiteSpace(name) ? files[..Math.Min(files.Length, RunInfo.MaxNameLength)] : name,
            string.IsNullOrWhiteSpace(notes) ? $"Imported from {files}." : notes,
            () => log.Warnings,
            cancel);
    }
}
