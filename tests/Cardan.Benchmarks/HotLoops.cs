using System.Numerics;
using BenchmarkDotNet.Attributes;
using Cardan.Core;
using Cardan.Core.Comparison;
using Cardan.Core.Kinematics;
using Cardan.Core.Sampling;
using Cardan.Core.Signals;
using Cardan.Rig.Drivers.Text;
using Cardan.Rig.Service.Runs;
using MathNet.Numerics.IntegralTransforms;

namespace Cardan.Benchmarks;

/// <summary>Each stage's time and allocation for one row, at 900 rpm and 10 kHz.</summary>
[MemoryDiagnoser]
public class HotLoops
{
    private const int Rows = 2_000_000;
    private const int BlockRows = 2500;
    private const int FftSize = 8192;

    private readonly ColumnLayout _layout = ColumnLayout.Parse(["time_us", "input", "output"]);
    private readonly List<byte[]> _reads = [];
    private readonly List<SampleBlock> _blocks = [];
    private readonly Fft _fft = new(FftSize);
    private readonly FftFlat.FastFourierTransform _fftFlat = new(FftSize);
    private readonly (double[] Real, double[] Imaginary, Complex[] Both) _frame =
        (new double[FftSize], new double[FftSize], new Complex[FftSize]);

    internal static BenchSetup Setup { get; } = new(new(new Joint(Units.Radians(Board.AngleDeg))), new(Board.Counts), new(Board.Counts));

    [GlobalSetup]
    public void Prepare()
    {
        var (board, text) = (new Board(900, 10_000, 0, 32, "input", "output"), new byte[1 << 20]);
        var sink = new BlockSink(2, BlockRows + 4, block =>
        {
            _blocks.Add(new(2, block.Count));
            for (var row = 0; row < block.Count; row++)
            {
                _blocks[^1].Add(block.Ticks[row], block.Arrivals[row], [block.Values(0)[row], block.Values(1)[row]]);
            }
        });
        var decoder = new TextDecoder(_layout, sink);
        for (var read = 1; read <= Rows / BlockRows; read++)
        {
            _reads.Add(text[..board.Print(text, read * 0.25)]);
            decoder.Feed(_reads[^1], read * 250_000_000L);
            sink.Flush();
        }
    }

    [Benchmark(OperationsPerInvoke = Rows)]
    public void DecodeLine()
    {
        var sink = new BlockSink(2, BlockRows + 4, _ => { });
        var decoder = new TextDecoder(_layout, sink);
        foreach (var read in _reads)
        {
            decoder.Feed(read, 0);
            sink.Flush();
        }
    }

    [Benchmark(OperationsPerInvoke = Rows)]
    public void PackForRunFile()
    {
        var columns = new ColumnWriter();
        _blocks.ForEach(block => RawBlock.Encode(columns, 0, 0, block));
    }

    [Benchmark(OperationsPerInvoke = Rows)]
    public void Analyse() => Analyse(null);

    [Benchmark(OperationsPerInvoke = Rows)]
    public void AnalyseWithEachSamplesMotion() => Analyse(new ResultSink { Motion = _ => { } });

    [Benchmark(OperationsPerInvoke = FftSize)]
    public void OwnFftPoint() => _fft.Forward(_frame.Real, _frame.Imaginary);

    [Benchmark(OperationsPerInvoke = FftSize)]
    public void FftFlatPoint() => _fftFlat.Forward(_frame.Both);

    [Benchmark(OperationsPerInvoke = FftSize)]
    public void MathNetFftPoint() => Fourier.Forward(_frame.Both, FourierOptions.NoScaling);

    private void Analyse(IAnalysisSink? sink)
    {
        var analysis = new BenchAnalysis(Setup, [_layout.ToSource("log", ClockKind.Logged)], sink);
        _blocks.ForEach(block => analysis.Add(0, block));
        analysis.Complete();
    }
}
