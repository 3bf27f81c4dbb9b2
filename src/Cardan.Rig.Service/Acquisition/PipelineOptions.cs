using Cardan.Core.Comparison;

namespace Cardan.Rig.Service.Acquisition;

/// <summary>The parts of the pipeline that tests replace, to bring about faults.</summary>
internal sealed record PipelineOptions
{
    public BenchClock Clock { get; init; } = new(TimeProvider.System);

    /// <summary>A power of two. 16 MiB hold ten seconds of one shaft at 50,000 samples a second, or four minutes at 2,000.</summary>
    public int RingWords { get; init; } = 1 << 21;

    /// <summary>How long commits may fail before recording goes on in a new file. Another program's short edit fits in it.</summary>
    public double WriteTimeoutSeconds { get; init; } = 5;

    /// <summary>After so long without a commit, or a sign of the analysis, it counts as stalled. The fastest rings are then full.</summary>
    public double StallSeconds { get; init; } = 10;

    /// <summary>How long a thread stays down after a fault, so that one which fails at once does not flood the log.</summary>
    public double RestartSeconds { get; init; } = 5;

    /// <summary>A write-ahead log is reused at 4 MB, unless another program has a query open. At this size the run is split.</summary>
    public long MaxLogBytes { get; init; } = 64_000_000;

    /// <summary>Of the disk that holds a folder.</summary>
    public Func<string, long?> FreeBytes { get; init; } = DiskSpace.FreeBytesOf;

    /// <summary>Stands between the live analysis and its results.</summary>
    public Func<IAnalysisSink, IAnalysisSink> Intercept { get; init; } = sink => sink;

    /// <summary>Called with the thread's name before each pass of the recorder and of the analysis.</summary>
    public Action<string>? BeforePass { get; init; }
}
