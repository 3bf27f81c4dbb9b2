using System.Numerics;
using Cardan.Core.Comparison.Judgement;
using Cardan.Core.Kinematics;

namespace Cardan.Core.Comparison;

/// <summary>Reads the encoders' own error off a run with the shaft straight, and refuses a run that would give a false one.</summary>
internal static class Calibrator
{
    private const int MinRevolutions = 8;

    // The order 2 of a 10° joint, which is beyond any encoder worth using.
    private const double MaxSecondOrder = 7.7e-3;

    public static Calibration From(Evidence evidence)
    {
        var fault = FaultOf(evidence);
        if (fault is not null)
        {
            throw new BadInputException($"This run cannot give a calibration. {fault}");
        }

        var orders = evidence.Orders!;
        return new(
            [
                .. orders.Orders.Select((order, i) =>
                    (Number: i + 1, Error: order.Rigid * Complex.FromPolarCoordinates(1, -(i + 1) * orders.Zero), order.Radial))
                    .Select(order => new CalibratedOrder(order.Number, order.Error.Magnitude, order.Error.Phase, order.Radial)),
            ],
            Units.WithinTurn(evidence.Tally.Offset));
    }

    private static string? FaultOf(Evidence evidence)
    {
        var ruling = Judge.Rule(evidence);
        if (CountingFaults.Find(evidence) is not null || evidence.MostlySparse)
        {
            return $"{ruling.Reason} {ruling.Causes[0].Text}";
        }

        if (evidence.Tally.Revolutions < MinRevolutions)
        {
            return $"It needs {MinRevolutions} whole revolutions, and there are {evidence.Tally.Revolutions}.";
        }

        var second = evidence.Orders!.Second;
        var bent = second.Rigid.Magnitude > MaxSecondOrder
            || (new OrderCheck(evidence, 2).Excess == 0 && second.Rigid.Magnitude > second.Theory.Magnitude / 2
                && second.Theory.Magnitude > 2 * evidence.Stated);
        return evidence.Tally.InPieces ? "An encoder's zero or the shafts' alignment was lost in it: record an unbroken one."
            : bent ? "The shaft must be straight, " +
                $"and it moves like a joint of {NumberText.Deg(Driveline.EquivalentAngleOf(second.Rigid.Magnitude), 1)}."
            : null;
    }
}
