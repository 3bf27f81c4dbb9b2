using Cardan.Core.Comparison;
using Cardan.Core.Sampling;

namespace Cardan.Rig.Service.Export;

/// <summary>Writes an analysis's ω, ε and torque as a table, with about one row for each sample.</summary>
internal sealed class MotionTable : IAnalysisSink
{
    private const int NanosecondDigits = 9;

    private readonly Func<double?> _firstSampleTime;
    private readonly int _columns;
    private readonly bool _hasInertia;

    /// <param name="firstSampleTime">Reads <see cref="BenchAnalysis.FirstSampleTime"/> of the analysis that this is the sink of.</param>
    public MotionTable(Stream stream, TableFormat format, BenchSetup setup, IEnumerable<Source> sources, Func<double?> firstSampleTime)
    {
        _hasInertia = setup.OutputInertia > 0;
        _columns = (int)MotionColumn.SensorTorque + (HasSensor(sources) ? 1 : 0);
        var columns = MotionBlock.ColumnNames.Take(_columns)
            .Select((name, n) => new Column(name, n == 0 ? CellKind.Number : CellKind.Measured));
        Table = TableWriter.Create(stream, format, [.. columns]);
        _firstSampleTime = firstSampleTime;
    }

    public bool WantsMotion => true;

    public TableWriter Table { get; }

    public static bool HasSensor(IEnumerable<Source> sources) =>
        sources.SelectMany(source => source.Channels).Any(channel => channel.Quantity == Quantity.Torque);

    /// <summary>With no inertia such a column is not known, which is not the same as 0.</summary>
    public static bool NeedsInertia(MotionColumn column) =>
        column is MotionColumn.Torque or MotionColumn.TorqueTheory or MotionColumn.ShaftTorque;

    /// <summary>To the nanosecond, so that the subtraction's rounding does not show.</summary>
    public static double Since(double? origin, double time) => Math.Round(time - (origin ?? 0), NanosecondDigits);

    public void OnMotion(MotionBlock motion)
    {
        var origin = _firstSampleTime();
        for (var row = 0; row < motion.Count; row++)
        {
            Table.Add(Since(origin, motion[MotionColumn.Time][row]));
            for (var column = 1; column < _columns; column++)
            {
                Table.Add(_hasInertia || !NeedsInertia((MotionColumn)column) ? motion[(MotionColumn)column][row] : null);
            }
        }
    }

    public void OnRevolution(Revolution revolution)
    {
    }

    public void OnEvent(BenchEvent benchEvent)
    {
    }

    /// <summary>Call it after <see cref="BenchAnalysis.Complete"/>.</summary>
    public void Complete() => Table.Complete();
}
