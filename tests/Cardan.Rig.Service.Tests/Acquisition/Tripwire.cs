using Cardan.Core.Comparison;

namespace Cardan.Rig.Service.Tests.Acquisition;

/// <summary>Acts when an analysis's fifth revolution comes.</summary>
internal sealed class Tripwire(IAnalysisSink sink, Action act) : IAnalysisSink
{
    public bool WantsMotion => sink.WantsMotion;

    public void OnMotion(MotionBlock motion) => sink.OnMotion(motion);

    public void OnEvent(BenchEvent benchEvent) => sink.OnEvent(benchEvent);

    public void OnRevolution(Revolution revolution)
    {
        if (revolution.Number == 5)
        {
            act();
        }

        sink.OnRevolution(revolution);
    }
}
