using System.Runtime.CompilerServices;
using Cardan.Core.Sampling;
using Cardan.Core.Signals;

namespace Cardan.Core.Comparison.Derivatives;

/// <summary>
/// Gives a frame's ω and ε. Each shaft's angle is split into its locked orders and a remainder. The remainder is differentiated in
/// the frequency domain, in the bands where it stands above the noise, and the orders by the chain rule.
/// </summary>
internal sealed class Differentiator
{
    /// <summary>A fixed filter's fall has this fraction of its cut-off as standard deviation, so it is flat to 70 % of it.</summary>
    public const double EdgesInFixedBand = 10;

    private readonly double? _bandwidthHz;
    private readonly TheoryOutput _theory;
    private readonly Transforms _transforms;
    private readonly BandChoice _choice;
    private readonly PowerSpectra _theorySpectra = new();
    private readonly (Band Input, Band Output, Band Theory) _bands = (new(), new(), new());
    private readonly (PassBands Output, PassBands Other) _filters = (new(), new());
    private readonly RowQueue _remainders = new(2);
    private readonly RowQueue _bins = new(2);
    private (ChannelNoise Input, ChannelNoise Output)? _noise;

    public Differentiator(double? bandwidthHz, TheoryOutput theory, Transforms transforms)
    {
        _bandwidthHz = bandwidthHz;
        _theory = theory;
        _transforms = transforms;
        _choice = new(transforms);
    }

    public LockedOrders Orders { get; } = new();

    /// <summary>Of the output's remainder and the input's.</summary>
    public PowerSpectra Spectra { get; } = new();

    /// <summary>The peaks of the output's remainder that are motion.</summary>
    public List<SpectralPeak> Peaks => _choice.Passed;

    /// <summary>The highest bin of the output that passes, in a band or as an order.</summary>
    public double CutOff { get; private set; }

    /// <summary>The highest bin of any series that passes.</summary>
    public double HighestBin { get; private set; }

    /// <summary>The standard deviation of the noise in the output's ε.</summary>
    public double EpsilonNoise { get; private set; }

    /// <summary>The variance of the twist that is neither noise, trend, nor locked to the shaft.</summary>
    public double TwistActivity { get; private set; }

    /// <summary>Takes the locked orders out, and finds the spectra and the noise of what is left.</summary>
    /// <param name="context">The frame itself, or a longer one around it to learn the orders from.</param>
    public void Transform(Frame frame, Frame context)
    {
        // The orders to keep depend on the noise, which shows only once they are out.
        var assumed = _noise ?? (ChannelNoise.Of(frame.Resolution.Input, frame), ChannelNoise.Of(frame.Resolution.Output, frame));
        if (_bandwidthHz is null)
        {
            Orders.Learn(context, assumed);
        }

        var noise = SpectraOf(frame, assumed);
        var buried = Orders.Input.MarkBuried(Spectra.Second, frame, noise.Input);
        buried |= Orders.Output.MarkBuried(Spectra.First, frame, noise.Output);
        if (buried || !noise.Input.IsLike(assumed.Input) || !noise.Output.IsLike(assumed.Output))
        {
            noise = SpectraOf(frame, noise);
        }

        _noise = noise;
    }

    /// <summary>Chooses the filters for the frame that was transformed, and keeps what they pass.</summary>
    public void Filter(Frame frame)
    {
        var noise = _noise!.Value;
        _choice.ForOutput(frame, Spectra, noise.Output, _remainders[0], Smooth, _filters.Output);
        OpenChanging(frame, Orders.Output, _filters.Output);
        var gains = Take(frame, _bands.Output, imaginary: false, _filters.Output);
        HighestBin = CutOff = Math.Max(_filters.Output.CutOff, Orders.Output.Highest * frame.Turns.Max);
        EpsilonNoise = NoiseOf(frame, gains, noise.Output.Variance);
        TwistActivity = ActivityOf(noise.Input.Variance + noise.Output.Variance);
        _choice.Beside(frame, Spectra.Second, noise.Input.Variance, frame.Resolution.Input, _filters.Output, _filters.Other);
        OpenChanging(frame, Orders.Input, _filters.Other);
        Take(frame, _bands.Input, imaginary: true, _filters.Other);
        if (_theory.HasRemainder)
        {
            AnalyseTheory(frame, noise.Output.Variance);
        }
    }

    /// <summary>Fills some of a power-of-two number of points over the frame.</summary>
    public void Differentiate(Rates rates, Range points)
    {
        var fft = _transforms[rates.Points];
        Band.Differentiate(fft, (_bands.Input, 0), (_bands.Input, 1), rates.Angle, rates.OmegaIn);
        Band.Differentiate(fft, (_bands.Input, 2), (_bands.Output, 1), rates.EpsilonIn, rates.Omega);
        if (_theory.HasRemainder)
        {
            Band.Differentiate(fft, (_bands.Theory, 1), (_bands.Theory, 2), rates.OmegaTheory, rates.EpsilonTheory);
        }
        else
        {
            rates.OmegaTheory[points].Clear();
            rates.EpsilonTheory[points].Clear();
        }

        Band.Differentiate(fft, (_bands.Output, 2), null, rates.Epsilon, rates.Spare);
        AddOrders(rates, points);
        _theory.AddJoints(rates, points);
    }

    private static void OpenChanging(Frame frame, RunningOrders orders, PassBands filter)
    {
        for (var k = 1; k <= RunningOrders.Count; k++)
        {
            if (orders.IsChanging(k))
            {
                filter.Open(k * frame.Turns.Min - 2 * PassBands.Edge, k * frame.Turns.Max + 2 * PassBands.Edge);
            }
        }
    }

