using System.Diagnostics;
using Cardan.Rig.Drivers;
using Cardan.Rig.Service.Configuration;
using Cardan.Rig.Service.Tests.Runs;

namespace Cardan.Rig.Service.Tests.Acquisition;

/// <summary>The two boards of <see cref="RawRows"/>, printing their lines in real time on pseudo-terminals.</summary>
internal sealed class Boards : IDisposable
{
    private static readonly string[] Shafts = ["input", "output"];

    private readonly Scratch _scratch;
    private readonly RawRow[][] _rows;
    private readonly int[] _next = new int[2];
    private readonly Stopwatch _clock = new();

    /// <param name="outputSilenceSeconds">By default longer than any pause of a loaded machine.</param>
    public Boards(TrueBench truth, Scratch scratch, double outputSilenceSeconds = 100)
    {
        (_scratch, _rows) = (scratch, RawRows.Of(truth));
        Ports = [.. Shafts.Select(shaft => new PseudoTerminal(scratch.PathOf(shaft)))];
        DeviceSettings Device(int n, double silence) =>
            new() { Port = Ports[n].Path, Columns = ["time_us", Shafts[n]], SilenceSeconds = silence };
        Configuration = RawRows.Configuration(truth, scratch.PathOf("data")) with
        {
            Devices = [Device(0, 100), Device(1, outputSilenceSeconds)],
        };
    }

    public PseudoTerminal[] Ports { get; }

    public RigConfiguration Configuration { get; }

    /// <summary>What each board has printed, which a test may clear.</summary>
    public List<RawRow>[] Sent { get; } = [[], []];

    public bool OutputPrints { get; set; } = true;

    private RawRow OutputZero { get; set; }

    public string WriteConfiguration() => _scratch.Write("rig.json", ConfigurationJson.Write(Configuration));

    /// <summary>The output's clock and counter start again from 0, after a banner.</summary>
    public void RebootOutput()
    {
        Ports[1].Send([0xFF, 0x00, .. "encoder board ready\r\n"u8]);
        OutputZero = _rows[1][_next[1]];
    }

    public void Play(double seconds)
    {
        _clock.Start();
        for (var end = _clock.Elapsed.TotalSeconds + seconds; _clock.Elapsed.TotalSeconds < end; Thread.Sleep(1))
        {
            PrintWhatIsDue();
        }

        PrintWhatIsDue();
    }

    /// <summary>Goes on printing, until there is nothing left to print, while a condition is awaited.</summary>
    public void PlayUntil(string what, Func<bool> holds) => Wait.Until(what, () =>
    {
        Play(0.05);
        return holds();
    });

    public void Dispose() => Array.ForEach(Ports, port => port.Dispose());

    private void PrintWhatIsDue()
    {
        var now = _clock.Elapsed.TotalNanoseconds;
        for (var board = 0; board < _rows.Length; board++)
        {
            var zero = board == 1 ? OutputZero : default;
            var due = new ArraySegment<RawRow>(_rows[board])[_next[board]..]
                .TakeWhile(row => row.Arrival <= now)
                .Select(row => row with { Tick = row.Tick - zero.Tick, Count = (long)(row.Count - zero.Count) & 0xFFFF })
                .ToArray();
            _next[board] += due.Length;
            if (board == 0 || OutputPrints)
            {
                Ports[board].Send(string.Concat(due.Select(row => FormattableString.Invariant($"{row.Tick / 1000},{row.Count}\r\n"))));
                Sent[board].AddRange(due);
            }
        }
    }
}
