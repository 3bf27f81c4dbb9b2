using Cardan.Core.Comparison;

namespace Cardan.Rig.Service.Runs;

/// <summary>
/// Consecutive revolutions as a run file holds them. Unrounded, they would outweigh the raw samples of a slow port,
/// so each figure is cut well below its scatter from one revolution to the next.
/// </summary>
internal static class RevolutionBlock
{
    public const int MaxRevolutions = 256;
    private const int MaxOrders = 64;
    private const int TimeDecimals = 6;
    private const int OrderDecimals = 7;
    private const int AngleDecimals = 4;

    [Flags]
    private enum Present
    {
        None = 0,
        Peaks = 1,
        Sensor = 2,
    }

    public static byte[] Encode(ColumnWriter writer, IReadOnlyList<Revolution> revolutions)
    {
        var column = new double[revolutions.Count];
        void Write(Func<Revolution, double?> figure, int? decimals = null, int digits = 0)
        {
            var size = 0.0;
            for (var i = 0; i < column.Length; i++)
            {
                // What is absent repeats its neighbour, which costs nothing.
                column[i] = figure(revolutions[i]) ?? (i > 0 ? column[i - 1] : 0);
                size += Math.Abs(column[i]) / column.Length;
            }

            var places = decimals ?? digits - Math.Ceiling(Math.Log10(size));
            var scale = Packing.PowerOfTen(Math.Clamp((int)places, 0, Packing.MaxDecimals));
            for (var i = 0; i < column.Length; i++)
            {
                column[i] = Math.Round(column[i] * scale) / scale;
            }

            writer.Write(column);
        }

        var orders = revolutions.Max(r => r.MeasuredOrders.Count);
        writer.Write(revolutions[0].Number);
        writer.Write(revolutions.Count);
        writer.Write(orders);
        Write(r => r.MeasuredOrders.Count, 0);
        Write(
            r => (int)((r.Peaks is null ? Present.None : Present.Peaks)
                | (r.Peaks?.SensorTorqueMeanNm is null ? Present.None : Present.Sensor)),
            0);
        Write(r => r.Time, TimeDecimals);
        Write(r => r.Duration, TimeDecimals);
        Write(r => r.SpeedRpm, digits: 6);
        Write(r => r.EquivalentAngleDeg, AngleDecimals);
        Write(r => r.TheoryEquivalentAngleDeg, AngleDecimals);
        foreach (var shaft in (Func<Revolution, ShaftPeaks?>[])[r => r.Peaks?.Measured, r => r.Peaks?.Theory])
        {
            Write(r => shaft(r)?.OmegaMin, digits: 6);
            Write(r => shaft(r)?.OmegaMax, digits: 6);
            Write(r => shaft(r)?.EpsilonPeak, digits: 5);
            Write(r => shaft(r)?.TorqueAmplitudeNm, digits: 5);
            Write(r => shaft(r)?.TorquePeakNm, digits: 5);
        }

        Write(r => r.Peaks?.OmegaResidualRms, digits: 3);
        Write(r => r.Peaks?.EpsilonResidualRms, digits: 3);
        Write(r => r.Peaks?.BandwidthHz, digits: 3);
        Write(r => r.Peaks?.SensorTorqueMeanNm, digits: 5);
        Write(r => r.Peaks?.SensorTorqueAmplitudeNm, digits: 5);
        for (var k = 0; k < orders; k++)
        {
            Write(r => k < r.MeasuredOrders.Count ? r.MeasuredOrders[k] : null, OrderDecimals);
            Write(r => k < r.TheoryOrders.Count ? r.TheoryOrders[k] : null, OrderDecimals);
        }

        return writer.Take();
    }

    /// <exception cref="InvalidDataException">The blob is damaged.</exception>
    public static Revolution[] Decode(ColumnReader reader, byte[] data)
    {
        reader.Load(data);
        return Read(reader);
    }

    /// <summary>Reads on from where the reader is.</summary>
    public static Revolution[] Read(ColumnReader reader)
    {
        var (first, count, orders) = (reader.Read(), reader.Read(1, MaxRevolutions), reader.Read(0, MaxOrders));
        double[] Column()
        {
            var column = new double[count];
            reader.Read(column.AsSpan());
            return column;
        }

        ShaftPeaks[] Shaft()
        {
            var (min, max, epsilon, amplitude, peak) = (Column(), Column(), Column(), Column(), Column());
            return [.. Enumerable.Range(0, count).Select(i => new ShaftPeaks(min[i], max[i], epsilon[i], amplitude[i], peak[i]))];
        }

        var (resolved, present) = (Column(), Column());
        var (time, duration, speed, angle, theoryAngle) = (Column(), Column(), Column(), Column(), Column());
        var (measured, theory) = (Shaft(), Shaft());
        var (omegaRms, epsilonRms, bandwidth, sensorMean, sensorAmplitude) = (Column(), Column(), Column(), Column(), Column());
        var amplitudes = Enumerable.Range(0, orders).Select(_ => (Measured: Column(), Theory: Column())).ToArray();
        return [.. Enumerable.Range(0, count).Select(i =>
        {
            var (has, own) = ((Present)present[i], amplitudes.Take((int)resolved[i]));
            double? Sensor(double[] column) => has.HasFlag(Present.Sensor) ? column[i] : null;
            var peaks = new MotionPeaks(
                measured[i], theory[i], omegaRms[i], epsilonRms[i], bandwidth[i], Sensor(sensorMean), Sensor(sensorAmplitude));
            return new Revolution(
                first + i,
                time[i],
                duration[i],
                speed[i],
                [.. own.Select(order => order.Measured[i])],
                [.. own.Select(order => order.Theory[i])],
                angle[i],
                theoryAngle[i],
                has.HasFlag(Present.Peaks) ? peaks : null);
        })];
    }
}
