using System.Diagnostics;

namespace Cardan.Rig.Service.Tests.Platforms;

/// <summary>A Wine installation of its own, whose COM12 and COM13 are pseudo-terminals. COM12 is listed as an FTDI adapter.</summary>
public sealed class Wine : IDisposable
{
    private const string Adapter = @"HKEY_LOCAL_MACHINE\SYSTEM\CurrentControlSet\Enum\FTDIBUS\VID_0403+PID_6001+A1B2C3D4A\0000";

    private readonly Scratch _scratch = new();
    private bool _started;

    /// <summary>Where a pseudo-terminal must be to serve as that port.</summary>
    public string DeviceOf(string port) => _scratch.PathOf(port);

    /// <summary>Starts a Windows program, and Wine itself at the first call.</summary>
    public ProcessStartInfo StartInfo(string folder, params IEnumerable<string> command)
    {
        if (!_started)
        {
            _started = true;
            Start();
        }

        return Command("wine", folder, command);
    }

    public ProcessStartInfo Cardan(string folder, params IEnumerable<string> arguments) =>
        StartInfo(folder, [PlatformBuilds.PathOf("win-x64/cardan.exe"), .. arguments]);

    public void Dispose()
    {
        if (_started)
        {
            Stop();
        }

        _scratch.Dispose();
    }

    private ProcessStartInfo Command(string program, string folder, params IEnumerable<string> arguments)
    {
        var start = PlatformBuilds.Emulated(Prerequisite.Program(program, "wine"), folder, arguments);
        start.Environment["WINEPREFIX"] = _scratch.PathOf("wine");
        start.Environment["WINEDEBUG"] = "-all";
        start.Environment["WINEDLLOVERRIDES"] = "mshtml=";
        start.Environment["LD_PRELOAD"] = PlatformBuilds.PathOf("modem-lines.so");
        return start;
    }

    // What stays in the background must not hold the pipes of the program that happened to start it.
    private void Quietly(string program, params string[] arguments) => Assert.Equal(
        0, CardanProgram.Run(Command(program, _scratch.Folder, arguments).Through("\"$@\" >/dev/null 2>&1")).ExitCode);

    private void Start()
    {
        var entries = _scratch.Write("ports.reg", $"""
            REGEDIT4

            [HKEY_LOCAL_MACHINE\Software\Wine\Ports]
            "COM12"="{DeviceOf("COM12")}"
            "COM13"="{DeviceOf("COM13")}"

            [{Adapter}]
            "DeviceDesc"="@oem7.inf,%vid_0403&pid_6001.devicedesc%;USB Serial Port"
            "Mfg"="@oem7.inf,%ftdi%;FTDI"

            [{Adapter}\Device Parameters]
            "PortName"="COM12"
            "LatencyTimer"=dword:00000010

            """);
        Quietly("wine", "reg", "import", entries);

        // Wine reads its ports as it starts.
        Stop();
        Quietly("wineserver", "--persistent=300");
        Quietly("wine", "wineboot");
    }

    /// <summary>Ends the processes of this installation only.</summary>
    private void Stop() => CardanProgram.Run(Command("wineserver", _scratch.Folder).Through("\"$@\" --kill; \"$@\" --wait"));
}
