using Xunit;

namespace Cardan.Testing;

/// <summary>A test that lacks a real part is skipped, and says which. In CI it fails instead.</summary>
public static class Prerequisite
{
    public static void Need(bool present, string what)
    {
        Assert.False(!present && Environment.GetEnvironmentVariable("CI") == "true", $"CI must have {what}.");
        Assert.SkipUnless(present, $"Needs {what}.");
    }

    /// <summary>The full path of a program on PATH.</summary>
    public static string Program(string name, string debianPackage)
    {
        var found = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, name))
            .FirstOrDefault(File.Exists);
        Need(found is not null, $"{name} (Debian package {debianPackage})");
        return found!;
    }
}
