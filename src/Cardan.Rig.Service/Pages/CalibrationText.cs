using Cardan.Core;
using Cardan.Core.Comparison;
using Cardan.Core.Kinematics;

namespace Cardan.Rig.Service.Pages;

/// <summary>A calibration in words, the same for the terminal and the dashboard.</summary>
internal static class CalibrationText
{
    public static TextTable Orders(Calibration calibration) =>
        new(["order", "error, mrad", "± std. error", "phase, °"], [.. calibration.Orders.Select(Row)]);

    public static IEnumerable<string> Limits(Calibration calibration, BenchSetup setup, AnalysisSummary summary)
    {
        var angle = Units.Degrees(Driveline.EquivalentAngleOf(calibration.Orders[1].AmplitudeRad));
        yield return $"Order 2 is that of a {angle:F1}° joint, and no data can tell the two apart. " +
            "If the shaft was not straight, every later angle will be wrong.";

        if (!setup.Input.KeepsZero)
        {
            yield return "The calibration holds only while the input encoder keeps its zero, " +
                "which an incremental one loses with its power. " +
                "It is applied to runs that show the same zero, and the others say so. " +
                "For an absolute encoder, or one whose index is wired, set Channels.Input.KeepsZero.";
        }

        if (summary.Timing.Basis == TimingBasis.DeviceClocks)
        {
            yield return "The shafts are on two clocks, which blurs the error's phase in proportion to the speed. Calibrate slowly.";
        }
    }

    private static string[] Row(CalibratedOrder order)
    {
        var (value, error) = Wording.WithError(1e3 * order.AmplitudeRad, 1e3 * order.StdErrorRad);
        return [$"{order.Order}", value, error, Wording.Fixed(Units.Degrees(order.PhaseRad), 0)];
    }
}
