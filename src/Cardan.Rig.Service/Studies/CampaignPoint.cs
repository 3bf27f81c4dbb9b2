using Cardan.Core;
using Cardan.Core.Comparison;
using Cardan.Core.Kinematics;
using Cardan.Rig.Service.Configuration;
using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Studies;

/// <summary>One run of a campaign, by its correction where it has one.</summary>
internal sealed record CampaignPoint(RunInfo Run, RigConfiguration Configuration, AnalysisSummary Summary, MotionPeaks Peaks)
{
    public string Name => Run.Name is "" ? Run.Id : $"{Run.Name} ({Run.Id})";

    public double SpeedRpm => Math.Abs(Summary.MeanSpeedRpm);

    public double Inertia => Configuration.Rig.OutputInertiaKgM2;

    public IReadOnlyList<JointSettings> Joints => Configuration.Driveline.Joints;

    /// <summary>
    /// Of the peak ε. A summary stored by version 1.0 has none, and gets twice the scatter about theory with the encoders' error at order 2.
    /// </summary>
    public double EpsilonUncertainty =>
        Summary.HighestEpsilonUncertainty ?? 2 * Peaks.EpsilonResidualRms + 4 * Math.Pow(Units.Omega(SpeedRpm), 2) * Summary.EncoderAccuracyRad;

    /// <summary>The peak ε and half its swing, of rigid joints at a steady speed.</summary>
    public static (double Peak, double Amplitude) Rigid(DrivelineSettings driveline, double rpm) =>
        CyclePeaks.Of(driveline.ToDriveline(), Units.Omega(rpm)) is var peaks ? (peaks.PeakEpsilon, (peaks.MaxEpsilon - peaks.MinEpsilon) / 2) : default;
}
