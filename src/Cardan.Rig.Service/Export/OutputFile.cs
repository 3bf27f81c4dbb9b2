using System.Runtime.InteropServices;
using System.Text;
using Cardan.Core;

namespace Cardan.Rig.Service.Export;

/// <summary>
/// A file that appears whole or not at all. It is written under another name and renamed by <see cref="Commit"/>, so a failure or
/// Ctrl+C leaves whatever had the name before.
/// </summary>
internal sealed class OutputFile : IDisposable
{
    /// <summary>Windows' code for a file that another program has open.</summary>
    private const int SharingViolation = unchecked((int)0x8007_0020);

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

        // Before the work, which may be long.
        CheckIsReplaceable();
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

    /// <exception cref="BadInputException">There is such a file, and the user did not ask to replace it.</exception>
    public static void CheckIsNew(string? path, bool force)
    {
        if (File.Exists(path) && !force)
        {
            throw new BadInputException($"{path} exists already. Give another name with --out, or replace it with --force.");
        }
    }

    public static void WriteText(string path, string text, params IEnumerable<string?> inputs)
    {
        using var file = new OutputFile(path, inputs);
        file.Stream.Write(Encoding.UTF8.GetBytes(text));
        file.Commit();
    }

    public void Commit()
    {
        _draft.Dispose();
        CheckIsReplaceable();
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

    // Windows replaces neither a file that is open nor a read-only one, and says only "Access denied" of both.
    private void CheckIsReplaceable()
    {
        if (!OperatingSystem.IsWindows() || !File.Exists(_destination))
        {
            return;
        }

        try
        {
            File.OpenHandle(_destination, FileMode.Open, FileAccess.Write, FileShare.None).Dispose();
        }
        catch (IOException error) when (error.HResult == SharingViolation)
        {
            throw new IOException(
                $"{_destination} is open in another program, such as Excel. Close it there, or give another name.", error);
        }
        catch (UnauthorizedAccessException error)
        {
            throw new IOException($"{_destination} is read-only for this user. Give another name.", error);
        }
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
