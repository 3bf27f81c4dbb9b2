using System.Numerics;
using Cardan.Core.Signals;
using MathNet.Numerics.IntegralTransforms;

namespace Cardan.Core.Tests.Signals;

public class FftTests
{
    [Theory]
    [InlineData(128)]
    [InlineData(256)]
    [InlineData(512)]
    [InlineData(1024)]
    [InlineData(32768)]
    public void ItEqualsMathNetsAndInverts(int size)
    {
        var random = new Random(size);
        Complex[] signal = [.. Enumerable.Range(0, size).Select(_ => new Complex(random.NextDouble() - 0.5, random.NextDouble() - 0.5))];
        var (re, im, expected) = (Array.ConvertAll(signal, z => z.Real), Array.ConvertAll(signal, z => z.Imaginary), signal.ToArray());
        double Distance(Complex[] from, double scale) => from.Select((z, k) => (z - new Complex(re[k], im[k]) / scale).Magnitude).Max();

        Fourier.Forward(expected, FourierOptions.Matlab);
        var fft = new Fft(size);
        fft.Forward(re, im);
        Assert.InRange(Distance(expected, 1), 0, 1e-9);
        fft.Inverse(re, im);
        Assert.InRange(Distance(signal, size), 0, 1e-13);
    }
}
