using Cardan.Core.Comparison;
using Cardan.Core.Sampling;

namespace Cardan.Core.Tests.Comparison;

public class TorqueTests
{
    private const double Inertia = 0.05;
    private const double Stiffness = 6000;

    private static readonly TrueBench Bench = new(900, new TrueJoint(10));
    private static readonly Channel Sensor = new(Quantity.Torque, ChannelUnit.NewtonMetres);
    private static readonly BenchSetup Elastic = Trial.SetupOf(Bench) with
    {
        Stiffness = Stiffness,
        SleeveStressPerTorque = 2e6,
        LoadTorque = 30,
    };

    [Fact]
    public void ASensorsTorqueStandsBesideTheInertialOne()
    {
        var rows = Trial.RowsOf(Bench)
            .Select(row => row with { Sensor = 30 + Inertia * Bench.OutputMotion(row.Microseconds * 1e-6).Epsilon });
        var trial = Trial.Of(rows, Trial.SetupOf(Bench) with { LoadTorque = 30 }, Sensor);
        var typical = trial.Summary.Typical!;

        Assert.Equal(30, typical.SensorTorqueMeanNm!.Value, 0.1);
        Assert.Equal(typical.Measured.TorqueAmplitudeNm, typical.SensorTorqueAmplitudeNm!.Value, 0.3);
        Assert.All(
            trial[MotionColumn.SensorTorque].Zip(trial[MotionColumn.ShaftTorque]),
            pair => Assert.Equal(pair.First, pair.Second, 1.0));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AStiffnessExplainsWhatARigidModelCannot(bool withSensor)
    {
        var rows = ElasticRows();
        var (rigid, elastic) = (Trial.Of(rows, Trial.SetupOf(Bench)).Summary, Trial.Of(rows, Elastic, withSensor ? Sensor : null).Summary);

        Assert.Equal(("elastic", Verdict.Agrees), (rigid.Causes[0].Code, elastic.Verdict));
        Assert.Equal(10, elastic.EquivalentAngleDeg!.Value, 0.03);
        Assert.Equal(elastic.Orders[1].MeasuredRad, elastic.Orders[1].TheoryRad, 5e-5);
        Assert.True(elastic.Typical!.EpsilonResidualRms < rigid.Typical!.EpsilonResidualRms / 10);
        Assert.Equal(rows.Max(row => row.Sensor), elastic.HighestTorqueNm!.Value, 1.0);
        Assert.Equal(2 * elastic.HighestTorqueNm.Value, elastic.Elasticity!.SleeveStressMpa!.Value, 1e-9);
        Assert.Equal(55.13, elastic.Elasticity.FirstModeHz!.Value, 0.01);
        Assert.Contains(elastic.Warnings, warning => warning.Contains("first torsional mode") && warning.Contains("1654 rpm"));
    }

    [Fact]
    public void AnAlarmIsRaisedOnceAndClearsBelowItsHysteresis()
    {
        var bench = Bench with { Rpm = 1000, EndRpm = 600, Seconds = 8 };
        var trial = Trial.Of(
            bench,
            Trial.SetupOf(bench) with { Alarms = new() { OutputEpsilon = null, SpeedRpm = 900, Hysteresis = 0.2 } });

        Assert.Equal(["alarm", "alarm-cleared"], trial.Events.Select(happened => happened.Kind));
        Assert.Equal((1000 - 0.8 * 900) / 50, trial.Events[1].Time, 0.15);
        Assert.Empty(trial.Analysis.Alarms);
    }

    [Fact]
    public void EachLimitRaisesItsOwnAlarm()
    {
        var bench = new TrueBench(900, new TrueJoint(25), new TrueJoint(20)) { Ringing = (47, 0.002) };
        string[] Raised(AlarmLimits limits) =>
            [.. Trial.Of(bench, Trial.SetupOf(bench) with { Alarms = limits }).Analysis.Alarms.Select(alarm => alarm.Name).Order()];

        // The output peaks near 850 rad/s², the shaft between near 1750, the torque near 42 N·m, and the residual's RMS near 123.
        Assert.Equal(
            ["acceleration", "intermediate-acceleration", "residual", "speed", "torque"],
            Raised(new() { OutputEpsilon = 600, IntermediateEpsilon = 1600, TorqueAmplitude = 30, EpsilonResidual = 100, SpeedRpm = 850 }));
        Assert.Empty(
            Raised(
                new() { OutputEpsilon = 1000, IntermediateEpsilon = 1900, TorqueAmplitude = 50, EpsilonResidual = 150, SpeedRpm = 950 }));
    }

    [Fact]
    public void StandstillClearsTheAlarmsAndTheRecentView()
    {
        var rows = Trial.RowsOf(Bench with { EndRpm = 0 });
        var resting = Enumerable.Range(1, 6000)
            .Select(n => rows[^1] with { Microseconds = rows[^1].Microseconds + 500 * n, Input = rows[^1].Input + n % 2 });
        var trial = Trial.Of([.. rows, .. resting], Trial.SetupOf(Bench) with { Alarms = new() { SpeedRpm = 1 } });

        Assert.Contains("stands still", trial.Events[^1].Text);
        Assert.Equal((0, 0), (trial.Analysis.Alarms.Count, trial.Analysis.CurrentSpeedRpm));
        Assert.Null(trial.Analysis.SummarizeRecent().EquivalentAngleDeg);
    }

    /// <summary>Integrates I·θ'' = c·(rigid − θ) − load, with damping for the first second to settle it.</summary>
    private static List<Row> ElasticRows()
    {
        const double Step = 2e-5;
        var (angle, omega) = (Bench.OutputAngle(-1), Bench.OutputMotion(-1).Omega);
        List<Row> rows = [];
        for (var n = -50_000; n < 150_000; n++)
        {
            var torque = Stiffness * (Bench.OutputAngle(n * Step) - angle);
            if (n >= 0 && n % 25 == 0)
            {
                rows.Add(new(20 * n, Bench.InputCount(n * Step), Bench.Quantise(angle), torque));
            }

            var damping = n < 0 ? -3 * n * Step * ((Bench.OutputAngle(n * Step) - Bench.OutputAngle((n - 1) * Step)) / Step - omega) : 0;
            omega += (torque + damping - 30) / Inertia * Step;
            angle += omega * Step;
        }

        return rows;
    }
}
