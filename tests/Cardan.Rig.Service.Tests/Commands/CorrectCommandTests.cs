using System.Globalization;
using Cardan.Rig.Service.Configuration;
using Cardan.Rig.Service.Runs;
using Cardan.Rig.Service.Tests.Runs;

namespace Cardan.Rig.Service.Tests.Commands;

public sealed class CorrectCommandTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void WrongCountsAndDirectionAreMendedForEveryLaterReader()
    {
        var truth = new TrueBench(600, new TrueJoint(15)) { Seconds = 2 };
        var right = StoredRuns.Configuration(truth, 15);
        var wrong = right with
        {
            Rig = new(),
            Channels = new()
            {
                Input = right.Channels.Input with { CountsPerRev = 8192 },
                Output = right.Channels.Output with { Reverse = true },
            },
        };
        new RunStore(_scratch.PathOf("data")).Record(truth, wrong);
        _scratch.Write("cardan.json", ConfigurationJson.Write(right with { Rig = new() }));
        double Speed() => CardanProgram.Json(_scratch.Folder, "runs", "--json")[0].GetProperty("meanSpeedRpm").GetDouble();

        Assert.Contains("Agrees", CardanProgram.Run(_scratch.Folder, "correct", "latest").Output, StringComparison.Ordinal);

        Assert.Equal(600, Speed(), 1.0);
        const string Note = "Input encoder: 16,384 counts, wraps at 65,536, recorded as 8,192 counts";
        Assert.Contains(Note, CardanProgram.Run(_scratch.Folder, "analyze", "latest", "--json").Output, StringComparison.Ordinal);
        Assert.Contains(Note, CardanProgram.Run(_scratch.Folder, "export", "latest", "--out", "a.csv").Error, StringComparison.Ordinal);
        CardanProgram.Run(_scratch.Folder, "report", "latest", "--out", "a.html");
        Assert.Contains(Note, File.ReadAllText(_scratch.PathOf("a.html")), StringComparison.Ordinal);
        Assert.Equal(20 * Math.PI, Column("a.csv", "omega_out").Average(cell => double.Parse(cell, CultureInfo.InvariantCulture)), 0.3);

        // No inertia was given, so the torque is not known.
        CardanProgram.Run(_scratch.Folder, "export", "latest", "--revolutions", "--out", "b.csv");
        Assert.Equal([""], Column("a.csv", "torque_nm").Concat(Column("b.csv", "torque_amplitude_nm")).Distinct());

        Assert.Contains("Disagrees", CardanProgram.Run(_scratch.Folder, "correct", "latest", "--remove").Output, StringComparison.Ordinal);
    }

    private IEnumerable<string> Column(string file, string name)
    {
        var rows = File.ReadLines(_scratch.PathOf(file)).Select(line => line.Split(',')).ToArray();
        return rows.Skip(1).Select(row => row[Array.IndexOf(rows[0], name)]);
    }
}
