using System.Numerics;
using Cardan.Core.Comparison.Derivatives;
using Cardan.Core.Comparison.Revolutions;
using Cardan.Core.Kinematics;
using Cardan.Core.Sampling;
using Cardan.Core.Signals;

namespace Cardan.Core.Comparison.Tallies;

/// <summary>
/// Order tracking: gathers orders and spectra in bands of speed, apart for the way up and the way down. The bands double in width
/// whenever the speed outgrows them, so the cost does not grow with the run.
/// </summary>
internal sealed class SpeedBands(Transforms transforms)
{
    private const int Bands = 64;
    private const int Orders = HarmonicFit.HighestOrder;

    // The cells reach order 6 to 12 of the highest speed, and order 8.5.
    private const int HzCells = 128;
    private const double HzPerBandRpm = 1.0 / 20;

    // More are kept, since the speed may yet rise and take the plot's range with it.
    private const int KeptHzCells = 4 * HzCells;
    private const int OrderCells = 69;
    private const double CellOrders = 0.125;

    // More frames in one band would only smooth its noise.
    private const int MaxSpectra = 8;

    // Fewer bands are a motor's wander, or the moment before a change was seen.
    private const int MinBands = 4;

    private readonly Sums?[][] _bands = [new Sums?[Bands], new Sums?[Bands]];
    private readonly PowerSpectra _spectra = new();
    private readonly RowQueue _twist = new(2);
    private Trend _revolutionTrend;
    private Trend _frameTrend;
    private double _bandRpm = 1.0 / 64;

    public long Revolutions { get; private set; }

    /// <summary>The sign of its revolutions, or 0 before the first.</summary>
    public int Direction { get; private set; }

    /// <summary>The input's zero at the last revolution.</summary>
    public double Zero { get; private set; }

    public void Add(MeasuredRevolution revolution)
    {
        var rpm = Math.Abs(Units.Rpm(revolution.Omega));
        var sums = SumsAt(rpm, _revolutionTrend.Rises(rpm));
        Revolutions++;
        Direction = Math.Sign(revolution.Turns);
        Zero = revolution.Zero;
        sums.Rpm += rpm;
        for (var i = 0; i < revolution.Measured.Length; i++)
        {
            sums.Orders[i] += new OrderSums(1, revolution.Measured[i], revolution.Theory[i], revolution.Model(i));
        }
    }

    public void Add(Frame frame)
    {
        var (min, max) = (60 * frame.Turns.Min / frame.Seconds, 60 * frame.Turns.Max / frame.Seconds);
        var rising = _frameTrend.Rises((min + max) / 2);
        SumsAt(max, rising);
        var transformed = false;

        // The short frames at the ends of a stretch would smear the orders into each other.
        if (frame.Turns.Min < 6 && (frame.Turns.Min < 1 || frame.Seconds < 2))
        {
            return;
        }

        // It answers for the middle two thirds of the speeds that it spans.
        for (var band = (int)((5 * min + max) / 6 / _bandRpm); band <= (min + 5 * max) / 6 / _bandRpm; band++)
        {
            if (SumsAt((band + 0.5) * _bandRpm, rising) is { Spectra: < MaxSpectra } sums)
            {
                transformed = transformed || Transform(frame);
                sums.Spectra++;
                AddCells(sums.ByHz, _bandRpm * HzPerBandRpm * frame.Seconds, frame);
                AddCells(sums.ByOrder, CellOrders * (frame.Turns.Min + frame.Turns.Max) / 2, frame);
            }
        }
    }

    /// <summary>Null where the speed did not change.</summary>
    public OrderTracking? Describe(double zero)
    {
        List<SpeedBand> described = [];
        foreach (var rising in (ReadOnlySpan<bool>)[true, false])
        {
            var bands = Array.FindAll(_bands[rising ? 1 : 0], sums => sums?.Orders[0].Count > 0);
            described.AddRange(bands.Length >= MinBands ? bands.Select(sums => Describe(sums!, rising, zero)) : []);
        }

        return described.Count > 0 ? new(_bandRpm, _bandRpm * HzPerBandRpm, CellOrders, described) : null;
    }

    // Three digits are all that a plot shows, and keep a stored result small.
    private static float Rounded(double value) =>
        value == 0 ? 0 : (float)Math.Round(value, Math.Clamp(2 - (int)Math.Floor(Math.Log10(Math.Abs(value))), 0, 12));

