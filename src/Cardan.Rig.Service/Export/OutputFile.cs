using System.Runtime.InteropServices;
using Cardan.Core;

namespace Cardan.Rig.Service.Export;

/// <summary>
/// A file that appears whole or not at all. It is written under another name and renamed by <see cref="Commit"/>, so a failure or
/// Ctrl+C leaves whatever had the name before.
/// </summary>
internal sealed class OutputFile : IDisposable
{
    private readonly string _destination;
    private readonly FileStream _draft;
    private readonly PosixSignalRegistration[] _interruptions;

    /// <param name="inputs">The files that the command reads. Null entries are ignored.</param>
    /// <exception cref="BadInputException">The path is one of the inputs, or cannot be written.</exception>
    public OutputFile(string path, params IEnumerable<string?> inputs)
    {
        if (string.IsNullOrWhiteSpace(path) || Directory.Exists(path))
        {
            throw new BadInputException($"Cannot write to '{path}': give the name of a file.");
        }

        _destination = RealPath(path);
        var casing = OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;
        if (inputs.OfType<string>().Select(RealPath).Contains(_destination, casing))
        {
            throw new BadInputException($"Will not write to '{path}': it is an input of this command. Give another name.");
        }

        var folder = Path.GetDirectoryName(_destination)!;
        try
        {
            // An error names the draft, so it begins as the user's name does.
            var draft = Path.Combine(folder, $".{string.Concat(Path.GetFileName(_destination).Take(50))}.{Path.GetRandomFileName()}.part");
            _draft = new FileStream(draft, FileMode.CreateNew, FileAccess.Write, FileShare.Delete, bufferSize: 0);
        }
        catch (Exception error) when (error is DirectoryNotFoundException or UnauthorizedAccessException)
        {
            var cause = error is DirectoryNotFoundException ? "does not exist" : "may not be written by this user";
            throw new BadInputException($"Cannot write to '{path}': the folder '{folder}' {cause}.", error);
        }

        _interruptions = [.. new[] { PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP }
            .Select(signal => PosixSignalRegistration.Create(signal, _ => File.Delete(_draft.Name)))];
    }

    /// <summary>Unbuffered: write in large pieces.</summary>
    public Stream Stream => _draft;

    public void Commit()
    {
        _draft.Dispose();
        if (new FileInfo(_destination) is { Exists: true, Length: 0 })
        {
            // A pipe or a device looks like an empty file, and a rename would put a plain file in its place.
            using var source = File.OpenRead(_draft.Name);
            using var target = new FileStream(_destination, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
            source.CopyTo(target);
        }
        else
        {
            File.Move(_draft.Name, _destination, overwrite: true);
        }
    }

    public void Dispose()
    {
        _draft.Dispose();
        File.Delete(_draft.Name);
        Array.ForEach(_interruptions, registration => registration.Dispose());
    }

    // Follows links at every level, since two spellings may name one file.
    private static string RealPath(string path)
    {
        var full = Path.GetFullPath(path);
        if (Path.GetDirectoryName(full) is not { } folder)
        {
            return full;
        }

        var entry = new FileInfo(Path.Combine(RealPath(folder), Path.GetFileName(full)));
        return entry.LinkTarget is null ? entry.FullName : RealPath(entry.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
    }
}
