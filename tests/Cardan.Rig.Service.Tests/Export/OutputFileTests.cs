using System.Diagnostics;
using Cardan.Core;
using Cardan.Rig.Service.Export;

namespace Cardan.Rig.Service.Tests.Export;

public sealed class OutputFileTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(true, "new")]
    [InlineData(false, "old")]
    public void AFileIsReplacedWholeOrNotAtAll(bool commit, string expected)
    {
        var path = _scratch.Write("out.csv", "old");
        using (var file = new OutputFile(path))
        {
            file.Stream.Write("new"u8);
            Assert.Equal("old", File.ReadAllText(path));
            if (commit)
            {
                file.Commit();
            }
        }

        Assert.Equal(expected, File.ReadAllText(path));
        Assert.Equal([path], Directory.GetFiles(_scratch.Folder));
    }

    [Fact]
    public async Task ANamedPipeIsWrittenToAndNotReplaced()
    {
        var path = _scratch.PathOf("pipe.csv");
        using var mkfifo = Process.Start(Prerequisite.Program("mkfifo", "coreutils"), [path]);
        await mkfifo.WaitForExitAsync(TestContext.Current.CancellationToken);
        var read = Task.Run(() => File.ReadAllText(path));

        using (var file = new OutputFile(path))
        {
            file.Stream.Write("new"u8);
            file.Commit();
        }

        Assert.Equal(0, new FileInfo(path).Length);
        Assert.Equal("new", await read);
    }

    [Theory]
    [InlineData("log.csv", "input")]
    [InlineData("sub/../log.csv", "input")]
    [InlineData("link.csv", "input")]
    [InlineData("here/log.csv", "input")]
    [InlineData("absent/out.csv", "does not exist")]
    [InlineData("here", "name of a file")]
    public void APathThatIsAnInputOrNoPlaceForAFileIsRefused(string name, string words)
    {
        Prerequisite.Need(!OperatingSystem.IsWindows(), "symbolic links");
        var log = _scratch.Write("log.csv", "data");
        File.CreateSymbolicLink(_scratch.PathOf("link.csv"), "log.csv");
        Directory.CreateSymbolicLink(_scratch.PathOf("here"), _scratch.Folder);

        var error = Assert.Throws<BadInputException>(() => new OutputFile(_scratch.PathOf(name), null, log));

        Assert.Contains(words, error.Message, StringComparison.Ordinal);
    }
}