    private SpeedBand Describe(Sums sums, bool rising, double zero)
    {
        OrderCut Cut(OrderSums order, int index)
        {
            var measured = order.Measured * Complex.FromPolarCoordinates(1, (index + 1) * zero) / order.Count;
            var model = order.Model.At(index + 1, zero) / order.Count;
            var joints = order.Theory.Magnitude > Driveline.NoOrder * order.Count ? order.Theory.Phase : 0;
            float Lead(Complex value) =>
                (float)Math.Round(Direction * Units.Degrees(Math.IEEERemainder(value.Phase - joints, Math.Tau)), 1);
            var modelled = model.Magnitude > Driveline.NoOrder;
            return new(
                index + 1, (float)measured.Magnitude, modelled ? (float)model.Magnitude : 0, Lead(measured), modelled ? Lead(model) : 0);
        }

        float[] Cells(double[] powers) => sums.Spectra == 0
            ? []
            : Array.ConvertAll(powers, power => Rounded(Math.Sqrt(power / sums.Spectra)));

        var revolutions = sums.Orders[0].Count;
        return new(
            sums.Rpm / revolutions,
            rising,
            revolutions,
            [.. sums.Orders.TakeWhile(order => order.Count > 0).Select(Cut)],
            Cells(sums.ByHz[..HzCells]),
            Cells(sums.ByOrder));
    }

    private bool Transform(Frame frame)
    {
        var overview = frame.Overview;
        var twist = _twist.Resize(overview.Count);
        for (var i = 0; i < overview.Count; i++)
        {
            twist[0][i] = overview[BenchColumn.Output][i] - overview[BenchColumn.Input][i];
        }

        twist[1].Clear();
        transforms[overview.Count].Forward(twist[0], twist[1]);
        _spectra.Compute(twist[0], twist[1]);
        return true;
    }

    /// <summary>Each cell takes the squared amplitude of the strongest line in it.</summary>
    private void AddCells(double[] cells, double binsInCell, Frame frame)
    {
        var power = _spectra.First;
        for (var cell = 0; cell < cells.Length; cell++)
        {
            var strongest = 0.0;
            var last = Math.Min(power.Length - 1, Math.Round((cell + 0.5) * binsInCell));
            for (var k = (int)Math.Round((cell - 0.5) * binsInCell); k <= last; k++)
            {
                var gain = PowerSpectra.GainOfMeans(k, 2 * power.Length, frame.Size / (2 * power.Length));
                strongest = k < 0 ? 0 : Math.Max(strongest, _spectra.SquaredAmplitude(power[k]) / (gain * gain));
            }

            cells[cell] += strongest;
        }
    }

    private Sums SumsAt(double rpm, bool rising)
    {
        while (rpm >= Bands * _bandRpm)
        {
            _bandRpm *= 2;
            foreach (var bands in _bands)
            {
                for (var n = 0; n < Bands; n++)
                {
                    bands[n] = 2 * n < Bands ? Sums.Merged(bands[2 * n], bands[2 * n + 1]) : null;
                }
            }
        }

        return _bands[rising ? 1 : 0][(int)(rpm / _bandRpm)] ??= new();
    }

    /// <summary>Tells the way up from the way down.</summary>
    private struct Trend
    {
        // More than a motor wanders.
        private const double Turning = 0.015;

        private double _extreme;
        private bool _falling;

        public bool Rises(double rpm)
        {
            _falling ^= _falling ? rpm > (1 + Turning) * _extreme : rpm < (1 - Turning) * _extreme;
            _extreme = _falling ? Math.Min(rpm, _extreme) : Math.Max(rpm, _extreme);
            return !_falling;
        }
    }

    private readonly record struct OrderSums(long Count, Complex Measured, Complex Theory, ModelOrder Model)
    {
        public static OrderSums operator +(OrderSums one, OrderSums other) =>
            new(one.Count + other.Count, one.Measured + other.Measured, one.Theory + other.Theory, one.Model + other.Model);
    }

    private sealed class Sums
    {
        public double Rpm { get; set; }

        public int Spectra { get; set; }

        public OrderSums[] Orders { get; } = new OrderSums[SpeedBands.Orders];

        public double[] ByHz { get; } = new double[KeptHzCells];

        public double[] ByOrder { get; } = new double[OrderCells];

        /// <summary>Two neighbours as one band, whose cells of frequency are twice as wide.</summary>
        public static Sums? Merged(Sums? one, Sums? other)
        {
            var merged = one is null && other is null ? null : new Sums();
            merged?.Add(one);
            merged?.Add(other);
            return merged;
        }

        private void Add(Sums? narrow)
        {
            if (narrow is null)
            {
                return;
            }

            Rpm += narrow.Rpm;
            Spectra += narrow.Spectra;
            for (var i = 0; i < Orders.Length; i++)
            {
                Orders[i] += narrow.Orders[i];
            }

            for (var cell = 0; cell < KeptHzCells / 2; cell++)
            {
                ByHz[cell] += Math.Max(narrow.ByHz[2 * cell], narrow.ByHz[2 * cell + 1]);
            }

            for (var cell = 0; cell < OrderCells; cell++)
            {
                ByOrder[cell] += narrow.ByOrder[cell];
            }
        }
    }
}
