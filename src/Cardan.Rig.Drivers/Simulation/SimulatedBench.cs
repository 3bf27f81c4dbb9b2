using Cardan.Core.Comparison;
using Cardan.Core.Kinematics;
using Cardan.Core.Sampling;
using Cardan.Rig.Drivers.Text;

namespace Cardan.Rig.Drivers.Simulation;

/// <summary>A bench with no hardware: a simulated board's lines go through the decoder that a port's lines do.</summary>
internal sealed class SimulatedBench : IDevice
{
    private const string Name = "simulator";

    private static readonly TimeSpan Burst = TimeSpan.FromMilliseconds(20);

    private readonly SimulatedShafts _shafts;
    private readonly SimulatedBoard _board;
    private readonly byte[] _text = new byte[16384];
    private volatile TextDecoder? _decoder;
    private volatile bool _running;
    private ISampleSink? _sink;
    private double _seconds;

    /// <exception cref="Core.BadInputException">The true geometry does not fit the configured one.</exception>
    public SimulatedBench(SimulatorSettings settings, BenchSetup setup)
    {
        var load = setup.OutputInertia > 0 ? setup.LoadTorque / setup.OutputInertia : 0;
        _shafts = new(settings, settings.TrueGeometry(setup.Driveline), load);
        _board = new(settings, setup, _shafts);
    }

    public IReadOnlyList<Source> Sources { get; } = [SimulatedBoard.Layout.ToSource(Name)];

    public DeviceHealth Health => new(Name, Name, _running, _decoder?.Received ?? 0, _decoder?.Rejected ?? 0, null);

    /// <summary>The motor ramps to this speed. Any thread may set it; an impossible one is bad input.</summary>
    public double SpeedRpm
    {
        get => _shafts.SpeedRpm;
        set => _shafts.SpeedRpm = value;
    }

    /// <summary>The joints swing to this true geometry. Any thread may set it.</summary>
    public Driveline Geometry
    {
        get => _shafts.Geometry;
        set => _shafts.Geometry = value;
    }

    /// <summary>Of the shaft after the joints; 0 is rigid. Any thread may set it.</summary>
    public double ModeHz
    {
        get => _shafts.Twist.ModeHz;
        set => _shafts.Twist.ModeHz = value;
    }

    /// <summary>Slows the motor down, and then takes it to a speed slowly enough for a resonance to build up.</summary>
    public void RunUp(double toRpm) => _shafts.RunUp(toRpm);

    public void Run(ISampleSink sink, CancellationToken stop)
    {
        var start = HostClock.Now - (long)(_seconds * 1e9);
        _running = true;
        while (!stop.WaitHandle.WaitOne(Burst))
        {
            var now = HostClock.Now;
            Advance(sink, (now - start) * 1e-9, now);
        }

        _running = false;
    }

    /// <summary>Delivers, as one burst and without waiting, the rows up to a time since the start. <see cref="Run"/> paces this.</summary>
    public void Advance(ISampleSink sink, double untilSeconds, long arrival)
    {
        if (_decoder is not { } decoder || sink != _sink)
        {
            (_sink, _decoder) = (sink, decoder = new(SimulatedBoard.Layout, sink));
        }

        for (int length; (length = _board.Print(_text, untilSeconds)) > 0;)
        {
            decoder.Feed(_text.AsSpan(0, length), arrival);
        }

        _seconds = untilSeconds;
        sink.Flush();
    }
}
