using Cardan.Core;
using Cardan.Core.Kinematics;

namespace Cardan.Rig.Drivers.Simulation;

/// <summary>The true motion of the simulated motor and driveline. One thread steps it; any may set the speed and the geometry.</summary>
internal sealed class SimulatedShafts
{
    // A run-up begins at this share of its top speed, or below.
    private const double RunUpStart = 0.25;
    private const double RunUpSeconds = 20;

    private static readonly double SwingRate = Units.Radians(10);
    private static readonly double TwistRate = Units.Radians(45);

    private readonly SimulatorSettings _settings;
    private readonly Glide _speed;
    private readonly List<MovingJoint> _joints = [];
    private volatile Driveline _geometry;
    private Driveline? _followed;
    private double _speedRpm;
    private double _meanAngle;
    private double _meanOmega;
    private volatile Stage _stage;

    /// <param name="load">The load's torque over the output's inertia.</param>
    public SimulatedShafts(SimulatorSettings settings, Driveline geometry, double load = 0)
    {
        _settings = settings;
        _geometry = geometry;
        _speedRpm = settings.SpeedRpm;
        _meanOmega = Units.Omega(settings.SpeedRpm);
        Twist = new(settings, load);
        _speed = new(settings.SpeedRpm, settings.RampRpmPerSecond);
        _joints.AddRange(geometry.Joints.Select(joint => new MovingJoint(joint)));
    }

    private enum Stage
    {
        Usual,
        SlowingDown,
        RunningUp,
    }

    public SimulatedTwist Twist { get; }

    /// <summary>The speed that the motor is heading for.</summary>
    public double SpeedRpm
    {
        get => Volatile.Read(ref _speedRpm);
        set
        {
            Volatile.Write(ref _speedRpm, Math.Abs(value) <= SimulatorSettings.MaxSpeedRpm
                ? value
                : throw new BadInputException($"The simulated motor turns at up to {SimulatorSettings.MaxSpeedRpm} rpm either way."));
            _stage = Stage.Usual;
        }
    }

    /// <summary>The geometry that the joints are heading for.</summary>
    public Driveline Geometry
    {
        get => _geometry;
        set => _geometry = value;
    }

    /// <summary>Whole turns, kept apart from the angles so that these are as precise after a day as at the start.</summary>
    public long Turns { get; private set; }

    /// <summary>φ, less the whole turns.</summary>
    public double Input { get; private set; }

    /// <summary>The output's angle, less the same whole turns.</summary>
    public double Output { get; private set; }

    public void RunUp(double toRpm)
    {
        SpeedRpm = toRpm;
        _stage = Stage.SlowingDown;
    }

    /// <summary>Moves on by <paramref name="step"/> seconds, to the time <paramref name="now"/>.</summary>
    public void Step(double step, double now)
    {
        var ripple = _settings.RipplePercent / 100;
        var rpm = (_speed.Value + StepSpeed(step)) / 2;
        _meanAngle += Units.Omega(rpm) * (1 + ripple / 2 * Math.Sin(1.9 * (now - step / 2))) * step;
        var turns = Math.Floor(_meanAngle / Math.Tau);
        Turns += (long)turns;
        _meanAngle -= turns * Math.Tau;
        var omega = Units.Omega(_speed.Value) * (1 + ripple / 2 * Math.Sin(1.9 * now));
        var epsilon = step > 0 ? (omega - _meanOmega) / step : 0;
        var (sin, cos) = Math.SinCos(_meanAngle);
        _meanOmega = omega;
        Input = _meanAngle + ripple * sin;

        FollowGeometry();
        var shaft = new Motion(Input, omega * (1 + ripple * cos), epsilon * (1 + ripple * cos) - ripple * sin * omega * omega);
        var turned = 0.0;
        for (var n = 0; n < _joints.Count; n++)
        {
            shaft = _joints[n].Drive(shaft, ref turned, isFirst: n == 0, step);
        }

        Output = shaft.Angle - Twist.Step(step, shaft.Epsilon);
        if (_settings.ResonanceDeg > 0)
        {
            // Turning excites it, so a shaft at rest is still.
            Output +=
                Units.Radians(_settings.ResonanceDeg) * Math.Tanh(rpm * rpm / 3600) * Math.Sin(Math.Tau * _settings.ResonanceHz * now);
        }
    }

    private double StepSpeed(double step)
    {
        var (top, stage) = (SpeedRpm, _stage);
        if (stage == Stage.SlowingDown && Math.Abs(_speed.Value) <= 1.05 * RunUpStart * Math.Abs(top))
        {
            _stage = stage = Stage.RunningUp;
        }

        return stage == Stage.SlowingDown
            ? _speed.Step(RunUpStart * top, step)
            : _speed.Step(top, step, stage == Stage.RunningUp ? Math.Abs(top) / RunUpSeconds : null);
    }

    /// <summary>A joint that is added bends from straight, and one that is taken away straightens.</summary>
    private void FollowGeometry()
    {
        var geometry = _geometry;
        if (geometry == _followed)
        {
            return;
        }

        _followed = geometry;
        for (var n = 0; n < Math.Max(_joints.Count, geometry.Joints.Count); n++)
        {
            var target = n < geometry.Joints.Count ? geometry.Joints[n] : _joints[n].Target with { BreakAngle = 0 };
            if (n == _joints.Count)
            {
                _joints.Add(new(target with { BreakAngle = 0 }));
            }

            _joints[n].HeadFor(target);
        }
    }

    /// <summary>
    /// A <see cref="Driveline"/> fixes its yoke phases, so each joint is one of its own here, with the twist put in between.
    /// </summary>
    private sealed class MovingJoint(Joint start)
    {
        private readonly Glide _angle = new(start.BreakAngle, SwingRate);
        private readonly Glide _twist = new(start.Phase - start.Plane, TwistRate);
        private Driveline _alone = new(start);

        public Joint Target { get; private set; } = start;

        public void HeadFor(Joint target) => (Target, _alone) = (target, new(target));

        public Motion Drive(Motion shaft, ref double turned, bool isFirst, double step)
        {
            turned += isFirst ? 0 : Math.PI / 2 + _twist.Step(Target.Phase - Target.Plane, step);
            return _alone.Output(shaft.Plus(turned), [new(_angle.Step(Target.BreakAngle, step))]).Plus(-turned);
        }
    }
}
