using Cardan.Core.Comparison;
using Cardan.Core.Sampling;
using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Export;

internal enum ExportKind
{
    Motion,
    Raw,
    Revolutions,
    Events,
    Orders,
    Waterfall,
}

/// <summary>Writes a stored run as a table. The stream is written synchronously, and need not seek.</summary>
internal static class RunExport
{
    private static readonly Column[] TimeColumns = [new("time_s"), new("run_time_s")];

    /// <param name="setup">Another geometry for the motion or the revolutions. Null is the recorded one.</param>
    /// <returns>The number of rows.</returns>
    public static long Write(
        RunReader run, ExportKind kind, Stream stream, TableFormat format, BenchSetup? setup = null, CancellationToken cancel = default)
    {
        var table = kind switch
        {
            ExportKind.Motion => Motion(run, stream, format, setup, cancel),
            ExportKind.Raw => Raw(run, stream, format, cancel),
            ExportKind.Revolutions => Revolutions(run, stream, format, setup, cancel),
            ExportKind.Orders => TrackingTables.Orders(Tracking(run, setup, cancel), stream, format),
            ExportKind.Waterfall => TrackingTables.Waterfall(Tracking(run, setup, cancel), stream, format),
            _ => Events(run, stream, format),
        };
        table.Complete();
        return table.Rows;
    }

    private static TableWriter Motion(RunReader run, Stream stream, TableFormat format, BenchSetup? setup, CancellationToken cancel)
    {
        var origin = FirstSampleTime(run, setup);
        var motion = new MotionTable(stream, format, setup ?? run.Configuration.ToSetup(), run.Sources, () => origin);
        run.Replay(setup, motion, cancel: cancel);
        return motion.Table;
    }

    private static TableWriter Raw(RunReader run, Stream stream, TableFormat format, CancellationToken cancel)
    {
        var table = TableWriter.Create(stream, format, new("channel", CellKind.Text), new("time_s"), new("count"));
        foreach (var (source, block) in run.Blocks())
        {
            cancel.ThrowIfCancellationRequested();
            var names = run.Sources[source].Channels.Select(channel => channel.Name).ToArray();
            var times = run.Sources[source].Clock == ClockKind.None ? block.Arrivals : block.Ticks;
            for (var row = 0; row < block.Count; row++)
            {
                for (var channel = 0; channel < names.Length; channel++)
                {
                    table.Add(names[channel]);
                    table.Add(times[row] / 1e9);
                    table.Add(block.Values(channel)[row]);
                }
            }
        }

        return table;
    }

    private static TableWriter Revolutions(RunReader run, Stream stream, TableFormat format, BenchSetup? setup, CancellationToken cancel)
    {
        var hasSensor = MotionTable.HasSensor(run.Sources);
        var figures = RevolutionColumns.All.Where(figure => hasSensor || !RevolutionColumns.IsOfSensor(figure.Column)).ToArray();
        var table = TableWriter.Create(stream, format, [.. TimeColumns, .. figures.Select(figure => figure.Column)]);
        var origin = FirstSampleTime(run, setup);
        void Add(Revolution revolution)
        {
            cancel.ThrowIfCancellationRequested();
            AddTimes(table, revolution.Time, origin);
            Array.ForEach(figures, figure => table.Add(figure.Value(revolution)));
        }

        if (setup is null && run.HasResults)
        {
            foreach (var revolution in run.Revolutions())
            {
                Add(revolution);
            }
        }
        else
        {
            run.Replay(setup, new ResultSink { Revolution = Add }, cancel: cancel);
        }

        return table;
    }

    private static TableWriter Events(RunReader run, Stream stream, TableFormat format)
    {
        var table = TableWriter.Create(stream, format, [.. TimeColumns, new("kind", CellKind.Text), new("text", CellKind.Text)]);
        var origin = FirstSampleTime(run, null);
        foreach (var (time, kind, text) in run.Events())
        {
            AddTimes(table, time, origin);
            table.Add(kind);
            table.Add(text);
        }

        return table;
    }

    private static OrderTracking? Tracking(RunReader run, BenchSetup? setup, CancellationToken cancel) =>
        (setup is null && run.HasResults ? run.Summary?.OrderTracking : null)
        ?? run.Replay(setup, cancel: cancel).Summarize().OrderTracking;

    private static void AddTimes(TableWriter table, double time, double? origin)
    {
        table.Add(MotionTable.Since(origin, time));
        table.Add(MotionTable.Since(0, time));
    }

    // Only the analysis knows which sample is the first usable one, so it is shown the start of the run.
    private static double? FirstSampleTime(RunReader run, BenchSetup? setup)
    {
        var analysis = new BenchAnalysis(setup ?? run.Configuration.ToSetup(), run.Sources);
        foreach (var (source, block) in run.Blocks().TakeWhile(_ => analysis.FirstSampleTime is null))
        {
            analysis.Add(source, block);
        }

        analysis.Complete();
        return analysis.FirstSampleTime;
    }
}
