using System.Numerics;
using System.Runtime.CompilerServices;
using Cardan.Core.Comparison.Tallies;
using Cardan.Core.Signals;
using static Cardan.Core.Comparison.Identification.ShaftParameter;

namespace Cardan.Core.Comparison.Identification;

/// <summary>
/// The shaft's equation of motion over one excerpt, in the bins that hold motion: (1 + lag·d/dt)·dead(θ − ψ) = compliance·ψ''.
/// Each miss is divided by what both encoders' noise would make of it. Plain regression would be biased where the motion is weak.
/// </summary>
internal sealed class TwistEquation
{
    // The joints' orders 2, 4, 6 and 8.
    private const int Harmonics = 4;

    // Lower bins hold the trend.
    private const int FirstBin = 6;

    // Times the noise, which one bin in 160,000 reaches by chance.
    private const double Significant = 12;

    // Averaging rows and the sampled derivative are right to about this share of the motion.
    private const double ModelError = 1e-3;

    // The share of the time for which a rattling shaft carries torque, and so the encoders' noise.
    private const double UsualContact = 0.5;

    private readonly Excerpt _excerpt;
    private readonly Fft _fft;
    private readonly double _since;
    private readonly double _toUnitNoise;
    private readonly double[] _error;
    private readonly Complex[] _turns;
    private readonly Complex[] _inputBins;
    private readonly Complex[] _errorBins;
    private readonly (Complex[] Sin, Complex[] Cos)[] _jointBins = new (Complex[], Complex[])[Harmonics];
    private readonly List<Bin> _bins = [];
    private readonly int[] _needed;
    private readonly Complex[] _misses;
    private readonly Complex[] _twist;
    private readonly (double[] Re, double[] Im) _play;
    private (Complex Second, double Delay, double Centre, double Play) _playFor;

    /// <param name="runOut">Order 1 of output minus input, which is the encoders' and not the shaft's.</param>
    /// <param name="accuracy">The largest false order that the encoders can make.</param>
    public TwistEquation(Excerpt excerpt, Transforms transforms, double origin, Complex runOut, double accuracy)
    {
        var size = excerpt.Input.Length;
        _excerpt = excerpt;
        _fft = transforms[size];
        _since = excerpt.Start - origin;
        _toUnitNoise = 1 / Math.Sqrt(PowerSpectra.WindowPower * size);
        _turns = Array.ConvertAll(excerpt.Input, angle => Complex.FromPolarCoordinates(1, angle));
        _error = [.. excerpt.Error.Select((error, i) => error - (runOut * _turns[i]).Imaginary)];
        double[] input = [.. excerpt.Input];
        new Band().Detrend(input, 1);
        (_inputBins, _errorBins) = Transform(input, [.. _error]);
        ChooseBins(accuracy, runOut.Magnitude);
        _needed = [.. _bins.SelectMany(bin => Enumerable.Range(bin.Number - 2, 5)).Distinct()];
        TransformJoints();
        _misses = new Complex[size / 2];
        _twist = new Complex[size / 2];
        _play = (new double[size], new double[size]);
    }

    /// <summary>Two for each bin.</summary>
    public int Count => 2 * _bins.Count;

    public Excerpt Excerpt => _excerpt;

    /// <summary>The frequency, in rad/s, and the power over the noise of the strongest twist that is not at an order.</summary>
    public (double Omega, double Power) StrongestFree => _bins.Where(bin => !bin.AtOrder)
        .Select(bin => (OmegaOf(bin.Number), Power(_errorBins, bin.Number) / bin.Output))
        .DefaultIfEmpty()
        .MaxBy(bin => bin.Item2);