    private (ChannelNoise Input, ChannelNoise Output) SpectraOf(Frame frame, (ChannelNoise Input, ChannelNoise Output) noise)
    {
        var remainders = _remainders.Resize(frame.Size);
        var bins = _bins.Resize(frame.Size);
        Orders.Input.Keep(noise.Input);
        Orders.Output.Keep(noise.Output);
        var inputLeft = frame.IsEven ? bins[1] : remainders[1];
        TakeOrdersOut(frame.Rows[BenchColumn.Input], frame.Rows[BenchColumn.Output], inputLeft, remainders[0]);
        frame.ToGrid(remainders[0], bins[0]);
        frame.ToGrid(inputLeft, bins[1]);
        _bands.Output.Detrend(bins[0], frame.Period);
        _bands.Input.Detrend(bins[1], frame.Period);
        _transforms[frame.Size].Forward(bins[0], bins[1]);
        Spectra.Compute(bins[0], bins[1]);
        return (
            ChannelNoise.Of(frame.Resolution.Input, frame, Spectra.Second),
            ChannelNoise.Of(frame.Resolution.Output, frame, Spectra.First));
    }

    private void AnalyseTheory(Frame frame, double noise)
    {
        _theory.Remainder(frame.Rows, _remainders[1]);
        frame.ToGrid(_remainders[1], _bins[0]);
        _bins[1].Clear();
        _bands.Theory.Detrend(_bins[0], frame.Period);
        _transforms[frame.Size].Forward(_bins[0], _bins[1]);
        _theorySpectra.Compute(_bins[0], _bins[1]);
        var floor = Math.Max(noise, PowerSpectra.Floor(_theorySpectra.First));
        _choice.Beside(frame, _theorySpectra.First, floor, 0, _filters.Output, _filters.Other);
        Take(frame, _bands.Theory, imaginary: false, _filters.Other);
    }

    private ReadOnlySpan<double> Take(Frame frame, Band band, bool imaginary, PassBands filter)
    {
        if (_bandwidthHz * frame.Seconds is { } cutOff)
        {
            filter.Reset(frame.Size, cutOff, Math.Max(PassBands.Edge, Math.Min(cutOff, 0.35 * frame.Size) / EdgesInFixedBand));
        }

        var gains = filter.Gains();
        band.Take(_bins[0], _bins[1], imaginary, gains);
        HighestBin = Math.Max(HighestBin, filter.CutOff);
        return gains;
    }

    private void Smooth(Span<double> into, Span<double> spare)
    {
        _bands.Output.Take(_bins[0], _bins[1], imaginary: false, _filters.Output.Gains());
        Band.Differentiate(_transforms[into.Length], (_bands.Output, 0), null, into, spare);
    }

    private double ActivityOf(double noise)
    {
        var sum = 0.0;
        var twist = Peaks.Count > 0 ? Spectra.Difference(Peaks.Max(peak => peak.Last) + 1) : [];
        foreach (var peak in Peaks)
        {
            for (var k = Math.Max(peak.First, 2 * PowerSpectra.Lobe); k <= peak.Last; k++)
            {
                // One bin of noise in 400 passes.
                sum += twist[k] > 6 * noise ? twist[k] : 0;
            }
        }

        return Spectra.Variance(sum);
    }

    private double NoiseOf(Frame frame, ReadOnlySpan<double> gains, double variance)
    {
        var sum = 0.0;
        for (var k = 1; k < gains.Length; k++)
        {
            var gain = gains[k] * k * k;
            sum += gain * gain;
        }

        var inBins = 2 * variance * sum / frame.Size + Orders.Output.EpsilonVariance * Math.Pow(frame.Turns.Max, 4);
        return Math.Sqrt(inBins) * Math.Pow(Math.Tau / frame.Seconds, 2);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeOrdersOut(ReadOnlySpan<double> input, ReadOnlySpan<double> output, Span<double> inputLeft, Span<double> outputLeft)
    {
        var (ofInput, ofOutput) = (Orders.Input.Table, Orders.Output.Table);
        for (var i = 0; i < input.Length; i++)
        {
            var place = ofInput.PlaceOf(input[i]);
            inputLeft[i] = input[i] - ofInput.ValueAt(place);
            outputLeft[i] = output[i] - ofOutput.ValueAt(place);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddOrders(Rates rates, Range points)
    {
        var angle = rates.Angle[points];
        var omegaIn = rates.OmegaIn[points];
        var epsilonIn = rates.EpsilonIn[points];
        var omega = rates.Omega[points];
        var epsilon = rates.Epsilon[points];
        var (ofInput, ofOutput) = (Orders.Input.Table, Orders.Output.Table);
        for (var i = 0; i < angle.Length; i++)
        {
            // The ripple is a function of the reading that it is part of, so the reading is found by a Newton step.
            var (ripple, slope, curvature) = ofInput.At(angle[i]);
            angle[i] += ripple / (1 - slope);
            (_, slope, curvature) = ofInput.At(angle[i]);
            omegaIn[i] /= 1 - slope;
            epsilonIn[i] = (epsilonIn[i] + curvature * omegaIn[i] * omegaIn[i]) / (1 - slope);
            (_, slope, curvature) = ofOutput.At(angle[i]);
            omega[i] += slope * omegaIn[i];
            epsilon[i] += slope * epsilonIn[i] + curvature * omegaIn[i] * omegaIn[i];
        }
    }
}
