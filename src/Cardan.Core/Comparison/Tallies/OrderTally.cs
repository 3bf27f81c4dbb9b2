using System.Numerics;
using Cardan.Core.Comparison.Revolutions;
using Cardan.Core.Signals;

namespace Cardan.Core.Comparison.Tallies;

/// <summary>
/// Averages the orders of turns that share one zero. Standard errors come from the scatter between batches of consecutive turns,
/// so they hold for noise that is neither white nor known. Batches double in length as they fill, which bounds memory.
/// </summary>
internal sealed class OrderTally(double? configuredZero)
{
    private const int MaxBatches = 64;
    private const int LongBatches = 8;
    private const int Orders = HarmonicFit.HighestOrder;

    private readonly Sums[] _batches = new Sums[MaxBatches * Orders];
    private readonly ZeroFit _zero = new();
    private readonly RepeatTally _repeats = new();
    private long _batchTurns = 1;
    private long _turns;
    private double _inverseSamples;
    private (double Input, double Output) _resolutions;

    public void Add(MeasuredRevolution revolution)
    {
        if (_turns == MaxBatches * _batchTurns)
        {
            for (var i = 0; i < _batches.Length; i++)
            {
                var first = i / Orders * 2 * Orders + i % Orders;
                _batches[i] = first < _batches.Length ? _batches[first].Plus(_batches[first + Orders]) : default;
            }

            _batchTurns *= 2;
        }

        var batch = _batches.AsSpan((int)(_turns++ / _batchTurns) * Orders);
        for (var i = 0; i < revolution.Measured.Length; i++)
        {
            var bySkew = (i + 1) * revolution.Omega * revolution.InputRipple[i];
            batch[i] =
                batch[i].Plus(new(1, revolution.Rigid(i), revolution.Theory[i], revolution.Measured[i], revolution.Model(i), bySkew));
        }

        _inverseSamples += 1.0 / revolution.Samples;
        _resolutions = (_resolutions.Input + revolution.Resolution.Input, _resolutions.Output + revolution.Resolution.Output);
        _zero.Add(revolution);
        _repeats.Add(revolution, QuantisationOf(revolution.Samples));
    }

    public OrderEstimates Estimate()
    {
        var fitted = _zero.Solve(configuredZero ?? Math.PI / 2);
        List<OrderEstimate> orders = [];
        for (var i = 0; i < Orders; i++)
        {
            Sums[] batches = [.. Enumerable.Range(0, MaxBatches).Select(n => _batches[n * Orders + i]).Where(batch => batch.Turns > 0)];
            if (batches.Length > 0)
            {
                orders.Add(Estimate(batches, i + 1, fitted ?? 0, configuredZero ?? fitted ?? 0));
            }
        }

        return new([.. orders], configuredZero, fitted, _turns);
    }

    private OrderEstimate Estimate(Sums[] batches, int order, double fittedZero, double zero)
    {
        var (bestShift, shift) = (Complex.FromPolarCoordinates(1, order * fittedZero), Complex.FromPolarCoordinates(1, order * zero));
        var all = batches.Aggregate((a, b) => a.Plus(b));

        // What the model itself does from batch to batch, as a joint swings, is no noise.
        Complex Miss(Sums sums) => sums.Rigid - sums.Theory / bestShift;

        var along = Complex.FromPolarCoordinates(1, -all.Rigid.Phase);
        var misses = batches.Select(batch => along * (Miss(batch) - Miss(all) * batch.Turns / all.Turns) / all.Turns).ToArray();
        var eighths = batches.Chunk(Math.Max(4, batches.Length / LongBatches))
            .Where((chunk, n) => n == 0 || chunk.Length >= 4)
            .Select(chunk => chunk.Aggregate((a, b) => a.Plus(b)))
            .Select(sums => sums.Rigid.Magnitude / sums.Turns)
            .ToArray();
        return new(
            shift * all.Rigid / all.Turns,
            all.Theory / all.Turns,
            StandardError([.. misses.Select(miss => miss.Real)], all.Turns),
            StandardError([.. misses.Select(miss => miss.Imaginary)], all.Turns),
            all.Turns)
        {
            Measured = shift * all.Measured / all.Turns,
            Predicted = all.Model.At(order, zero) / all.Turns,
            BySkew = all.BySkew.Magnitude / all.Turns,
            Span = (eighths.Min(), eighths.Max()),
        };
    }

    private static double Scatter(double[] misses)
    {
        // Student's t over the normal quantile, at 95 %, so that ±1.96 errors hold with few batches too.
        var v = 1.0 / (misses.Length - 1);
        return Math.Sqrt(misses.Sum(miss => miss * miss) * misses.Length * v) * (1 + v * (1.21 + v * (1.44 + v * (1.3 + v * 1.53))));
    }

    private double StandardError(double[] misses, long turns)
    {
        var samples = _turns / _inverseSamples;
        var ofOneTurn = QuantisationOf(samples);
        var ofQuantisation = ofOneTurn / Math.Sqrt(turns);
        if (misses.Length < 2)
        {
            return ofQuantisation;
        }

        // A vibration cancels between neighbouring batches, which longer ones show.
        var scatter = Scatter(misses);
        if (misses.Length >= 3 * LongBatches)
        {
            var longer = Scatter(
                [.. misses.Index().GroupBy(miss => miss.Index * LongBatches / misses.Length, miss => miss.Item)
                    .Select(batch => batch.Sum())]);
            scatter = longer < 0.7 * scatter ? Math.Max(longer, Math.Min(scatter, 2 * ofQuantisation)) : scatter;
        }

        // A repeated quantisation error does not average out. It may repeat each half turn too, as the joint does.
        var countsPerSample = Math.Tau * _turns / Math.Max(_resolutions.Input, _resolutions.Output) / samples;
        var repeated = Math.Sqrt(2 * _repeats.Pairs) / _turns * ofOneTurn * Math.Min(1, countsPerSample);
        return Math.Max(scatter, repeated);
    }

    /// <summary>The standard error that whole counts give an order of one turn.</summary>
    private double QuantisationOf(double samples) =>
        double.Hypot(_resolutions.Input, _resolutions.Output) / _turns / Math.Sqrt(6 * samples);

    private readonly record struct Sums(long Turns, Complex Rigid, Complex Theory, Complex Measured, ModelOrder Model, Complex BySkew)
    {
        public Sums Plus(Sums other) => new(
            Turns + other.Turns,
            Rigid + other.Rigid,
            Theory + other.Theory,
            Measured + other.Measured,
            Model + other.Model,
            BySkew + other.BySkew);
    }
}