    /// <summary>Writes the real and imaginary miss of each bin, scaled so that noise alone gives each a mean square of a half.</summary>
    /// <param name="start">Where the search began. With a play it sets the scale, or else a shaft that never touches would fit
    /// best.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Misses(ShaftModel model, ShaftModel start, Span<double> into)
    {
        var second = model.Second * (1 + model[Growth] * _since);
        var playing = model[Play] != 0;
        if (playing)
        {
            FindPlay(second, model);
        }

        var (delay, lag, compliance) = (model[Delay], model[Lag], model[Compliance]);
        Span<Complex> joints = stackalloc Complex[Harmonics];
        for (var n = 0; n < Harmonics; n++)
        {
            joints[n] = n == 0 ? second : joints[n - 1] * second * n / (n + 1);
        }

        foreach (var k in _needed)
        {
            var omega = OmegaOf(k);
            var (sin, cos) = delay == 0 ? (0, 1) : Math.SinCos(omega * delay);
            var output = (_inputBins[k] + _errorBins[k]) * new Complex(cos, sin);
            var twist = _inputBins[k] - output - (playing ? new Complex(_play.Re[k], _play.Im[k]) : 0);
            for (var n = 0; n < Harmonics; n++)
            {
                twist += joints[n].Real * _jointBins[n].Sin[k] + joints[n].Imaginary * _jointBins[n].Cos[k];
            }

            _twist[k] = twist;
            _misses[k] = new Complex(1, omega * lag) * twist + compliance * omega * omega * output;
        }

        var (scale, contact) = playing ? (start, UsualContact) : (model, 1);
        var toStart = scale[Compliance] == compliance ? 1 : scale[Compliance] / compliance;
        for (var n = 0; n < _bins.Count; n++)
        {
            var (k, input, output, _) = _bins[n];
            var (damper, inertia) = (OmegaOf(k) * scale[Lag], scale[Compliance] * OmegaOf(k) * OmegaOf(k));
            var spring = contact * (1 + damper * damper);
            var variance = spring * input + (spring - 2 * contact * inertia + inertia * inertia) * output;
            var miss = Windowed(_misses, k) * (toStart / Math.Sqrt(variance + 1e-30));
            (into[2 * n], into[2 * n + 1]) = (miss.Real, miss.Imaginary);
        }
    }

    /// <summary>The twist at each point, if the joints have this order 2.</summary>
    public IEnumerable<double> Twist(Complex second) => Enumerable.Range(0, _error.Length).Select(i => TwistAt(i, second));

