using Cardan.Core;
using Cardan.Core.Kinematics;

namespace Cardan.Rig.Drivers.Simulation;

/// <summary>The true motion of the simulated motor and driveline. One thread steps it; any may set the speed and the geometry.</summary>
internal sealed class SimulatedShafts
{
    private static readonly double SwingRate = Units.Radians(10);
    private static readonly double TwistRate = Units.Radians(45);

    private readonly SimulatorSettings _settings;
    private readonly Glide _speed;
    private readonly List<MovingJoint> _joints = [];
    private volatile Driveline _geometry;
    private Driveline? _followed;
    private double _speedRpm;
    private double _meanAngle;

    public SimulatedShafts(SimulatorSettings settings, Driveline geometry)
    {
        (_settings, _geometry, _speedRpm) = (settings, geometry, settings.SpeedRpm);
        _speed = new(settings.SpeedRpm, settings.RampRpmPerSecond);
        _joints.AddRange(geometry.Joints.Select(joint => new MovingJoint(joint)));
    }

    /// <summary>The speed that the motor is heading for.</summary>
    public double SpeedRpm
    {
        get => Volatile.Read(ref _speedRpm);
        set => Volatile.Write(ref _speedRpm, Math.Abs(value) <= SimulatorSettings.MaxSpeedRpm
            ? value
            : throw new BadInputException($"The simulated motor turns at up to {SimulatorSettings.MaxSpeedRpm} rpm either way."));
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

    /// <summary>Moves on by <paramref name="step"/> seconds, to the time <paramref name="now"/>.</summary>
    public void Step(double step, double now)
    {
        var ripple = _settings.RipplePercent / 100;
        var rpm = (_speed.Value + _speed.Step(SpeedRpm, step)) / 2;
        _meanAngle += Units.Omega(rpm) * (1 + ripple / 2 * Math.Sin(1.9 * (now - step / 2))) * step;
        var turns = Math.Floor(_meanAngle / Math.Tau);
        (Turns, _meanAngle) = (Turns + (long)turns, _meanAngle - turns * Math.Tau);
        Input = _meanAngle + ripple * Math.Sin(_meanAngle);

        FollowGeometry();
        Output = Input;
        var turned = 0.0;
        for (var n = 0; n < _joints.Count; n++)
        {
            Output = _joints[n].Drive(Output, ref turned, isFirst: n == 0, step);
        }

        if (_settings.ResonanceDeg > 0)
        {
            // Turning excites it, so a shaft at rest is still.
            Output +=
                Units.Radians(_settings.ResonanceDeg) * Math.Tanh(rpm * rpm / 3600) * Math.Sin(Math.Tau * _settings.ResonanceHz * now);
        }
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

        public double Drive(double shaft, ref double turned, bool isFirst, double step)
        {
            turned += isFirst ? 0 : Math.PI / 2 + _twist.Step(Target.Phase - Target.Plane, step);
            return _alone.Output(new(shaft + turned), [new(_angle.Step(Target.BreakAngle, step))]).Angle - turned;
        }
    }
}
