using System.Diagnostics;

namespace Cardan.Testing;

public static class Shell
{
    /// <summary>Has a shell script start the program, which it gets as <c>"$@"</c>.</summary>
    public static ProcessStartInfo Through(this ProcessStartInfo start, string script)
    {
        Prerequisite.Need(OperatingSystem.IsLinux(), "a Linux shell");
        foreach (var argument in new[] { start.FileName, "sh", script, "-c" })
        {
            start.ArgumentList.Insert(0, argument);
        }

        start.FileName = "sh";
        return start;
    }
}
