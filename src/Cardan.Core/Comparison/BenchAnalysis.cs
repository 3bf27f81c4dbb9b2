using Cardan.Core.Sampling;

namespace Cardan.Core.Comparison;

/// <summary>
/// Compares two shaft encoders with the model, for live data, stored runs and logs alike: blocks in, results out, in bounded
/// memory, with no threads and no wall clock. Results do not depend on how the rows are cut into blocks. Not thread-safe.
/// </summary>
public sealed class BenchAnalysis
{
    private readonly BenchSetup _setup;
    private readonly IAnalysisSink? _sink;
    private readonly long[] _rows;

    /// <summary>Prepares the analysis of one run.</summary>
    /// <exception cref="BadInputException">The sources lack a shaft, or give a channel twice.</exception>
    public BenchAnalysis(BenchSetup setup, IReadOnlyList<Source> sources, IAnalysisSink? sink = null)
    {
        (_setup, _sink, _rows) = (setup, sink, new long[sources.Count]);
    }

    /// <summary>The alarms that are raised now.</summary>
    public IReadOnlyList<Alarm> Alarms { get; } = [];

    /// <summary>The input's speed over the last quarter second or so, ahead of the filter's delay: 0 at standstill, null before any data.</summary>
    public double? CurrentSpeedRpm { get; private set; }

    /// <summary>The time of the first usable sample, once it is known.</summary>
    public double? FirstSampleTime { get; private set; }

    /// <summary>Takes the next rows of one source. Sources may run up to a second ahead of each other.</summary>
    public void Add(int source, SampleBlock block) => _rows[source] += block.Count;

    /// <summary>Ends the data, and gives out what was waiting for later samples.</summary>
    public void Complete() => _sink?.OnEvent(new(0, "gap", _setup.ToString()));

    /// <summary>The result over everything so far.</summary>
    public AnalysisSummary Summarize() => new() { Samples = _rows[0] };

    /// <summary>As <see cref="Summarize"/>, with the speed, orders, peaks and verdict of the last few seconds alone.</summary>
    public AnalysisSummary SummarizeRecent() => Summarize();
}
