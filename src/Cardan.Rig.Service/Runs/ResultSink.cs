using Cardan.Core.Comparison;

namespace Cardan.Rig.Service.Runs;

/// <summary>Hands on only the results that the caller of a replay asks for.</summary>
internal sealed class ResultSink : IAnalysisSink
{
    public Action<MotionBlock>? Motion { get; init; }

    public Action<Revolution>? Revolution { get; init; }

    public Action<BenchEvent>? Event { get; init; }

    public bool WantsMotion => Motion is not null;

    public void OnMotion(MotionBlock motion) => Motion?.Invoke(motion);

    public void OnRevolution(Revolution revolution) => Revolution?.Invoke(revolution);

    public void OnEvent(BenchEvent benchEvent) => Event?.Invoke(benchEvent);
}