    /// <summary>Sums that give a sensor's torque over the spring's twist, for the model that was last tried.</summary>
    public (double Product, double TwistSquared, double TorqueSquared) TorqueOverTwist(double lag)
    {
        var sums = (Product: 0.0, TwistSquared: 0.0, TorqueSquared: 0.0);
        if (_excerpt.Torque is not { } readings || !Array.TrueForAll(readings, double.IsFinite))
        {
            return sums;
        }

        var torques = Transform([.. readings], new double[readings.Length]).First;
        foreach (var bin in _bins)
        {
            var twist = Windowed(_twist, bin.Number) * new Complex(1, OmegaOf(bin.Number) * lag);
            var torque = Windowed(torques, bin.Number);
            if (Math.Pow(twist.Magnitude, 2) > 100 * (bin.Input + bin.Output))
            {
                sums.Product += (torque * Complex.Conjugate(twist)).Real;
                sums.TwistSquared += Math.Pow(twist.Magnitude, 2);
                sums.TorqueSquared += Math.Pow(torque.Magnitude, 2);
            }
        }

        return sums;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double OmegaOf(int bin) => bin * (Math.Tau / _excerpt.Seconds);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double TwistAt(int i, Complex second)
    {
        var term = second * _turns[i] * _turns[i];
        return (term * (1 + term * (0.5 + term * (1.0 / 3 + term * 0.25)))).Imaginary - _error[i];
    }

    /// <summary>Finds the bins of the twist that lies within the play.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindPlay(Complex second, ShaftModel model)
    {
        var wanted = (second, Delay: model[Delay], Centre: model[PlayCentre], Play: Math.Abs(model[Play]));
        if (wanted == _playFor)
        {
            return;
        }

        _playFor = wanted;
        var (input, size) = (_excerpt.Input, _error.Length);
        var perStep = wanted.Delay * size / _excerpt.Seconds / 2;

        // The edges are rounded by the noise, so that the misses change smoothly with them.
        var blur = Math.Pow(_excerpt.Resolution.Output, 2) / 12 / _excerpt.Rows;
        for (var i = 0; i < size; i++)
        {
            var (before, after) = (Math.Max(0, i - 1), Math.Min(size - 1, i + 1));
            var twist = TwistAt(i, second) - wanted.Centre - perStep * (input[after] - input[before] + _error[after] - _error[before]);
            var (above, below) = (twist - wanted.Play / 2, twist + wanted.Play / 2);
            var (toUpper, toLower) = (Math.Sqrt(above * above + blur), Math.Sqrt(below * below + blur));
            _play.Re[i] = (toLower - toUpper) / 2;
        }

        Array.Clear(_play.Im);
        _fft.Forward(_play.Re, _play.Im);
    }

    private void ChooseBins(double accuracy, double runOut)
    {
        var size = _error.Length;
        Complex[] outputBins = [.. _inputBins.Select((bin, k) => bin + _errorBins[k])];
        double Noise(Complex[] bins, double resolution) => Math.Max(
            resolution * resolution / 12 / _excerpt.Rows,
            PowerSpectra.Floor([.. Enumerable.Range(FirstBin, size / 2 - 2 * FirstBin).Select(k => Power(bins, k))]));

        var (input, output) = (Noise(_inputBins, _excerpt.Resolution.Input), Noise(outputBins, _excerpt.Resolution.Output));
        var (min, max) = _excerpt.Turns;
        for (var k = FirstBin; k < 0.45 * size; k++)
        {
            bool Near(double order) => k >= order * min - PowerSpectra.Lobe && k <= order * max + PowerSpectra.Lobe;
            var power = Power(outputBins, k);
            if (power > Significant * output || (Near(2) && Power(_inputBins, k) > Significant * input))
            {
                // The encoders' own errors stand at the orders. That at order 2 is part of the joints'.
                var order = Math.Max(1, Math.Round(2 * k / (min + max)));
                var own = Near(2) || !Near(order) ? 0 : order == 1 ? Math.Max(accuracy, runOut / 4) : accuracy / order;
                var line = own * own * size / 8;
                _bins.Add(new(k, input + line, output + line + ModelError * ModelError * power, Near(order)));
            }
        }
    }

    /// <summary>Under a sin⁴ window, scaled so that white noise has its variance as the mean power.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Complex Windowed(Complex[] bins, int k) =>
        (0.375 * bins[k] - 0.25 * (bins[k - 1] + bins[k + 1]) + 0.0625 * (bins[k - 2] + bins[k + 2])) * _toUnitNoise;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Power(Complex[] bins, int k) => Windowed(bins, k) is var bin ? bin.Real * bin.Real + bin.Imaginary * bin.Imaginary : 0;

    /// <summary>Transforms the sine and cosine of each of the joints' orders, as averaging the rows leaves them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TransformJoints()
    {
        var (sin, cos) = (new double[_turns.Length], new double[_turns.Length]);
        for (var n = 0; n < Harmonics; n++)
        {
            for (var i = 0; i < _turns.Length; i++)
            {
                var (square, power) = (_turns[i] * _turns[i], Complex.One);
                for (var times = 0; times <= n; times++)
                {
                    power *= square;
                }

                (sin[i], cos[i]) = (power.Imaginary, power.Real);
            }

            _jointBins[n] = Transform(sin, cos);
            foreach (var k in _needed)
            {
                var gain = PowerSpectra.GainOfMeans(k, _turns.Length, _excerpt.Rows);
                _jointBins[n].Sin[k] *= gain;
                _jointBins[n].Cos[k] *= gain;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (Complex[] First, Complex[] Second) Transform(double[] re, double[] im)
    {
        _fft.Forward(re, im);
        var (first, second) = (new Complex[re.Length / 2], new Complex[re.Length / 2]);
        for (var k = 1; k < first.Length; k++)
        {
            first[k] = new Complex(re[k] + re[^k], im[k] - im[^k]) / 2;
            second[k] = new Complex(im[k] + im[^k], re[^k] - re[k]) / 2;
        }

        return (first, second);
    }

    /// <param name="Input">The variance of the input's error in it.</param>
    private readonly record struct Bin(int Number, double Input, double Output, bool AtOrder);
}
