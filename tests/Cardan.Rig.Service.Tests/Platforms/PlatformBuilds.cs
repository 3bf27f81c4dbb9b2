using System.Diagnostics;

namespace Cardan.Rig.Service.Tests.Platforms;

/// <summary>The builds for other systems. .ci/platforms makes them, and only it runs the tests of this folder.</summary>
internal static class PlatformBuilds
{
    public static string PathOf(string file)
    {
        var path = Path.Combine(Environment.GetEnvironmentVariable("PLATFORM_BUILDS") ?? "", file);
        Prerequisite.Need(File.Exists(path), $"{file}, which .ci/platforms builds");
        return path;
    }

    public static ProcessStartInfo Emulated(string emulator, string folder, IEnumerable<string> arguments)
    {
        var start = new ProcessStartInfo(emulator, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // Neither emulator follows the runtime's double mapping of its code, and this machine's runtime is of no use there.
        start.Environment["DOTNET_EnableWriteXorExecute"] = "0";
        start.Environment.Remove("DOTNET_ROOT");
        return start;
    }
}
