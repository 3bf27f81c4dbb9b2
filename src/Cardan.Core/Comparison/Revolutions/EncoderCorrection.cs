using System.Numerics;
using Cardan.Core.Sampling;
using Cardan.Core.Signals;
using Cardan.Core.Timing;

namespace Cardan.Core.Comparison.Revolutions;

/// <summary>
/// Takes a calibration out of the output angle, where the encoders still stand as they did. Unless that is certain, the first
/// turn is spent on finding out: a calibration at the wrong phase would add the error that it should remove.
/// </summary>
internal sealed class EncoderCorrection(BenchSetup setup, Calibration calibration, bool shaftsShareSource, IRowStage next) : IRowStage
{
    private const double Sigmas = 3.5;

    private static readonly double OffsetTolerance = Units.Radians(2);

    // An order that the calibration could not tell from its noise would only add that noise, which ε magnifies.
    private readonly Complex[] _orders =
    [
        .. Enumerable.Range(1, HarmonicFit.HighestOrder).Select(k => calibration.Orders
            .Where(order => order.Order == k && order.AmplitudeRad > Sigmas * order.StdErrorRad)
            .Aggregate(Complex.Zero, (sum, order) => sum + Complex.FromPolarCoordinates(order.AmplitudeRad, order.PhaseRad))),
    ];

    private readonly HarmonicFit _fit = new(1);
    private (double Time, double Angle)? _origin;
    private int _filled;
    private bool? _holds;

    /// <summary>Whether it was taken out of any turn.</summary>
    public bool Applied { get; private set; }

    /// <summary>Why it was left out of some or all of the run.</summary>
    public string? Refusal { get; private set; }

    public void Add(Rows rows)
    {
        if (_holds is null)
        {
            var watched = Watch(rows);
            if (watched > 0)
            {
                next.Add(rows.Slice(0, watched));
            }

            if (watched == rows.Count)
            {
                return;
            }

            rows = rows.Slice(watched, rows.Count - watched);
            Decide(Math.Tau / (rows[BenchColumn.Time][0] - _origin!.Value.Time));
        }

        if (_holds is true)
        {
            Correct(rows[BenchColumn.Input], rows[BenchColumn.Output]);
        }

        next.Add(rows);
    }

    public void End(Break cause)
    {
        _origin = cause == Break.Skip ? _origin : null;
        var inputMoved = cause.HasFlag(Break.InputZeroLost) || cause.HasFlag(Break.InputIndexed);
        _holds = inputMoved || (cause.HasFlag(Break.OffsetLost) && shaftsShareSource) ? null : _holds;
        next.End(cause);
    }

    /// <summary>Returns how many rows come before the end of the first turn.</summary>
    private int Watch(Rows rows)
    {
        var input = rows[BenchColumn.Input];
        var output = rows[BenchColumn.Output];
        var time = rows[BenchColumn.Time];
        for (var row = 0; row < rows.Count; row++)
        {
            // Waiting at one angle must not outweigh the rest of the turn.
            if (_origin is null
                || (Math.Abs(input[row] - _origin.Value.Angle) < 3 * setup.Input.Count && time[row] - _origin.Value.Time > 0.1))
            {
                (_origin, _filled) = ((time[row], input[row]), 0);
                _fit.Clear();
            }

            if (Math.Abs(input[row] - _origin.Value.Angle) >= Math.Tau)
            {
                return row;
            }

            (_fit.Angles[_filled], _fit.Values(0)[_filled]) = (Units.WithinTurn(input[row]), output[row] - input[row]);
            if (++_filled == HarmonicFit.Batch)
            {
                _fit.Add(_filled);
                _filled = 0;
            }
        }

        return rows.Count;
    }

    private void Decide(double omega)
    {
        Span<Complex> seen = stackalloc Complex[4];
        seen.Clear();
        _fit.Add(_filled);
        _fit.Prepare(seen.Length);
        var moved = Math.Abs(Math.IEEERemainder(_fit.Solve(0, seen) - calibration.OffsetRad, Math.Tau));
        var sameOffset = moved <= OffsetTolerance + seen[1].Magnitude + (shaftsShareSource ? 0 : 2 * TimeBase.AlignmentError * omega);

        // Counters that are zeroed together always have an offset near 0, so only the run-out can show where they started.
        // It must stand clear of the noise in one turn, and then match to a tenth.
        var noise = Sigmas * double.Hypot(setup.Input.Count, setup.Output.Count) / Math.Sqrt(6 * _fit.Count);
        var sameZero = _orders[0].Magnitude > 2 * noise
            ? (seen[0] - _orders[0]).Magnitude <= Math.Max(noise, (0.1 + seen[1].Magnitude) * _orders[0].Magnitude)
            : shaftsShareSource && Math.Abs(Math.IEEERemainder(calibration.OffsetRad, Math.Tau)) > 5 * OffsetTolerance;
        _holds = setup.Input.KeepsZero ? sameOffset || !setup.Output.KeepsZero : sameOffset && sameZero;
        if (_holds is true)
        {
            Applied = true;
            next.End(Break.Hole | Break.OffsetLost);
        }
        else
        {
            Refusal = setup.Input.KeepsZero
                ? FormattableString.Invariant(
                    $"the encoders have moved by {Units.Degrees(moved):0.#}° against each other since it was made. Calibrate again")
                : "nothing shows that the input encoder still has the zero that it had then, " +
                    "and an incremental encoder loses it with its power. " +
                    "Calibrate again without switching off, or set Channels.Input.KeepsZero for an absolute or index-referenced encoder";
        }
    }

    private void Correct(ReadOnlySpan<double> input, Span<double> output)
    {
        for (var i = 0; i < input.Length; i++)
        {
            var (turn, sum) = (Complex.FromPolarCoordinates(1, input[i]), Complex.Zero);
            for (var k = _orders.Length - 1; k >= 0; k--)
            {
                sum = (sum + _orders[k]) * turn;
            }

            output[i] -= sum.Imaginary;
        }
    }
}
