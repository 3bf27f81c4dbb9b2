using Cardan.Rig.Service.Runs;
using CsCheck;

namespace Cardan.Rig.Service.Tests.Runs;

public sealed class ColumnCodingTests
{
    private const string Seed = "0000000000001";

    private static readonly Gen<long> Integer = Gen.OneOf(Gen.Long, Gen.Long[-3, 3], Gen.Const(long.MinValue), Gen.Const(long.MaxValue));

    [Fact]
    public void AnyIntegersComeBack() => Integer.Array[1, 40].Sample(AssertComeBack, seed: Seed, iter: 2000, threads: 1);

    [Fact]
    public void AnySmoothColumnComesBack() => Gen.Select(Integer, Integer, Integer, Gen.Int[1, 700]).Sample(
        (a, b, c, length) => AssertComeBack([.. Enumerable.Range(0, length).Select(n => a + b * n + c * n * n + 1000 * (n % 3))]),
        seed: Seed,
        iter: 300,
        threads: 1);

    [Fact]
    public void AnyFiniteValuesComeBackExactly() => Gen.OneOf(
        Gen.Double.Where(double.IsFinite).Array[1, 20],
        Gen.Select(Gen.Int, Gen.Int[0, 9], (digits, decimals) => digits / Math.Pow(10, decimals)).Array[1, 20]).Sample(
        values =>
        {
            var (writer, read) = (new ColumnWriter(), new double[values.Length]);
            writer.Write(values);
            ReaderOf(writer.Take()).Read(read.AsSpan());
            Assert.Equal(values, read);
        },
        seed: Seed,
        iter: 2000,
        threads: 1);

    [Fact]
    public void EveryFlippedBitIsNoticed()
    {
        var writer = new ColumnWriter();
        writer.Write([1L, 5, 2, 90_000, -7]);
        var blob = writer.Take();

        Assert.All(Enumerable.Range(0, 8 * blob.Length), bit =>
        {
            var damaged = blob.ToArray();
            damaged[bit / 8] ^= (byte)(1 << bit % 8);
            Assert.Throws<InvalidDataException>(() => ReaderOf(damaged));
        });
    }

    private static void AssertComeBack(long[] values)
    {
        var (writer, read) = (new ColumnWriter(), new long[values.Length]);
        writer.Write(values);
        ReaderOf(writer.Take()).Read(read.AsSpan());
        Assert.Equal(values, read);
    }

    private static ColumnReader ReaderOf(byte[] blob)
    {
        var reader = new ColumnReader();
        reader.Load(blob);
        return reader;
    }
}
