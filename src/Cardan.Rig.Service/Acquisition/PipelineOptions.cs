using Cardan.Core.Comparison;

namespace Cardan.Rig.Service.Acquisition;

/// <summary>The parts of the pipeline that tests replace, to bring about faults.</summary>
internal sealed record PipelineOptions
{
    /// <summary>A power of two. 16 MiB hold ten seconds of one shaft at 50,000 samples a second, or four minutes at 2,000.</summary>
    public int RingWords { get; init; } = 1 << 21;

    /// <summary>Of the disk that holds a folder.</summary>
    public Func<string, long?> FreeBytes { get; init; } = DiskSpace.FreeBytesOf;

    /// <summary>Stands between the live analysis and its results.</summary>
    public Func<IAnalysisSink, IAnalysisSink> Intercept { get; init; } = sink => sink;
}
