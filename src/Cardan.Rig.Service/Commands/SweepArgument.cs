using System.Globalization;
using Cardan.Core;
using Cardan.Core.Kinematics;
using Cardan.Rig.Service.Studies;

namespace Cardan.Rig.Service.Commands;

/// <summary>A sweep's settings as typed: any number may be a range, <c>FROM:TO:STEP</c>.</summary>
internal static class SweepArgument
{
    private const int DefaultSteps = 20;

    /// <summary>Numbers and ranges, with commas between them.</summary>
    public static double[] Values(string text, string place)
    {
        double[] values = [.. text.Split(',').SelectMany(part => Range(part, place)).Take(Sweep.MaxRows + 1)];
        return values.Length <= Sweep.MaxRows ? values : throw TooMany(place);
    }

    public static SweepJoint Fixed(Joint joint, int number) =>
        new(
            [.. StudyColumns.Geometry([joint], number).Select(column => new SweepAxis(column.Name, column.Degrees))],
            [(joint, new Motion(joint.BreakAngle))]);

    public static SweepJoint Joint(string text, int number)
    {
        var place = $"--joint {text}";
        var parts = text.Split(',', StringSplitOptions.TrimEntries)
            .Select((part, n) => n == 0 ? ["angle", part] : part.Split('=', StringSplitOptions.TrimEntries))
            .Select(pair => pair is [var key, var typed]
                ? (Key: key.ToLowerInvariant(), Values: Range(typed, place))
                : throw new BadInputException($"{place}: '{string.Join('=', pair)}' is not key=value. Write decimals with a point."))
            .ToArray();
        if (parts.CountBy(part => part.Key).FirstOrDefault(key => key.Value > 1).Key is { } repeated)
        {
            throw new BadInputException($"{place}: {repeated} is given twice.");
        }

        if (number == 1 && parts.Any(part => part.Key is "phase" or "plane" && part.Values is not [0]))
        {
            throw new BadInputException(
                $"{place}: phase and plane describe the shaft between two joints, so they belong to the second --joint.");
        }

        SweepAxis[] axes = [.. parts.Select(part => new SweepAxis(StudyColumns.OfJoint(part.Key, number), part.Values))];
        Sweep.CheckSize(axes);

        // Each combination is spelled as a plain joint, so that the keys mean here just what they mean to `cardan model`.
        var spellings = parts.Skip(1).Aggregate(
            parts[0].Values.Select(angle => angle.ToString(CultureInfo.InvariantCulture)),
            (joints, part) =>
                joints.SelectMany(joint => part.Values.Select(value => FormattableString.Invariant($"{joint},{part.Key}={value}"))));
        return new(axes, [.. spellings.Select(JointArgument.Parse).Select(each => (each.Joint, each.BreakAngle))]);
    }

    private static double[] Range(string text, string place)
    {
        var numbers = text.Split(':').Select(part => JointArgument.Number(part, place)).ToArray();
        var (from, to) = (numbers[0], numbers[Math.Min(1, numbers.Length - 1)]);
        var step = numbers.Length == 3 ? Math.Abs(numbers[2]) : Math.Abs(to - from) / DefaultSteps;
        if (numbers.Length > 3 || (from != to && !(step > 0 && step <= Math.Abs(to - from) * (1 + 1e-9))))
        {
            throw new BadInputException($"{place}: '{text}' is not FROM:TO:STEP with a step above 0 that fits between the two ends.");
        }

        var steps = from == to ? 0 : Math.Floor(Math.Abs(to - from) / step + 1e-9);
        // In decimal, three steps of 0.1 make 0.3.
        return steps < Sweep.MaxRows
            ? [from, .. Enumerable.Range(1, (int)steps).Select(n => (double)((decimal)from + n * (decimal)Math.CopySign(step, to - from)))]
            : throw TooMany(place);
    }

    private static BadInputException TooMany(string place) =>
        new($"{place}: too many values. The limit of a grid is {Sweep.MaxRows:N0} rows.");
}
