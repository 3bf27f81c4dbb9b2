namespace Cardan.Core.Comparison;

/// <summary>
/// Receives results on the thread that feeds the analysis. Times are seconds on the scale of the arrival times, or from a log's first row.
/// </summary>
public interface IAnalysisSink
{
    /// <summary>Whether <see cref="OnMotion"/> is wanted. Leaving it out saves time and changes no other result.</summary>
    bool WantsMotion { get; }

    /// <summary>The next stretch of ω and ε. The block is reused after the call.</summary>
    void OnMotion(MotionBlock motion);

    /// <summary>The next whole revolution.</summary>
    void OnRevolution(Revolution revolution);

    /// <summary>An alarm, a gap or other damage.</summary>
    void OnEvent(BenchEvent benchEvent);
}
