using System.Runtime.CompilerServices;
using Cardan.Core.Sampling;
using Cardan.Core.Signals;

namespace Cardan.Core.Comparison.Derivatives;

/// <summary>
/// Opens a filter at each peak of a frame's spectrum that is motion. At a nearly steady number of counts in a sample, quantisation
/// makes peaks too, of up to a third of a count. So a peak that weak is held against those that quantising the filtered motion makes.
/// </summary>
internal sealed class BandChoice(Transforms transforms)
{
    // Of the quantisation's whole variance: a stronger peak cannot be made by it.
    private const double Certain = 1.2;

    // The made-up quantisation gets a peak's power right to about a factor of two.
    private const double AboveSpurs = 3;
    private const int Rounds = 3;

    // Making up the quantisation doubles a frame's cost. At higher rates spurs are spread so thinly that order 2 is safe.
    private const double HighRateHz = 6000;
    private const double RareHz = 500;
    private const int FramesToACheck = 8;

    private readonly List<SpectralPeak> _peaks = [];
    private readonly List<SpectralPeak> _doubtful = [];
    private readonly List<SpectralPeak> _waiting = [];
    private readonly RowQueue _work = new(3);
    private readonly PowerSpectra _spurs = new();
    private readonly List<(double FromHz, double ToHz)> _before = [];
    private double _seconds;
    private int _framesUnchecked;

    /// <summary>The output's peaks that were passed.</summary>
    public List<SpectralPeak> Passed { get; } = [];

    /// <param name="remainder">The output less its locked orders, for each row.</param>
    /// <param name="smooth">Writes that remainder through the filter so far, on the grid. It may overwrite the second span.</param>
    public void ForOutput(
        Frame frame,
        PowerSpectra spectra,
        ChannelNoise noise,
        ReadOnlySpan<double> remainder,
        Action<Span<double>, Span<double>> smooth,
        PassBands filter)
    {
        _before.Clear();
        _before.AddRange(Passed.Concat(_waiting).Select(peak => (peak.First / _seconds, peak.Last / _seconds)));
        _seconds = frame.Seconds;
        Passed.Clear();
        _waiting.Clear();
        _doubtful.Clear();
        Start(frame, spectra.First, noise.Floor, filter);

        // The strongest of the lines at the even orders has up to a dozen times their mean power.
        var inLines = noise.InLines ? noise.Variance * 12 * 4 * frame.Turns.Max / frame.Size : 0;
        foreach (var peak in _peaks)
        {
            var variance = spectra.Variance(peak.Excess);
            if (IsHarmless(peak, frame) || variance > Explained(double.Hypot(frame.Resolution.Output, frame.HiddenStep), frame))
            {
                Pass(peak, filter);
            }
            else if (variance > Explained(frame.HiddenStep, frame) + inLines)
            {
                _doubtful.Add(peak);
            }
        }

        // A shaft seldom rings so high, so new peaks there are checked only now and then.
        var rare = _doubtful.TrueForAll(peak => peak.First > RareHz * _seconds && !IsKnown(peak));
        if (rare && ++_framesUnchecked % FramesToACheck != 0)
        {
            return;
        }

        // A real vibration moves the spurs, so the weaker peaks wait until they are made again with the strongest.
        for (var round = 0; round < Rounds && _doubtful.Count > 0; round++)
        {
            Quantise(frame, remainder, smooth);
            var real = _doubtful.FindAll(peak => IsAboveSpurs(peak, noise.Floor, frame));
            _waiting.AddRange(real.Where(peak => MustRecur(peak, frame)));
            real.RemoveAll(peak => MustRecur(peak, frame));
            if (real.Count == 0)
            {
                PassSkirts(noise.Floor, filter);
                return;
            }

            var enough = round == 0 ? 0.3 * real.Max(peak => peak.Excess) : 0;
            real.FindAll(peak => peak.Excess >= enough).ForEach(peak => Pass(peak, filter));
        }
    }

    /// <summary>For the input or the theory. A weak peak of theirs is motion where the output has it too.</summary>
    /// <param name="resolution">0 for a series that is not quantised.</param>
    public void Beside(Frame frame, ReadOnlySpan<double> power, double noise, double resolution, PassBands output, PassBands filter)
    {
        Start(frame, power, noise, filter);
        foreach (var peak in _peaks)
        {
            if (IsHarmless(peak, frame) || output.Passes(peak.Middle) || 2 * peak.Excess / frame.Size > Explained(resolution, frame))
            {
                filter.Open(peak.From, peak.To);
            }
        }
    }

    private static double ReferenceOf(Frame frame) => Math.Max(2 * frame.Turns.Max, 2 * PassBands.Lowest);

    // Under order 2, even a false peak adds less to ε than the noise in the orders does.
    private static bool IsHarmless(SpectralPeak peak, Frame frame) =>
        peak.Last < Math.Max(PassBands.Lowest, (frame.Size > HighRateHz * frame.Seconds ? 3 : 1.5) * frame.Turns.Min);

