using Cardan.Core.Comparison;
using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Tests.Runs;

public sealed class StandstillTests : IDisposable
{
    private const double Stop = 5;

    private static readonly TrueBench Bench = new(870, new TrueJoint(18)) { RateHz = 1000, Jitter = 0.05 };

    private readonly Scratch _scratch = new();
    private readonly RunStore _store;

    public StandstillTests() => _store = new(_scratch.Folder);

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void ItTakesAFewBytesASecondAndKeepsEveryValueAndTheMotionAroundIt()
    {
        const double Start = 245;
        var rows = Rows(Start, 250);
        using var exact = Record(rows, exact: true);
        using var run = Record(rows, exact: false);

        var stored = run.Rows();
        Assert.Equal(rows, exact.Rows());
        Assert.Empty(run.Damage);
        foreach (var (sent, kept) in rows.Zip(stored))
        {
            static bool Moves(RawRow row) => row.Arrival * 1e-9 is < Stop + 1.5 or > Start - 1.5;
            Assert.Equal(sent.Select(row => row.Count), kept.Select(row => row.Count));
            Assert.Equal(sent.Where(Moves), kept.Where(Moves));
            Assert.InRange(sent.Zip(kept).Max(pair => Math.Abs(pair.First.Tick - pair.Second.Tick)), 1, 100_000);
        }

        Assert.InRange(BytesBetween(run, 30, 230) / 200, 1, 25);
        Assert.InRange(BytesBetween(exact, 30, 230) / 200, 1000, double.MaxValue);
        Assert.Equal(stored[1].Count(row => row.Arrival * 1e-9 is >= 100 and < 101), run.Rows(new(100, 101))[1].Length, 500.0);
        var (was, now) = (Summary(exact), Summary(run));
        Assert.Equal((was.Quality, was.Verdict), (now.Quality, now.Verdict));
        Assert.Equal(was.EquivalentAngleDeg!.Value, now.EquivalentAngleDeg!.Value, 0.002);
    }

    [Fact]
    public void AHoleInItStaysAsItWas()
    {
        var rows = Rows(60, 60);
        rows[0] = [.. rows[0].Where(row => row.Arrival * 1e-9 is < 30 or > 30.2)];

        using var run = Record(rows, exact: false);

        static bool IsNear(RawRow row) => row.Arrival * 1e-9 is > 29.5 and < 30.7;
        Assert.Equal(rows[0].Where(IsNear), run.Rows()[0].Where(IsNear));
    }

    [Fact]
    public void AReaderThatIsOvertakenByTheShrinkingGetsEachRowOnce()
    {
        var rows = Rows(60, 60);
        using var writer = Create(exact: false);
        Play(writer, rows, 0, 18);
        using var run = _store.Open("latest");
        var counts = new long[2];

        var overtaken = false;
        foreach (var (source, block) in run.Blocks())
        {
            counts[source] += block.Count;
            if (!overtaken && block.Arrivals[0] > 7e9)
            {
                overtaken = true;
                Play(writer, rows, 18, 61);
            }
        }

        Assert.Equal(rows.Select(each => (long)each.Length), counts);
        Assert.Empty(run.Damage);
    }

    private static AnalysisSummary Summary(RunReader run) => run.Replay(cancel: TestContext.Current.CancellationToken).Summarize();

    private static double BytesBetween(RunReader run, double from, double to)
    {
        using var database = RunDatabase.OpenToRead(run.FilePath);
        return database.Integer("SELECT sum(length(data)) FROM blocks WHERE time_us BETWEEN $1 AND $2", from * 1e6, to * 1e6);
    }

    /// <summary>The shafts slow down for a second before the stop, and speed up for a second after it.</summary>
    private static RawRow[][] Rows(double start, double seconds)
    {
        static double Ramp(double t) => t <= 0 ? 0 : t < 1 ? t * t / 2 : t - 0.5;
        double Turned(double t) => Stop - Ramp(Stop - t) + Ramp(t - start);
        return RawRows.Of(Bench with { Seconds = seconds }, Turned);
    }

    private static void Play(RunWriter writer, RawRow[][] rows, int from, int to)
    {
        var seconds = rows.Select(board => board.ToLookup(row => row.Arrival / 1_000_000_000)).ToArray();
        for (var second = from; second < to && seconds.Any(board => board.Contains(second)); second++)
        {
            writer.Record([.. seconds.Select(board => board[second].ToArray())]);
        }
    }

    private RunWriter Create(bool exact)
    {
        var rig = RawRows.Configuration(Bench, _scratch.Folder);
        return _store.Create(new(DateTimeOffset.Now, rig with { Storage = new() { ExactStandstill = exact } }, RawRows.Sources), "", "");
    }

    private RunReader Record(RawRow[][] rows, bool exact)
    {
        using var writer = Create(exact);
        Play(writer, rows, 0, int.MaxValue);
        return RunReader.Open(writer.FilePath);
    }
}
