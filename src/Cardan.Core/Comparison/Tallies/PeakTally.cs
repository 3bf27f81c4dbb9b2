namespace Cardan.Core.Comparison.Tallies;

/// <summary>The mean of the revolutions' peaks.</summary>
internal sealed class PeakTally
{
    private long _count;
    private long _sensorMeans;
    private long _sensorAmplitudes;

    public MotionPeaks? Typical { get; private set; }

    public void Add(MotionPeaks peaks)
    {
        var (share, mean) = (1.0 / ++_count, Typical ?? peaks);
        ShaftPeaks Shaft(ShaftPeaks a, ShaftPeaks b) => new(
            double.Lerp(a.OmegaMin, b.OmegaMin, share),
            double.Lerp(a.OmegaMax, b.OmegaMax, share),
            double.Lerp(a.EpsilonPeak, b.EpsilonPeak, share),
            double.Lerp(a.TorqueAmplitudeNm, b.TorqueAmplitudeNm, share),
            double.Lerp(a.TorquePeakNm, b.TorquePeakNm, share));

        Typical = new(
            Shaft(mean.Measured, peaks.Measured),
            Shaft(mean.Theory, peaks.Theory),
            double.Lerp(mean.OmegaResidualRms, peaks.OmegaResidualRms, share),
            double.Lerp(mean.EpsilonResidualRms, peaks.EpsilonResidualRms, share),
            double.Lerp(mean.BandwidthHz, peaks.BandwidthHz, share),
            Mean(mean.SensorTorqueMeanNm, peaks.SensorTorqueMeanNm, ref _sensorMeans),
            Mean(mean.SensorTorqueAmplitudeNm, peaks.SensorTorqueAmplitudeNm, ref _sensorAmplitudes));
    }

    private static double? Mean(double? mean, double? value, ref long count) =>
        value is { } known ? double.Lerp(mean ?? known, known, 1.0 / ++count) : mean;
}
