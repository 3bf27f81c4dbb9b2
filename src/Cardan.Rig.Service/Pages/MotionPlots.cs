using Cardan.Core.Comparison;
using static Cardan.Core.Comparison.MotionColumn;

namespace Cardan.Rig.Service.Pages;

/// <summary>
/// ω, ε, the residual and the torque of a stretch of time, sample by sample: against time, and folded over one revolution.
/// </summary>
/// <param name="origin">The time that is 0 on the axis.</param>
internal sealed class MotionPlots(double from, double to, double origin = 0, int slices = BenchPlot.Slices)
{
    private readonly Dictionary<MotionColumn, PeakTrace> _traces =
        new[] { OmegaOut, OmegaTheory, EpsilonOut, EpsilonTheory, EpsilonResidual, ShaftTorque, SensorTorque, TorqueTheory, Torque }
            .ToDictionary(column => column, _ => new PeakTrace((to - from) / slices));

    private readonly Dictionary<MotionColumn, AngleFold> _folds =
        new[] { OmegaOut, OmegaTheory, EpsilonOut, EpsilonTheory, EpsilonResidual }.ToDictionary(column => column, _ => new AngleFold());

    /// <summary>Adds rows that have no hole between them. Those outside the stretch are passed over.</summary>
    public void Add(Func<MotionColumn, ReadOnlySpan<double>> rows, bool followsGap)
    {
        var times = rows(Time);
        var inside = FirstAtOrAfter(times, from)..FirstAtOrAfter(times, Math.BitIncrement(to));
        times = times[inside];
        foreach (var (column, trace) in _traces)
        {
            if (followsGap)
            {
                trace.Break();
            }

            var values = rows(column)[inside];
            for (var row = 0; row < values.Length; row++)
            {
                trace.Add(times[row] - origin, values[row]);
            }
        }

        var angles = rows(InputAngle)[inside];
        foreach (var (column, fold) in _folds)
        {
            var values = rows(column)[inside];
            for (var row = 0; row < values.Length; row++)
            {
                fold.Add(angles[row], values[row]);
            }
        }
    }

    public Dictionary<string, Plot> ToPlots(string timeAxis = BenchPlot.TimeAxis)
    {
        Plot InTime(string title, string axis, params Series[] series) =>
            new(title, timeAxis, axis, series) { XRange = [from - origin, to - origin] };

        var residual = _traces[EpsilonResidual].ToSeries("Measured − theory", SeriesStyle.Line, BenchPlot.Residual);
        Series[] torques = [.. BenchPlot.Pair(_traces[Torque], _traces[TorqueTheory])];
        var sensor = BenchPlot.IfAny(_traces[SensorTorque].ToSeries("Sensor", SeriesStyle.Line, BenchPlot.Sensor));
        var shaft = sensor.Select(_ => _traces[ShaftTorque].ToSeries("Load + I·ε", SeriesStyle.Line, BenchPlot.Residual));
        return new()
        {
            ["omega"] = InTime("Output speed ω", BenchPlot.OmegaAxis, BenchPlot.Pair(_traces[OmegaOut], _traces[OmegaTheory])),
            ["epsilon"] =
                InTime("Output acceleration ε", BenchPlot.EpsilonAxis, BenchPlot.Pair(_traces[EpsilonOut], _traces[EpsilonTheory])),
            ["residual"] = InTime("Residual of ε", BenchPlot.EpsilonAxis, residual),
            ["torque"] = BenchPlot.KnownTorque(InTime("Inertial torque I·ε", BenchPlot.TorqueAxis, [.. torques, .. shaft, .. sensor])),
            ["omegaFolded"] = Folded("ω over one revolution", BenchPlot.OmegaAxis, FoldedPair(OmegaOut, OmegaTheory)),
            ["epsilonFolded"] = Folded("ε over one revolution", BenchPlot.EpsilonAxis, FoldedPair(EpsilonOut, EpsilonTheory)),
            ["residualFolded"] =
                Folded("Residual over one revolution", BenchPlot.EpsilonAxis, Fold(EpsilonResidual, residual.Name, BenchPlot.Residual)),
        };
    }

    private static int FirstAtOrAfter(ReadOnlySpan<double> times, double time) => times.BinarySearch(time) is var at && at < 0 ? ~at : at;

    private static Plot Folded(string title, string axis, Series[] series) =>
        new(title, "Input angle φ, °", axis, series) { XRange = [0, 360], XTickStep = 90 };

    private Series[] Fold(MotionColumn column, string name, int colour) =>
        [_folds[column].Extremes(colour), _folds[column].Mean(name, SeriesStyle.Line, colour)];

    private Series[] FoldedPair(MotionColumn measured, MotionColumn theory) =>
        [.. Fold(measured, "Measured", BenchPlot.Measured), _folds[theory].Mean("Theory", SeriesStyle.Dashed, BenchPlot.Theory)];
}
