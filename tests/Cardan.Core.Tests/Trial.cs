using Cardan.Core.Comparison;
using Cardan.Core.Sampling;

namespace Cardan.Core.Tests;

/// <summary>One row as a device or a log gives it.</summary>
internal readonly record struct Row(long Microseconds, long Input, long Output, double Sensor = 0);

/// <summary>An analysis with all that it gave out.</summary>
internal sealed class Trial : IAnalysisSink
{
    public static readonly Channel Input = new(Quantity.Input, ChannelUnit.Counts);
    public static readonly Channel Output = new(Quantity.Output, ChannelUnit.Counts);

    private readonly List<double>[] _motion = [.. MotionBlock.ColumnNames.Select(_ => new List<double>())];

    public Trial(BenchSetup setup, IReadOnlyList<Source> sources, bool wantsMotion = true)
    {
        WantsMotion = wantsMotion;
        Analysis = new(setup, sources, this);
    }

    public BenchAnalysis Analysis { get; }

    public AnalysisSummary Summary => Analysis.Summarize();

    public double AngleDeg => Summary.EquivalentAngleDeg!.Value;

    /// <summary>The codes of the causes, then of the findings.</summary>
    public string[] Codes => Summary is var summary
        ? [.. summary.Causes.Select(cause => cause.Code), .. summary.Findings.Select(finding => finding.Code)]
        : [];

    public List<Revolution> Revolutions { get; } = [];

    public List<BenchEvent> Events { get; } = [];

    /// <summary>The times at which ω and ε start again.</summary>
    public List<double> Gaps { get; } = [];

    public bool WantsMotion { get; }

    public List<double> this[MotionColumn column] => _motion[(int)column];

    /// <summary>The set-up of a bench's own encoders, with its own joints unless others are claimed.</summary>
    public static BenchSetup SetupOf(TrueBench bench, params TrueJoint[] claimed) =>
        new(Models.Of(claimed.Length > 0 ? claimed : bench.Joints), new(bench.Counts), new(bench.Counts)) { OutputInertia = 0.05 };

    public static List<Row> RowsOf(TrueBench bench) =>
        [.. bench.Microseconds().Select(
            us => new Row(us, bench.InputCount(us * 1e-6), bench.OutputCount(us * 1e-6), bench.LastJointDeg(us * 1e-6)))];

    /// <summary>A bench's joints and encoders, with another motion of its input.</summary>
    public static List<Row> RowsOf(TrueBench bench, Func<double, double> input) =>
        RowsOf(bench, input, t => VectorDriveline.OutputAngle(input(t), bench.Joints));

    public static List<Row> RowsOf(TrueBench bench, Func<double, double> input, Func<double, double> output) =>
    [
        .. bench.Microseconds().Select(
            us => new Row(us, bench.Quantise(input(us * 1e-6) + bench.InputZero), bench.Quantise(output(us * 1e-6) + bench.OutputZero))),
    ];

    public static Trial Of(TrueBench bench, BenchSetup? setup = null) =>
        Of(
            RowsOf(bench),
            setup ?? SetupOf(bench),
            bench.Swing.Deg == 0 ? null : new(Quantity.BreakAngle, ChannelUnit.Degrees, bench.Joints.Length));

    /// <summary>Analyses rows as one log.</summary>
    public static Trial Of(IEnumerable<Row> rows, BenchSetup setup, Channel? sensor = null, int blockRows = 1000, bool wantsMotion = true)
    {
        Channel[] channels = sensor is null ? [Input, Output] : [Input, Output, sensor];
        var trial = new Trial(setup, [new("log", ClockKind.Logged, channels, 1000L << 32)], wantsMotion);
        var block = new SampleBlock(channels.Length, blockRows);
        foreach (var chunk in rows.Chunk(blockRows))
        {
            block.Clear();
            foreach (var row in chunk)
            {
                block.Add(1000 * row.Microseconds, 0, ((ReadOnlySpan<double>)[row.Input, row.Output, row.Sensor])[..channels.Length]);
            }

            trial.Analysis.Add(0, block);
        }

        trial.Analysis.Complete();
        return trial;
    }

    /// <summary>The RMS difference of a column from the truth, over the rows between two times.</summary>
    public double Error(MotionColumn column, Func<double, double> truth, double from = 0, double until = double.MaxValue) => Math.Sqrt(
        this[MotionColumn.Time].Zip(this[column]).Where((row, n) => n % 3 == 0 && row.First >= from && row.First < until)
            .Average(row => Math.Pow(row.Second - truth(row.First), 2)));

    public void OnMotion(MotionBlock motion)
    {
        if (motion.FollowsGap)
        {
            Gaps.Add(motion[MotionColumn.Time][0]);
        }

        for (var column = 0; column < _motion.Length; column++)
        {
            _motion[column].AddRange(motion[(MotionColumn)column]);
        }
    }

    public void OnRevolution(Revolution revolution) => Revolutions.Add(revolution);

    public void OnEvent(BenchEvent benchEvent) => Events.Add(benchEvent);
}
