using Cardan.Core.Comparison;

namespace Cardan.Rig.Service.Pages;

/// <summary>The figures of each revolution against time, for stretches that are too long to show sample by sample.</summary>
/// <param name="origin">The time that is 0 on the axis.</param>
internal sealed class RevolutionPlots(double from, double to, double origin = 0)
{
    private static readonly Func<Revolution, double?>[] Figures =
    [
        turn => turn.SpeedRpm,
        turn => turn.Peaks?.Measured.OmegaMax - turn.Peaks?.Measured.OmegaMin,
        turn => turn.Peaks?.Theory.OmegaMax - turn.Peaks?.Theory.OmegaMin,
        turn => turn.Peaks?.Measured.EpsilonPeak,
        turn => turn.Peaks?.Theory.EpsilonPeak,
        turn => turn.Peaks?.EpsilonResidualRms,
        turn => turn.Peaks?.Measured.TorqueAmplitudeNm,
        turn => turn.Peaks?.Theory.TorqueAmplitudeNm,
        turn => turn.Peaks?.SensorTorqueAmplitudeNm,
    ];

    private readonly PeakTrace[] _traces = [.. Figures.Select(_ => new PeakTrace((to - from) / BenchPlot.Slices))];
    private Revolution? _last;

    // In the order of Figures.
    private enum Figure
    {
        Speed,
        Swing,
        SwingTheory,
        Epsilon,
        EpsilonTheory,
        Residual,
        Torque,
        TorqueTheory,
        SensorTorque,
    }

    private PeakTrace this[Figure figure] => _traces[(int)figure];

    public void Add(Revolution turn)
    {
        if (turn.Time + turn.Duration < from || turn.Time > to)
        {
            return;
        }

        // An outline leaves revolutions out, which is no gap while they could have taken the time.
        var leftOut = _last is null ? 0 : Math.Max(0, turn.Number - _last.Number - 1);
        var followsGap = _last is null
            || turn.Time - _last.Time - _last.Duration > (2 * leftOut + 0.25) * Math.Max(turn.Duration, _last.Duration);
        _last = turn;
        for (var n = 0; n < Figures.Length; n++)
        {
            if (followsGap)
            {
                _traces[n].Break();
            }

            _traces[n].Add(turn.Time + turn.Duration / 2 - origin, Figures[n](turn) ?? double.NaN);
        }
    }

    public Dictionary<string, Plot> ToPlots(AlarmLimits limits, string timeAxis = BenchPlot.TimeAxis)
    {
        Plot InTime(string title, string axis, double? limit, params Series[] series) =>
            new(title, timeAxis, axis, series) { XRange = [from - origin, to - origin], Levels = BenchPlot.Limit(limit), FromZero = true };

        Series[] Pair(Figure measured) => BenchPlot.Pair(this[measured], this[measured + 1]);

        var speed = this[Figure.Speed].ToSeries("Speed", SeriesStyle.Line, BenchPlot.Measured);
        var residual = this[Figure.Residual].ToSeries("Measured − theory", SeriesStyle.Line, BenchPlot.Residual);
        var sensor = BenchPlot.IfAny(this[Figure.SensorTorque].ToSeries("Sensor", SeriesStyle.Line, BenchPlot.Sensor));
        return new()
        {
            ["speed"] = InTime("Input speed", "Speed, rpm", speed.Y.Any(rpm => rpm > 0) ? limits.SpeedRpm : -limits.SpeedRpm, speed),
            ["omega"] = InTime("ωmax − ωmin in each revolution", BenchPlot.OmegaAxis, null, Pair(Figure.Swing)),
            ["epsilon"] = InTime("Peak |ε| in each revolution", BenchPlot.EpsilonAxis, limits.OutputEpsilon, Pair(Figure.Epsilon)),
            ["residual"] = InTime("RMS residual of ε in each revolution", BenchPlot.EpsilonAxis, limits.EpsilonResidual, residual),
            ["torque"] = BenchPlot.KnownTorque(
                InTime("Torque oscillation", "Amplitude, N·m", limits.TorqueAmplitude, [.. Pair(Figure.Torque), .. sensor])),
        };
    }
}
