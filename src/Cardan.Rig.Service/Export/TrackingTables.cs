using Cardan.Core.Comparison;

namespace Cardan.Rig.Service.Export;

/// <summary>Order tracking as tables, with a row for each value. A run at one speed gives them no rows.</summary>
internal static class TrackingTables
{
    private static readonly Column[] BandColumns = [new("direction", CellKind.Text), new("speed_rpm")];

    public static TableWriter Orders(OrderTracking? tracking, Stream stream, TableFormat format)
    {
        string[] names = ["revolutions", "order", "measured_rad", "theory_rad", "phase_deg", "theory_phase_deg"];
        var table = TableWriter.Create(stream, format, [.. BandColumns, .. names.Select(name => new Column(name))]);
        foreach (var band in tracking?.Bands ?? [])
        {
            foreach (var cut in band.Orders)
            {
                Add(table, band, [band.Revolutions, cut.Order, cut.MeasuredRad, cut.TheoryRad, cut.PhaseDeg, cut.TheoryPhaseDeg]);
            }
        }

        return table;
    }

    /// <summary>Both waterfalls. Each row has its cell's frequency and its order, and says which of them the cells are even in.</summary>
    public static TableWriter Waterfall(OrderTracking? tracking, Stream stream, TableFormat format)
    {
        var table = TableWriter.Create(
            stream, format, [.. BandColumns, new("frequency_hz"), new("order"), new("amplitude_rad"), new("cells", CellKind.Text)]);
        foreach (var band in tracking?.Bands ?? [])
        {
            var turnsHz = band.SpeedRpm / 60;
            var spectra = new[] { ("hz", band.ByHz, tracking!.CellHz), ("order", band.ByOrder, tracking.CellOrders * turnsHz) };
            foreach (var (name, cells, hz) in spectra)
            {
                for (var n = 0; n < cells.Count; n++)
                {
                    Add(table, band, [(float)(n * hz), (float)(n * hz / turnsHz), cells[n]]);
                    table.Add(name);
                }
            }
        }

        return table;
    }

    private static void Add(TableWriter table, SpeedBand band, ReadOnlySpan<float> values)
    {
        table.Add(band.Rising ? "run-up" : "coast-down");
        table.Add(band.SpeedRpm);
        foreach (var value in values)
        {
            // By way of decimal, so that 0.1 is not written as 0.10000000149.
            table.Add((double)(decimal)value);
        }
    }
}