    /// <summary>The most variance that quantisation and errors of time can put in one peak. Each makes a sawtooth.</summary>
    /// <remarks>That of time is one tone, so noise that is in phase with it may double its power.</remarks>
    private static double Explained(double resolution, Frame frame) =>
        Certain * (frame.NoiseGain * resolution * resolution
            + 2.5 * Math.Pow(Math.Max(frame.Noise.Rounding, frame.Noise.Roughness), 2)) / 12;

    private void Start(Frame frame, ReadOnlySpan<double> power, double noise, PassBands filter)
    {
        filter.Reset(frame.Size);
        SpectralPeak.Find(power, noise, ReferenceOf(frame), _peaks);
    }

    private void Pass(SpectralPeak peak, PassBands filter)
    {
        Passed.Add(peak);
        _doubtful.Remove(peak);
        filter.Open(peak.From, peak.To);
    }

    /// <summary>A skirt of what passes is worth passing too, where it holds about as much motion as noise.</summary>
    private void PassSkirts(double noise, PassBands filter)
    {
        bool IsSkirt(SpectralPeak peak)
        {
            var width = peak.Last - peak.First + 1;

            // One piece's made-up power scatters too much to go by.
            var around = _spurs.First[Math.Max(0, peak.First - 2 * width)..Math.Min(_spurs.First.Length, peak.Last + 1 + 2 * width)];
            var made = Math.Max(0, Math.Max(Robust.Mean(around), Robust.Mean(_spurs.First.Slice(peak.First, width))) - noise);
            return (filter.Passes(peak.First - 1) || filter.Passes(peak.Last + 1)) && peak.Excess / width > 0.9 * noise + AboveSpurs * made;
        }

        while (_doubtful.FindIndex(IsSkirt) is >= 0 and var index)
        {
            Pass(_doubtful[index], filter);
        }
    }

    private bool IsKnown(SpectralPeak peak) =>
        _before.Exists(band => band.FromHz <= peak.Middle / _seconds && peak.Middle / _seconds <= band.ToHz);

    /// <summary>A tone of a spur's usual size, past order 8, would be the highest ε of the run. One frame does not prove it.</summary>
    private bool MustRecur(SpectralPeak peak, Frame frame)
    {
        var steps = Math.Sqrt(4 * peak.Excess / frame.Size) / frame.Resolution.Output;
        var isTone = peak.Last - peak.First <= 3 * PowerSpectra.Lobe;
        return isTone && steps is > 0.05 and < 0.12 && peak.Middle > 4 * ReferenceOf(frame) && !IsKnown(peak);
    }

    /// <summary>Spurs come in lines as far apart as order 2, and a small error in the motion shifts power from one to the next.</summary>
    private bool IsAboveSpurs(SpectralPeak peak, double noise, Frame frame)
    {
        var power = _spurs.First;
        var width = peak.Last - peak.First + 1;

        // Spurs move with the speed's wander, and a vibration stays. So one that passed in the last frame need only beat its own bins.
        var known = IsKnown(peak);
        var reach = PowerSpectra.Lobe + (known ? 0 : (int)(2 * frame.Turns.Max));
        var (first, last) = (Math.Max(0, peak.First - reach), Math.Min(power.Length - 1, peak.Last + reach));

        // Noise alone makes such sums too.
        var (sum, strongest) = (0.0, 1.5 * Math.Sqrt(2 * width) * noise);
        for (var k = first; k <= last; k++)
        {
            sum += power[k] - noise - (k - width >= first ? power[k - width] - noise : 0);
            strongest = Math.Max(strongest, sum);
        }

        // A false peak costs more the higher it is.
        return peak.Excess > (AboveSpurs + (known ? 0 : 0.5) * Math.Log(Math.Max(1, peak.Middle / ReferenceOf(frame)))) * strongest;
    }

    /// <summary>Finds the spectrum of the error that the output's encoder would make on the motion known so far.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Quantise(Frame frame, ReadOnlySpan<double> remainder, Action<Span<double>, Span<double>> smooth)
    {
        var work = _work.Resize(frame.Size);
        var readings = frame.Rows[BenchColumn.Output];
        var errors = work[2];
        smooth(work[0], work[1]);
        for (var row = 0; row < errors.Length; row++)
        {
            var steps =
                (frame.AtRow(work[0], row) - remainder[row] + readings[row] - readings[errors.Length / 2]) / frame.Resolution.Output;
            errors[row] = (Math.Round(steps) - steps) * frame.Resolution.Output;
        }

        frame.ToGrid(errors, work[0]);
        work[1].Clear();
        transforms[frame.Size].Forward(work[0], work[1]);
        _spurs.Compute(work[0], work[1]);
    }
}
