using Cardan.Core;
using Cardan.Core.Comparison;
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

    /// <summary>Of the peak ε. It owes nothing to theory, so a point that disagrees is not given a bar that hides it.</summary>
    public double EpsilonUncertainty => Summary.HighestEpsilonUncertainty ?? EncodersEpsilon + 2 * CountingNoise;

    // For summaries stored by version 1.0, which have no uncertainty of ε: the encoders' own error at order 2, differentiated twice.
    private double EncodersEpsilon => Math.Pow(2 * Units.Omega(SpeedRpm), 2) * Summary.EncoderAccuracyRad;

    // And the RMS of the output's rounding to whole counts, as white noise differentiated twice up to the filter's cut-off.
    private double CountingNoise =>
        Math.Tau / (Configuration.Channels.Output.CountsPerRev * Configuration.Channels.Output.GearRatio) / Math.Sqrt(12)
        * Math.Pow(Math.Tau * Peaks.BandwidthHz, 2) * Math.Sqrt(2 * Peaks.BandwidthHz / (5 * Summary.SampleRateHz));
}
