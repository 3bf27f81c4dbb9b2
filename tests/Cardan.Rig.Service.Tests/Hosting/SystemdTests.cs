using System.Diagnostics;
using System.Net.Sockets;
using System.Text;

namespace Cardan.Rig.Service.Tests.Hosting;

public sealed class SystemdTests
{
    [Fact]
    public void TheUnitWaitsForTheClockToBeSetButOnlyOnceAfterABoot()
    {
        using var scratch = new Scratch();
        var wait = File.ReadLines(Path.Combine(AppContext.BaseDirectory, "config", "cardan.service"))
            .Single(line => line.StartsWith("ExecStartPre=-", StringComparison.Ordinal))["ExecStartPre=-".Length..];
        scratch.Write("timedatectl", "#!/bin/sh\n[ -e asked ] && echo NTPSynchronized=yes || echo NTPSynchronized=no\necho >>asked\n");
        var script = "chmod +x timedatectl; export PATH=$PWD:$PATH RUNTIME_DIRECTORY=$PWD; "
            + wait.Replace("$$", "$", StringComparison.Ordinal);

        for (var start = 0; start < 2; start++)
        {
            Assert.Equal(0, CardanProgram.Run(CardanProgram.StartInfo(scratch.Folder).Through(script)).ExitCode);
            Assert.Equal(2, File.ReadAllLines(scratch.PathOf("asked")).Length);
        }
    }

    [Fact]
    public void UnderSystemdTheServiceSaysWhenItIsReadyAndWhenItStops()
    {
        Prerequisite.Need(OperatingSystem.IsLinux(), "Linux");
        using var scratch = new Scratch();
        using var notices = new Socket(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified) { Blocking = false };
        notices.Bind(new UnixDomainSocketEndPoint(scratch.PathOf("notify")));

        // .NET knows a service by the name of its parent process, so a shell of that name stands in.
        var start = CardanProgram.StartInfo(scratch.Folder, "run", "--duration", "1");
        foreach (var argument in new[] { start.FileName, "sh", "\"$@\"; exit", "-c" })
        {
            start.ArgumentList.Insert(0, argument);
        }

        start.FileName = File.CreateSymbolicLink(scratch.PathOf("systemd"), "/bin/sh").FullName;
        start.Environment["NOTIFY_SOCKET"] = scratch.PathOf("notify");
        start.Environment.Remove("SYSTEMD_EXEC_PID");
        start.ArgumentList.Add("--urls");
        start.ArgumentList.Add("http://127.0.0.1:0");
        using var service = Process.Start(start)!;

        Assert.True(service.WaitForExit(TimeSpan.FromSeconds(90)), "The service did not end.");
        Assert.True(service.ExitCode == 0, service.StandardError.ReadToEnd());
        var buffer = new byte[256];
        string Next() => Encoding.UTF8.GetString(buffer, 0, notices.Receive(buffer));
        Assert.Equal(["READY=1", "STOPPING=1"], [Next(), Next()]);
    }
}
