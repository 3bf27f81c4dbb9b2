using Cardan.Core.Comparison;
using Cardan.Core.Sampling;

namespace Cardan.Rig.Service.Export;

/// <summary>Writes an analysis's ω, ε and torque as a table, with about one row for each sample.</summary>
internal sealed class MotionTable : IAnalysisSink
{
    private const int NanosecondDigits = 9;

    private readonly TableWriter _table;
    private readonly Func<double?> _firstSampleTime;
    private readonly int _columns;

    /// <param name="firstSampleTime">Reads <see cref="BenchAnalysis.FirstSampleTime"/> of the analysis that this is the sink of.</param>
    public MotionTable(Stream stream, TableFormat format, IEnumerable<Source> sources, Func<double?> firstSampleTime)
    {
        var hasSensor = sources.SelectMany(source => source.Channels).Any(channel => channel.Quantity == Quantity.Torque);
        _columns = (int)MotionColumn.SensorTorque + (hasSensor ? 1 : 0);
        var columns = MotionBlock.ColumnNames.Take(_columns).Select((name, n) => new Column(name, n == 0 ? CellKind.Number : CellKind.Measured));
        _table = TableWriter.Create(stream, format, [.. columns]);
        _firstSampleTime = firstSampleTime;
    }

    public bool WantsMotion => true;

    public long Rows => _table.Rows;

    public void OnMotion(MotionBlock motion)
    {
        var origin = _firstSampleTime() ?? 0;
        for (var row = 0; row < motion.Count; row++)
        {
            _table.Add(Math.Round(motion[MotionColumn.Time][row] - origin, NanosecondDigits));
            for (var column = 1; column < _columns; column++)
            {
                _table.Add(motion[(MotionColumn)column][row]);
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
    public void Complete() => _table.Complete();
}
