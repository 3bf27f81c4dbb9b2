using Cardan.Core;
using Cardan.Core.Comparison;
using Cardan.Core.Dynamics;
using Cardan.Core.Kinematics;

namespace Cardan.Rig.Service.Studies;

/// <summary>The speed at which an order meets a mode, numbered from 1.</summary>
internal sealed record CriticalSpeed(int Mode, int Order, double Rpm);

internal sealed record SpeedRange(double FromRpm, double ToRpm, string Reason);

/// <summary>Half the peak-to-peak torque in one shaft at each speed, and what it would be if every shaft were rigid.</summary>
/// <param name="Part">Its place in the line, from 1.</param>
internal sealed record ShaftTorque(int Part, IReadOnlyList<double> AmplitudeNm, IReadOnlyList<double> RigidAmplitudeNm);

/// <summary>The largest bending couples that one joint puts on its two shafts.</summary>
/// <param name="TorqueNm">The peak torque into the joint, with the load.</param>
internal sealed record BearingCouple(int Joint, double AtRpm, double TorqueNm, double InputNm, double OutputNm);

/// <summary>What a line will do, up to a speed. Its properties are what <c>predict --json</c> prints.</summary>
internal sealed class LinePrediction
{
    // A shaft's torque may be this many times a rigid line's before the speed is to be avoided.
    private const double Magnified = 2;
    private const int EvenSpeeds = 200;

    private readonly ShaftLine _line;
    private readonly IReadOnlyList<TorqueSwing>[] _torques;
    private readonly IReadOnlyList<TorqueSwing>[] _rigid;

    /// <param name="highestRpm">Null goes half as far again as the first critical speed.</param>
    /// <param name="workingRpm">For the bearings. Null takes the worst speed.</param>
    public LinePrediction(ShaftLine line, double? highestRpm, double? workingRpm)
    {
        _line = line;
        HighestRpm = highestRpm ?? Math.Max(1.2 * workingRpm ?? 0, line.Modes.Count > 0 ? 1.5 * 30 * line.Modes[0].Hz : 3000);
        CriticalSpeeds =
        [
            .. from mode in line.Modes.Index()
               from order in line.Orders
               let rpm = 60 * mode.Item.Hz / order
               where rpm <= HighestRpm
               orderby rpm
               select new CriticalSpeed(mode.Index + 1, order, rpm),
        ];
        SpeedsRpm = [.. Speeds().Where(rpm => rpm > 0 && rpm <= HighestRpm).Distinct().Order()];
        _torques = [.. SpeedsRpm.Select(rpm => line.Torques(Units.Omega(rpm)))];
        _rigid = [.. SpeedsRpm.Select(rpm => line.Torques(Units.Omega(rpm), rigid: true))];
        Shafts =
        [
            .. line.Parts.Index().Where(each => each.Item is ShaftPart).Select(each => new ShaftTorque(
                each.Index + 1, [.. _torques.Select(at => at[each.Index].Amplitude)], [.. _rigid.Select(at => at[each.Index].Amplitude)])),
        ];
        UnstableBands = line.UnstableBands(Units.Omega(HighestRpm));
        Bearings =
            [.. line.Parts.Index().Where(each => each.Item is JointPart).Select((each, n) => Couples(n + 1, each.Index, workingRpm))];
        SpeedsToAvoid =
        [
            .. Resonant()
                .Concat(UnstableBands.Where(band => band.Open)
                    .Select(band => new SpeedRange(band.FromRpm, band.ToRpm, "parametric instability")))
                .OrderBy(range => range.FromRpm),
        ];
    }

    public double HighestRpm { get; }

    public IReadOnlyList<NaturalMode> Modes => _line.Modes;

    public IReadOnlyList<CriticalSpeed> CriticalSpeeds { get; }

    public IReadOnlyList<SpeedRange> SpeedsToAvoid { get; }

    public IReadOnlyList<UnstableBand> UnstableBands { get; }

    public IReadOnlyList<BearingCouple> Bearings { get; }

    public IReadOnlyList<double> SpeedsRpm { get; }

    public IReadOnlyList<ShaftTorque> Shafts { get; }

    public IReadOnlyList<string> Warnings =>
    [
        .. new[]
        {
            Modes.Any(mode => mode.DampingRatio < 1e-4) && CriticalSpeeds.Count > 0
                ? "A mode has no damping, so its torque at a critical speed has no limit. The figures there mean nothing."
                : null,
            UnstableBands.Any(band => band.Open) ? "In an unstable band the twist grows, and the torque shown for it does not hold." : null,
        }.OfType<string>(),
    ];

    internal IReadOnlyList<LinePart> Parts => _line.Parts;

    /// <summary>A bench's own line: a motor of steady speed, its joints, its shaft and its output. Null for a rigid one.</summary>
    public static ShaftLine? LineOf(Driveline driveline, double? stiffness, double? inertia, BenchSetup? rig) =>
        stiffness is { } shaft && inertia > 0
            ? new(
                [.. driveline.Joints.Select(joint => new JointPart(joint)), new ShaftPart(shaft), new InertiaPart(inertia.Value)],
                rig?.DampingRatio ?? 0.02,
                rig?.LoadTorque ?? 0)
            : null;

    /// <summary>Even steps, and finer ones across each resonance, whose width goes with its damping.</summary>
    private IEnumerable<double> Speeds() => Enumerable.Range(1, EvenSpeeds).Select(n => HighestRpm * n / EvenSpeeds).Concat(
        from critical in CriticalSpeeds
        from step in Enumerable.Range(-12, 25)
        let width = Math.Clamp(Modes[critical.Mode - 1].DampingRatio, 1e-3, 0.05)
        select critical.Rpm * (1 + width * Math.Sinh(step / 5.0) + 1e-7));

    /// <summary>A joint bends its input shaft with up to T·tan γ, and its output shaft with up to T·sin γ.</summary>
    private BearingCouple Couples(int number, int part, double? workingRpm)
    {
        var worst = Enumerable.Range(0, SpeedsRpm.Count).MaxBy(n => Math.Round(_torques[n][part].Peak, 9));
        var torque = (workingRpm is { } rpm ? _line.Torques(Units.Omega(rpm)) : _torques[worst])[part].Peak;
        var gamma = ((JointPart)_line.Parts[part]).Joint.BreakAngle;
        return new(number, workingRpm ?? SpeedsRpm[worst], torque, torque * Math.Tan(gamma), torque * Math.Sin(gamma));
    }

    private IEnumerable<SpeedRange> Resonant()
    {
        // Where joints cancel, a rigid line's torque is only rounding.
        bool IsMagnified(int n) =>
            _torques[n].Max(swing => swing.Amplitude) > Magnified * _rigid[n].Max(swing => swing.Amplitude) + 1e-9 * SpeedsRpm[n];

        for (var first = 0; first < SpeedsRpm.Count; first++)
        {
            var last = first - 1;
            while (last + 1 < SpeedsRpm.Count && IsMagnified(last + 1))
            {
                last++;
            }

            if (last >= first)
            {
                var (from, to) = (first > 0 ? SpeedsRpm[first - 1] : 0, SpeedsRpm[Math.Min(last + 1, SpeedsRpm.Count - 1)]);
                var met = CriticalSpeeds.Where(each => each.Rpm >= from && each.Rpm <= to)
                    .Select(each => $"order {each.Order} meets mode {each.Mode}");
                yield return new(from, to, string.Join(", ", met.DefaultIfEmpty("a mode is near")));
                first = last;
            }
        }
    }
}
