using System.Numerics;

namespace Cardan.Core.Signals;

/// <summary>An FFT of each size, made when it is first needed.</summary>
internal sealed class Transforms
{
    private readonly Fft?[] _bySize = new Fft?[32];

    public Fft this[int size] => _bySize[BitOperations.Log2((uint)size)] ??= new Fft(size);
}
